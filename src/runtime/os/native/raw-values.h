// Strings and arrays as they lie in V8's heap. V8's API would flatten a string before reading it, and
// takes longer to make a short one than all the rest of the work. This depends on the pinned version.
#pragma once
#include <bit>
#include <charconv>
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

inline bool is_small_integer(Address value) { return (value & v8::internal::kSmiTagMask) == v8::internal::kSmiTag; }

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
  auto copy_ends = [=](size_t part) __attribute__((always_inline)) {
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
    if (!is_plain() || size > 3 * word_size) return String(*this).gather(to);
#pragma GCC unroll 3
    for (int at = 0; at < 3 * word_size; at += word_size)
      if (at < size) memcpy(to + at, plain_bytes() + at, word_size);
    return true;
  }

  bool gather(char* to, int depth_left = 4) const;

  Address address;
};

inline String string_in(v8::Local<v8::Value> value) {
  expect(is_string(address_of(value)), "a string");
  return {address_of(value)};
}

// Flattens the string if need be, which may move any value. Null if V8 keeps two bytes for each unit.
inline const char* flat_bytes(v8::Local<v8::Value> value) {
  if (const char* bytes = string_in(value).bytes()) return bytes;
  v8::String::ValueView flattened(isolate, value.As<v8::String>());
  return string_in(value).bytes();
}

// What `learn_headers` has found. The classes and the strings are in V8's read-only space, so they never move.
struct Headers {
  Address string_class, number_class, list_class, empty_list, empty_string, single_bytes[256];
  uint32_t no_hash;
  int array_type, typed_array_type;
  // The collector keeps this handle up to date.
  Address* sample_array;
};
extern Headers headers;

// Learns the headers of new values from samples. Call it once, before the functions below.
void learn_headers();

inline Address root(int index) { return Internals::GetRoot(isolate, index); }

inline bool are_of_one_class(Address one, Address other) { return Internals::LoadMap(one) == Internals::LoadMap(other); }

// The fields of an object lie in the order in which its constructor sets them.
inline Address field_of(Address object, int index) { return words_of(object)[3 + index]; }

inline std::optional<double> number_at(Address value) {
  if (is_small_integer(value)) return Internals::SmiValue(value);
  if (words_of(value)[0] != headers.number_class) return {};
  return std::bit_cast<double>(words_of(value)[1]);
}

// Gives the end of the digits. It may write a word, however few they are.
inline char* write_integer(char* to, int64_t integer) {
  constexpr int longest_integer = 20;
  if (integer < 0 || integer >= 100'000'000) return std::to_chars(to, to + longest_integer, integer).ptr;
  // Each step halves every group of digits, all within one word.
  uint64_t fours = integer / 10'000 | integer % 10'000 << 32;
  uint64_t hundreds = fours * 10'486 >> 20 & 0x7f'0000'007f, pairs = hundreds | (fours - hundreds * 100) << 16;
  uint64_t tens = pairs * 103 >> 10 & 0x000f'000f'000f'000f, digits = tens | (pairs - tens * 10) << 8;
  int zeros = std::countr_zero(digits | 1ull << 56) / 8;
  digits = (digits | 0x3030'3030'3030'3030) >> 8 * zeros;
  memcpy(to, &digits, word_size);
  return to + word_size - zeros;
}

using Items = std::span<const Address>;

// The words of an array, and those that come before its items.
enum ArrayWord { array_class, array_properties, array_items, array_length, array_words };
enum ItemsWord { items_class, items_length, items_header_words };

inline bool is_array(Address value) { return !is_small_integer(value) && Internals::GetInstanceType(value) == headers.array_type; }

// Gives nothing unless the value is an array with a plain list of items, as one of bare doubles has not.
inline std::optional<Items> items_at(Address array) {
  if (!is_array(array)) return {};
  Address* items = words_of(words_of(array)[array_items]);
  if (items[items_class] != headers.list_class) return {};
  return Items{items + items_header_words, size_t(Internals::SmiValue(words_of(array)[array_length]))};
}

// The array must have no holes.
inline std::optional<Items> items_of(v8::Local<v8::Value> array) {
  expect(is_array(address_of(array)), "an array");
  return items_at(address_of(array));
}

// The memory of a typed array. That of a short one lies in the heap, and so may move.
inline std::span<char> bytes_of(v8::Local<v8::Value> array) {
  constexpr int byte_length = 7, outer_address = 9, inner_address = 10;
  expect(has_type(array, headers.typed_array_type), "a typed array");
  Address* words = words_of(address_of(array));
  return {reinterpret_cast<char*>(words[outer_address] + words[inner_address]), words[byte_length]};
}

// V8 gives much larger objects pages of their own.
constexpr size_t longest_object = 1 << 15;

struct Block {
  Address *start, *top, *limit;
};

inline Block& young_block() {
  return *reinterpret_cast<Block*>(reinterpret_cast<Address>(isolate) + Internals::kNewAllocationInfoOffset);
}

inline Address tagged(Address* words) { return reinterpret_cast<Address>(words) + v8::internal::kHeapObjectTag; }

// This and the functions below allocate as generated code does, and never collect garbage. Each gives 0 if the young
// space's present block has no room.
inline Address* allocate(size_t words) {
  Block& block = young_block();
  if (size_t(block.limit - block.top) < words) return nullptr;
  block.top += words;
  return block.top - words;
}

constexpr int string_header_words = 2;

// Writes the header before bytes that are in place.
inline Address finish_string(Address* words, size_t size) {
  words[0] = headers.string_class;
  words[1] = headers.no_hash | size << 32;
  return tagged(words);
}

[[gnu::always_inline]] inline Address new_string(std::string_view bytes) {
  // V8 knows the shortest strings by their addresses.
  if (bytes.size() < 2) return bytes.empty() ? headers.empty_string : headers.single_bytes[uint8_t(bytes[0])];
  size_t size = string_header_words + (bytes.size() + word_size - 1) / word_size;
  Address* words = bytes.size() > longest_object ? nullptr : allocate(size);
  if (!words) return 0;
  words[size - 1] = 0;
  copy_bytes(reinterpret_cast<char*>(words + string_header_words), bytes.data(), bytes.size());
  return finish_string(words, bytes.size());
}

[[gnu::always_inline]] inline Address new_array(Items first, Items second = {}) {
  size_t count = first.size() + second.size();
  Address* array = count * word_size > longest_object ? nullptr : allocate(array_words + (count ? items_header_words + count : 0));
  if (!array) return 0;
  array[array_class] = words_of(*headers.sample_array)[array_class];
  array[array_properties] = array[array_items] = headers.empty_list;
  array[array_length] = Internals::IntegralToSmi(int(count));
  if (count == 0) return tagged(array);
  Address* list = array + array_words;
  array[array_items] = tagged(list);
  list[items_class] = headers.list_class;
  list[items_length] = array[array_length];
  char* items = reinterpret_cast<char*>(list + items_header_words);
  copy_bytes(items, reinterpret_cast<const char*>(first.data()), first.size_bytes());
  copy_bytes(items + first.size_bytes(), reinterpret_cast<const char*>(second.data()), second.size_bytes());
  return tagged(array);
}

inline void reply(Args args, Address value) { args.GetReturnValue().SetNonEmpty(std::bit_cast<v8::Local<v8::Value>>(&value)); }

// The bytes must lie outside the heap.
[[gnu::always_inline]] inline void reply_text(Args args, std::string_view bytes) {
  Address text = new_string(bytes);
  text ? reply(args, text) : ::reply(args, bytes);
}

}  // namespace raw
