#include "texts.h"

#include <algorithm>
#include <array>

#include "draft.h"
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

// This takes any string or safe integer, and may flatten the string.
bool add_any(Draft& draft, Local<Value> part) {
  if (draft.add_scalar(raw::address_of(part))) return true;
  if (!part->IsString()) return draft.add_integer(to_double(part));
  return draft.add_by(string_in(part).length(), [&](char* to) { return flatten_into(part, to); });
}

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
[[gnu::noinline]] void join_any(Args args) {
  char room[longest_staged + Draft::slack];
  Draft run(room);
  Local<String> whole = String::Empty(isolate);
  auto attach = [&](Local<String> text) {
    if (!whole.IsEmpty()) whole = String::Concat(isolate, whole, text);
  };
  for (int i = 0; i < args.Length(); i++) {
    if (add_any(run, args[i])) continue;
    attach(to_js(run.text()));
    run.clear();
    if (args[i]->IsString()) attach(args[i].As<String>());
    else add_any(run, args[i]);
  }
  if (!whole.IsEmpty() && whole->Length() == 0) return reply_text(args, run.text());
  attach(to_js(run.text()));
  if (whole.IsEmpty()) isolate->ThrowException(Exception::RangeError(to_js("Invalid string length")));
  else args.GetReturnValue().SetNonEmpty(whole);
}

void joined(Args args) {
  if (args.Length() == 1 && raw::is_string(raw::address_of(args[0]))) {
    raw::String text = string_in(args[0]).flattened();
    if (text.is_plain()) return raw::reply(args, text.address);
  }
  Draft whole = Draft::in_place(longest_staged);
  for (int i = 0, count = args.Length(); i < count; i++)
    if (!whole.add_scalar(raw::address_of(args[i]))) return join_any(args);
  raw::reply(args, whole.keep());
}

void join_short(Args args) {
  raw::String separator = string_in(args[1]);
  auto items = raw::items_of(args[0]).value_or(raw::Items());
  Draft whole = Draft::in_place(longest_short);
  for (size_t i = 0; i < items.size(); i++)
    if ((i > 0 && !whole.add(separator)) || !whole.add_scalar(items[i])) return;
  if (!items.empty()) raw::reply(args, whole.keep());
}

// The usual search stops at each byte that could start the part, which may be every space. This looks
// at sixteen places at once, for both ends of the part.
size_t find_several(std::string_view text, std::string_view part) {
  using Bytes = char __attribute__((vector_size(16)));
  constexpr size_t step = sizeof(Bytes);
  if (text.size() + 1 < part.size() + step) return text.find(part);
  auto load = [&](size_t at) {
    Bytes bytes;
    memcpy(&bytes, text.data() + at, step);
    return bytes;
  };
  size_t last = text.size() + 1 - part.size() - step;
  for (size_t at = 0;; at = std::min(at + step, last)) {
    auto hits = std::bit_cast<std::array<uint64_t, 2>>((load(at) == part.front()) & (load(at + part.size() - 1) == part.back()));
    for (size_t half = 0; half < hits.size(); half++) {
      for (uint64_t bits = hits[half] & 0x0101'0101'0101'0101; bits != 0; bits &= bits - 1) {
        size_t start = at + half * word_size + std::countr_zero(bits) / 8;
        if (memcmp(text.data() + start, part.data(), part.size()) == 0) return start;
      }
    }
    if (at == last) return text.npos;
  }
}

// For a single byte, the library's search for a text would compare each hit once more.
[[gnu::always_inline]] inline size_t find(std::string_view text, std::string_view part) { return part.size() == 1 ? text.find(part[0]) : find_several(text, part); }

// Reads a short string where it lies, or else from a copy. Nothing moves in the heap meanwhile.
class Short {
 public:
  [[gnu::always_inline]] explicit Short(Local<Value> value) {
    raw::String string = string_in(value);
    if (string.length() > longest_short) return;
    const char* bytes = string.is_plain() ? string.plain_bytes() : string.bytes();
    if (bytes || string.gather(copy)) text = {{bytes ? bytes : copy, size_t(string.length())}};
  }

  std::optional<std::string_view> text;

 private:
  char copy[longest_short];
};

void find_short(Args args) {
  Short whole(args[0]), part(args[1]);
  if (whole.text && part.text && !part.text->empty()) args.GetReturnValue().Set(int(find(*whole.text, *part.text)));
}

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
  raw::String replacement = string_in(args[2]);
  Draft result = Draft::in_place(longest_short);
  for (size_t at; (at = find(rest, *old.text)) != rest.npos; rest.remove_prefix(at + old.text->size()))
    if (!result.add(rest.substr(0, at)) || !result.add(replacement)) return;
  if (rest.size() == whole.text->size()) args.GetReturnValue().SetNonEmpty(args[0]);
  else if (result.add(rest)) raw::reply(args, result.keep());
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

void write_text(Args args) {
  std::span<char> bytes = raw::bytes_of(args[0]);
  raw::String text = string_in(args[2]);
  size_t at = to_int(args[1]), end = at + text.length();
  bool is_written = at < bytes.size() && end + word_size <= bytes.size() && text.copy_to(&bytes[at]);
  args.GetReturnValue().Set(is_written ? int(end) : -1);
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
    {"findShort", find_short},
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
    {"writeText", write_text},
};

Local<SharedArrayBuffer> share_stage() {
  return SharedArrayBuffer::New(isolate, SharedArrayBuffer::NewBackingStore(staged, sizeof staged, BackingStore::EmptyDeleter, nullptr));
}
