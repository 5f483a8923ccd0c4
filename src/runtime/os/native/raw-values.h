// Strings and arrays as they lie in V8's heap. V8's API would flatten a string before reading it, and
// takes longer to make a short one than all the rest of the work. This depends on the pinned version.
#pragma once
#include <bit>
#include <cstring>
#include <optional>

#include "bridge.h"

namespace raw {

using v8::internal::Address;
using v8::internal::Internals;

constexpr int word_size = 8;
constexpr Address page_mask = (256 << 10) - 1;

// A value that no handle protects. Any call of V8's API that allocates may move it.
inline Address address_of(v8::Local<v8::Value> value) { return v8::internal::ValueHelper::ValueAsAddress(*value); }

inline bool is_small_integer(Address value) { return !Internals::HasHeapObjectTag(value); }

inline bool is_string(Address value) {
  return !is_small_integer(value) && Internals::GetInstanceType(value) < Internals::kFirstNonstringType;
}

inline bool has_type(v8::Local<v8::Value> value, int type) {
  return !is_small_integer(address_of(value)) && Internals::GetInstanceType(address_of(value)) == type;
}

// Whether the object lies in the young space. The first word of its page says so.
inline bool is_young(Address object) {
  constexpr Address young_flags = 0x18;
  return *reinterpret_cast<Address*>(object & ~page_mask) & young_flags;
}

inline Address* words_of(Address object) { return reinterpret_cast<Address*>(object - v8::internal::kHeapObjectTag); }

// For a few bytes, the call of `memcpy` would be most of the work.
[[gnu::always_inline]] inline void copy_bytes(char* to, const char* from, size_t size) {
  auto copy_ends = [&](size_t part) {
    memcpy(to, from, part);
    memcpy(to + size - part, from + size - part, part);
  };
  if (size > 32) memcpy(to, from, size);
  else if (size >= 16) copy_ends(16);
  else if (size >= 8) copy_ends(8);
  else if (size >= 4) copy_ends(4);
  else if (size > 0) to[size / 2] = from[size / 2], copy_ends(1);
}

struct String {
  enum Form { sequential = 0, joined = 1, sliced = 3, forwarded = 5 };
  static constexpr int narrow = 8;

  int length() const { return Internals::ReadRawField<int>(address, 12); }
  int form() const { return Internals::GetInstanceType(address) & 7; }
  String first() const { return {Internals::ReadRawField<Address>(address, 16)}; }
  String second() const { return {Internals::ReadRawField<Address>(address, 24)}; }
  int slice_offset() const { return Internals::SmiValue(Internals::ReadRawField<Address>(address, 24)); }

  // V8 pads such a string to whole words, with zeros.
  bool is_plain() const { return (Internals::GetInstanceType(address) & 0xff8f) == (narrow | sequential); }
  const char* plain_bytes() const { return reinterpret_cast<char*>(address + 15); }

  // Once V8 has flattened a joined string, its first piece has all the bytes.
  String flattened() const { return form() == joined && second().length() == 0 ? first() : *this; }

  // Null unless the bytes lie side by side in the heap.
  const char* bytes() const {
    int offset = 0;
    for (String text = *this;; text = text.first()) {
      int form = text.form();
      if (form == sequential) return text.is_plain() ? text.plain_bytes() + offset : nullptr;
      if (form == sliced) offset = text.slice_offset();
      else if (form != forwarded && (form != joined || text.second().length() > 0)) return nullptr;
    }
  }

  // Gives false for a string of many pieces, which is better flattened once than gathered again and
  // again. It may write up to a word too much.
  [[gnu::always_inline]] bool copy_to(char* to) const {
    int size = length();
    if (!is_plain() || size > 3 * word_size) return gather(to);
    for (int at = 0; at < 3 * word_size && at < size; at += word_size) memcpy(to + at, plain_bytes() + at, word_size);
    return true;
  }

  bool gather(char* to, int depth_left = 4) const;

  Address address;
};

inline String string_in(v8::Local<v8::Value> value) {
  expect(value->IsString(), "a string");
  return {address_of(value)};
}

// Flattens the string if need be, which may move any value. Null if V8 keeps two bytes for each unit.
inline const char* flat_bytes(v8::Local<v8::Value> value) {
  if (const char* bytes = string_in(value).bytes()) return bytes;
  v8::String::ValueView flattened(isolate, value.As<v8::String>());
  return string_in(value).bytes();
}

using Items = std::span<const Address>;

// Gives nothing if the array holds bare doubles, or has no plain list of items. It must have no holes.
std::optional<Items> items_of(v8::Local<v8::Value> array);

// The memory of a typed array. That of a short one lies in the heap, and so may move.
inline std::span<char> bytes_of(v8::Local<v8::Value> array) {
  extern int typed_array_type;
  constexpr int byte_length = 7, outer_address = 9, inner_address = 10;
  expect(has_type(array, typed_array_type), "a typed array");
  Address* words = words_of(address_of(array));
  return {reinterpret_cast<char*>(words[outer_address] + words[inner_address]), words[byte_length]};
}

// Learns the headers of new values from samples. Call it once, before the functions below.
void learn_headers();

// These allocate as generated code does, and never collect garbage. Each gives 0 if the young space's
// present block has no room.
Address new_string(std::string_view bytes);
Address new_array(Items first, Items second = {});

inline void reply(Args args, Address value) { args.GetReturnValue().SetNonEmpty(std::bit_cast<v8::Local<v8::Value>>(&value)); }

// The bytes must lie outside the heap.
inline void reply_text(Args args, std::string_view bytes) {
  Address text = new_string(bytes);
  text ? reply(args, text) : ::reply(args, bytes);
}

}  // namespace raw
