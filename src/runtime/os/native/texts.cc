#include "texts.h"

#include <charconv>
#include <cstring>

using namespace v8;
using v8::internal::Address;
using v8::internal::Internals;

namespace {

constexpr int longest_staged = 256, word_size = 8;

// A staged text is followed by zeros, so that it can be read in words.
alignas(64) char staged[longest_staged + word_size];

// V8's API would flatten a string before reading it, which costs more than all the rest. So this
// reads V8's own layout, and depends on the pinned version.
struct RawString {
  enum Form { sequential = 0, joined = 1, sliced = 3, forwarded = 5 };
  static constexpr int narrow = 8;

  explicit RawString(Address address) : address(address) {}
  explicit RawString(Local<Value> value) : address(v8::internal::ValueHelper::ValueAsAddress(*value)) {}

  int length() const { return Internals::ReadRawField<int>(address, 12); }
  int form() const { return Internals::GetInstanceType(address) & 7; }
  RawString first() const { return RawString(Internals::ReadRawField<Address>(address, 16)); }
  RawString second() const { return RawString(Internals::ReadRawField<Address>(address, 24)); }
  int slice_offset() const { return Internals::SmiValue(Internals::ReadRawField<Address>(address, 24)); }

  // V8 pads such a string to whole words.
  bool is_plain() const { return (Internals::GetInstanceType(address) & 0xff8f) == (narrow | sequential); }
  const char* plain_bytes() const { return reinterpret_cast<char*>(address + 15); }

  // Null unless the bytes lie side by side in the heap. Any allocation may move them.
  const char* bytes() const {
    int offset = 0;
    for (RawString text = *this;; text = text.first()) {
      int form = text.form();
      if (form == sequential) return text.is_plain() ? text.plain_bytes() + offset : nullptr;
      if (form == sliced) offset = text.slice_offset();
      else if (form != forwarded && (form != joined || text.second().length() > 0)) return nullptr;
    }
  }

  // A string of many pieces is better flattened once than gathered again and again.
  bool gather(char* to, int depth_left = 4) const {
    if (const char* from = bytes()) return memcpy(to, from, length()), true;
    return form() == joined && depth_left > 0 && first().gather(to, depth_left - 1) &&
           second().gather(to + first().length(), depth_left - 1);
  }

  Address address;
};

[[gnu::noinline]] bool copy_scattered_bytes(Local<Value> value, char* to) {
  if (RawString(value).gather(to)) return true;
  Local<String> text = value.As<String>();
  text->WriteOneByteV2(isolate, 0, text->Length(), reinterpret_cast<uint8_t*>(to));
  return text->ContainsOnlyOneByte();
}

// Gives false if some code unit is not a byte. It may write up to a word too much.
[[gnu::always_inline]] inline bool copy_bytes(Local<Value> value, char* to) {
  RawString text(value);
  int length = text.length();
  if (!text.is_plain() || length > 3 * word_size) return copy_scattered_bytes(value, to);
  for (int at = 0; at < 3 * word_size && at < length; at += word_size) memcpy(to + at, text.plain_bytes() + at, word_size);
  return true;
}

bool stage_text(Local<Value> text) {
  expect(text->IsString(), "a string");
  int length = RawString(text).length();
  if (length > longest_staged || !copy_bytes(text, staged)) return false;
  memset(staged + length, 0, word_size);
  return true;
}

void unstage(Args args) {
  size_t length = to_int(args[0]);
  expect(length <= longest_staged, "the length of a staged text");
  reply(args, std::string_view(staged, length));
}

void text_of(Args args) {
  expect(args[0]->IsUint8Array(), "bytes");
  auto bytes = args[0].As<Uint8Array>();
  size_t length = to_int(args[1]);
  expect(length <= bytes->Length(), "a length within the bytes");
  reply(args, std::string_view(static_cast<char*>(bytes->Buffer()->Data()) + bytes->ByteOffset(), length));
}

template <typename Unit>
bool are_ascii(const Unit* units, size_t count) {
  constexpr size_t step = sizeof(uint64_t) / sizeof(Unit);
  constexpr uint64_t high_bits = sizeof(Unit) == 1 ? 0x8080808080808080 : 0xff80ff80ff80ff80;
  size_t at = 0;
  for (uint64_t word; at + step <= count; at += step)
    if (memcpy(&word, units + at, sizeof word), word & high_bits) return false;
  while (at < count && units[at] < 0x80) at++;
  return at == count;
}

void is_ascii(Args args) {
  expect(args[0]->IsString(), "a string");
  RawString text(args[0]);
  if (const char* bytes = text.bytes())
    return args.GetReturnValue().Set(are_ascii(reinterpret_cast<const uint8_t*>(bytes), text.length()));
  String::ValueView view(isolate, args[0].As<String>());
  args.GetReturnValue().Set(view.is_one_byte() ? are_ascii(view.data8(), view.length()) : are_ascii(view.data16(), view.length()));
}

// Copies short parts into one string. A long part is only referred to, so appending stays linear.
class Joiner {
 public:
  [[gnu::always_inline]] void add(Local<Value> part) {
    if (!part->IsString()) return add_integer(integer_in(part));
    int length = RawString(part).length();
    if (size + length <= longest_staged && copy_bytes(part, bytes + size)) size += length;
    else flush(), attach(part.As<String>());
  }

  // Empty if the whole is too long for a string.
  Local<String> finish() {
    if (size > 0 || whole.IsEmpty()) flush();
    return is_too_long ? Local<String>() : whole;
  }

 private:
  static constexpr int longest_integer = 20;

  static int64_t integer_in(Local<Value> number) {
    Address tagged = v8::internal::ValueHelper::ValueAsAddress(*number);
    return Internals::HasHeapObjectTag(tagged) ? to_double(number) : Internals::SmiValue(tagged);
  }

  void add_integer(int64_t integer) {
    if (size + longest_integer > longest_staged) flush();
    size = std::to_chars(bytes + size, std::end(bytes), integer).ptr - bytes;
  }

  void flush() {
    attach(to_js(std::string_view(bytes, size)));
    size = 0;
  }

  void attach(Local<String> text) {
    whole = whole.IsEmpty() ? text : String::Concat(isolate, whole, text);
    is_too_long |= whole.IsEmpty();
  }

  char bytes[longest_staged + word_size];
  int size = 0;
  Local<String> whole;
  bool is_too_long = false;
};

void joined(Args args) {
  Joiner joiner;
  for (int i = 0; i < args.Length(); i++) joiner.add(args[i]);
  Local<String> whole = joiner.finish();
  if (whole.IsEmpty()) isolate->ThrowException(Exception::RangeError(to_js("Invalid string length")));
  else args.GetReturnValue().SetNonEmpty(whole);
}

}  // namespace

const Calls text_calls = {
    {"isAscii", is_ascii},
    {"joined", joined},
    {"stage", [](Args a) { a.GetReturnValue().Set(stage_text(a[0])); }},
    {"textOfBytes", text_of},
    {"unstage", unstage},
};

Local<SharedArrayBuffer> share_stage() {
  return SharedArrayBuffer::New(isolate, SharedArrayBuffer::NewBackingStore(staged, sizeof staged, BackingStore::EmptyDeleter, nullptr));
}
