#include "texts.h"

#include <algorithm>
#include <charconv>

#include "keys.h"
#include "raw-values.h"

// This is in Node's executable. It gives 0 unless the bytes are valid.
namespace simdutf {
size_t convert_utf8_to_utf32(const char* bytes, size_t size, char32_t* points);
}

using namespace v8;
using raw::Address;
using raw::reply_text;
using raw::string_in;
using raw::word_size;

namespace {

constexpr int longest_staged = 256, longest_short = 2048, most_pieces = 128;

alignas(64) char staged[longest_staged + word_size];

// Gives false if some code unit is not a byte.
[[gnu::noinline]] bool flatten_into(Local<Value> value, char* to) {
  Local<String> text = value.As<String>();
  text->WriteOneByteV2(isolate, 0, text->Length(), reinterpret_cast<uint8_t*>(to));
  return text->ContainsOnlyOneByte();
}

// A text in the making. Each way of adding gives false, and adds nothing, if it would grow too long.
template <int capacity>
class Draft {
 public:
  std::string_view text() const { return {bytes, size_t(size)}; }
  void clear() { size = 0; }

  bool add(std::string_view part) {
    if (size + part.size() > capacity) return false;
    raw::copy_bytes(bytes + size, part.data(), part.size());
    size += part.size();
    return true;
  }

  bool add_integer(int64_t integer) {
    auto [end, error] = std::to_chars(bytes + size, bytes + capacity, integer);
    if (error != std::errc()) return false;
    size = end - bytes;
    return true;
  }

  // This takes only small integers, and strings that need no flattening. So nothing moves in the heap.
  [[gnu::always_inline]] bool add(Address part) {
    if (raw::is_small_integer(part)) return add_integer(raw::Internals::SmiValue(part));
    raw::String text{part};
    if (!raw::is_string(part) || size + text.length() > capacity || !text.copy_to(bytes + size)) return false;
    size += text.length();
    return true;
  }

  [[gnu::always_inline]] bool add(Local<Value> part) { return add(raw::address_of(part)) || add_slowly(part); }

 private:
  [[gnu::noinline]] bool add_slowly(Local<Value> part) {
    if (!part->IsString()) return add_integer(to_double(part));
    int length = string_in(part).length();
    if (size + length > capacity || !flatten_into(part, bytes + size)) return false;
    size += length;
    return true;
  }

  char bytes[capacity + word_size];
  int size = 0;
};

bool stage_text(Local<Value> value) {
  raw::String text = string_in(value);
  return text.length() <= longest_staged && (text.copy_to(staged) || flatten_into(value, staged));
}

void unstage(Args args) {
  size_t length = to_int(args[0]);
  expect(length <= longest_staged, "the length of a staged text");
  reply_text(args, {staged, length});
}

void text_of(Args args) {
  std::span<char> bytes = raw::bytes_of(args[0]);
  size_t length = to_int(args[1]);
  expect(length <= bytes.size(), "a length within the bytes");
  if (Address text = raw::new_string({bytes.data(), length})) return raw::reply(args, text);
  // V8's own way may collect garbage. Asking for the buffer moves the bytes out of the heap.
  args[0].As<Uint8Array>()->Buffer();
  reply(args, std::string_view(raw::bytes_of(args[0]).data(), length));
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
  raw::String text = string_in(args[0]);
  if (const char* bytes = text.bytes())
    return args.GetReturnValue().Set(are_ascii(reinterpret_cast<const uint8_t*>(bytes), text.length()));
  String::ValueView view(isolate, args[0].As<String>());
  args.GetReturnValue().Set(view.is_one_byte() ? are_ascii(view.data8(), view.length()) : are_ascii(view.data16(), view.length()));
}

// Runs of short parts are copied. A long part is only referred to, so appending stays linear.
[[gnu::noinline]] void join_long(Args args) {
  Draft<longest_staged> run;
  Local<String> whole = String::Empty(isolate);
  auto attach = [&](Local<String> text) {
    if (!whole.IsEmpty()) whole = String::Concat(isolate, whole, text);
  };
  for (int i = 0; i < args.Length(); i++) {
    if (run.add(args[i])) continue;
    attach(to_js(run.text()));
    run.clear();
    if (args[i]->IsString()) attach(args[i].As<String>());
    else run.add(args[i]);
  }
  attach(to_js(run.text()));
  if (whole.IsEmpty()) isolate->ThrowException(Exception::RangeError(to_js("Invalid string length")));
  else args.GetReturnValue().SetNonEmpty(whole);
}

void joined(Args args) {
  if (args.Length() == 1 && raw::is_string(raw::address_of(args[0]))) {
    raw::String text = string_in(args[0]).flattened();
    if (text.is_plain()) return raw::reply(args, text.address);
  }
  Draft<longest_staged> whole;
  for (int i = 0; i < args.Length(); i++)
    if (!whole.add(args[i])) return join_long(args);
  reply_text(args, whole.text());
}

void join_short(Args args) {
  Address separator = string_in(args[1]).address;
  auto items = raw::items_of(args[0]).value_or(raw::Items());
  Draft<longest_short> whole;
  for (size_t i = 0; i < items.size(); i++)
    if ((i > 0 && !whole.add(separator)) || !whole.add(items[i])) return;
  if (!items.empty()) reply_text(args, whole.text());
}

// For a single byte, the library's search for a text would compare each hit once more.
size_t find(std::string_view text, std::string_view part) { return part.size() == 1 ? text.find(part[0]) : text.find(part); }

// Reads a short string where it lies, or else from a copy. Nothing moves in the heap meanwhile.
class Short {
 public:
  explicit Short(Local<Value> value) {
    raw::String string = string_in(value);
    const char* bytes = string.length() <= longest_short ? string.bytes() : nullptr;
    if (bytes) text = {{bytes, size_t(string.length())}};
    else if (copy.add(string.address)) text = copy.text();
  }

  std::optional<std::string_view> text;

 private:
  Draft<longest_short> copy;
};

void split_short(Args args) {
  Short whole(args[0]), separator(args[1]);
  if (!whole.text || !separator.text || separator.text->empty()) return;
  std::string_view rest = *whole.text;
  Address pieces[most_pieces];
  for (int count = 0, most_cuts = to_int(args[2]), wanted = to_int(args[3]); count < most_pieces; count++, wanted >>= 1) {
    size_t end = count == most_cuts ? rest.npos : find(rest, *separator.text);
    if (!(pieces[count] = raw::new_string(rest.substr(0, wanted & 1 ? end : 0)))) return;
    if (end == rest.npos) {
      if (Address array = raw::new_array({pieces, size_t(count + 1)})) raw::reply(args, array);
      return;
    }
    rest.remove_prefix(end + separator.text->size());
  }
}

void replace_short(Args args) {
  Short whole(args[0]), old(args[1]);
  if (!whole.text || !old.text || old.text->empty()) return;
  std::string_view rest = *whole.text;
  Draft<longest_short> result;
  for (size_t at; (at = find(rest, *old.text)) != rest.npos; rest.remove_prefix(at + old.text->size()))
    if (!result.add(rest.substr(0, at)) || !result.add(raw::address_of(args[2]))) return;
  if (rest.size() == whole.text->size()) args.GetReturnValue().SetNonEmpty(args[0]);
  else if (result.add(rest)) reply_text(args, result.text());
}

// V8 would first flatten the whole string, and again after each append.
void last_bytes(Args args) {
  constexpr int most_steps = 64;
  raw::String text = string_in(args[0]);
  int count = to_int(args[1]), left = count;
  if (count < 0 || count > longest_staged || count > text.length()) return;
  char tail[longest_staged];
  for (int step = 0; step < most_steps; step++) {
    if (const char* bytes = text.bytes()) {
      memcpy(tail, bytes + text.length() - left, left);
      return reply_text(args, {tail, size_t(count)});
    }
    if (text.form() != raw::String::joined) return;
    raw::String second = text.second();
    if (second.length() >= left) text = second;
    else if (second.gather(tail + (left -= second.length()))) text = text.first();
    else return;
  }
}

void runes_short(Args args) {
  Short whole(args[0]);
  char32_t points[longest_short];
  size_t count = whole.text ? simdutf::convert_utf8_to_utf32(whole.text->data(), whole.text->size(), points) : 0;
  if (count == 0) return;
  Address items[longest_short];
  for (size_t i = 0; i < count; i++) items[i] = raw::Internals::IntegralToSmi(int(points[i]));
  if (Address array = raw::new_array({items, count})) raw::reply(args, array);
}

// Gives the end of the text in quotes, or null unless it is printable ASCII.
char* write_quoted(char* to, std::string_view text) {
  *to++ = '"';
  for (char byte : text) {
    if (byte < ' ' || byte > '~') return nullptr;
    if (byte == '"' || byte == '\\') *to++ = '\\';
    *to++ = byte;
  }
  *to++ = '"';
  return to;
}

// Gives the place after the text, or null unless that leaves `more` bytes of room.
char* write_at(std::span<char> bytes, size_t at, raw::String text, size_t more) {
  bool fits = at + text.length() + more + word_size <= bytes.size();
  return fits && text.copy_to(&bytes[at]) ? &bytes[at + text.length()] : nullptr;
}

void write_text(Args args) {
  std::span<char> bytes = raw::bytes_of(args[0]);
  char* end = write_at(bytes, to_int(args[1]), string_in(args[2]), 0);
  args.GetReturnValue().Set(end ? int(end - bytes.data()) : -1);
}

void write_scalar(Args args) {
  std::span<char> bytes = raw::bytes_of(args[0]);
  Address value = raw::address_of(args[3]);
  Draft<longest_staged> draft;
  char* end = draft.add(value) ? write_at(bytes, to_int(args[1]), string_in(args[2]), 2 * draft.text().size() + 2) : nullptr;
  if (end) end = raw::is_string(value) ? write_quoted(end, draft.text()) : std::ranges::copy(draft.text(), end).out;
  args.GetReturnValue().Set(end ? int(end - bytes.data()) : -1);
}

void intern(Args args) {
  if (!args[0].As<String>()->ContainsOnlyOneByte()) return args.GetReturnValue().SetNonEmpty(args[0]);
  std::string bytes = to_bytes(args[0]);
  auto data = reinterpret_cast<const uint8_t*>(bytes.data());
  args.GetReturnValue().Set(String::NewFromOneByte(isolate, data, NewStringType::kInternalized, bytes.size()).ToLocalChecked());
}

}  // namespace

const Calls text_calls = {
    {"findKey", find_key},
    {"interned", intern},
    {"isAscii", is_ascii},
    {"joined", joined},
    {"joinShort", join_short},
    {"lastBytes", last_bytes},
    {"replaceShort", replace_short},
    {"runesShort", runes_short},
    {"splitShort", split_short},
    {"stage", [](Args a) { a.GetReturnValue().Set(stage_text(a[0])); }},
    {"textOfBytes", text_of},
    {"unstage", unstage},
    {"writeScalar", write_scalar},
    {"writeText", write_text},
};

Local<SharedArrayBuffer> share_stage() {
  return SharedArrayBuffer::New(isolate, SharedArrayBuffer::NewBackingStore(staged, sizeof staged, BackingStore::EmptyDeleter, nullptr));
}
