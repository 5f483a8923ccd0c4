#include "json.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "raw-values.h"

// This is in Node's executable.
namespace simdutf {
bool validate_utf8(const char* bytes, size_t size);
}

using raw::Address;
using raw::Internals;
using raw::word_size;

namespace {

// These are the places that plain-json.ts and dict.ts name.
enum LayoutItem { sample_dict, sample_float, line_breaks, item_commas, key_colon, layout_items };
enum DictField { dict_shape, dict_values, dict_beyond = dict_values + 6 };
constexpr int shape_keys = 0, float_value = 0;

// The caller goes deeper, and looks out for a value that holds itself.
constexpr size_t most_levels = 16;

// This is room for a number, and for a word that is copied whole beyond the end of a text.
constexpr ptrdiff_t slack = 40;

// Marks the first of eight bytes that is a quote, a backslash or not printable ASCII, and perhaps later ones.
[[gnu::always_inline]] inline uint64_t special_bytes(uint64_t word) {
  constexpr uint64_t ones = 0x0101010101010101;
  auto below = [](uint64_t bytes, int limit) { return (bytes - ones * limit) & ~bytes; };
  return (below(word, ' ') | below(word ^ ones * '"', 1) | below(word ^ ones * '\\', 1) | (word + ones) | word) & ones * 0x80;
}

// Gives the letter that stands for the byte after a backslash, or 0.
char letter_for(char byte) { return byte == '"' || byte == '\\' ? byte : byte == '\n' ? 'n' : byte == '\t' ? 't' : 0; }

// The functions below take the place to write at, and give the place after what they have written. They
// give null if they meet what only the caller can write, or run out of room.

char* write_word(char* to, std::string_view word) { return to + word.copy(to, word.size()); }

char* write_fraction(char* to, double number) {
  double size = std::abs(number);
  if (number != 0 && !(size >= 1e-4 && size < 1e15)) return nullptr;
  // Most fractions are short, and finding the fewest digits in general is slow.
  int64_t thousandths = size * 1000 + 0.5;
  if (size >= 1e12 || thousandths / 1000.0 != size) {
    to = std::to_chars(to, to + slack - word_size, number, std::chars_format::fixed).ptr;
    return number == std::trunc(number) ? write_word(to, ".0") : to;
  }
  char* point = raw::write_integer(std::signbit(number) ? write_word(to, "-") : to, thousandths / 1000);
  to = raw::write_integer(point, 1000 + thousandths % 1000);
  *point = '.';
  while (to > point + 2 && to[-1] == '0') to--;
  return to;
}

// Spreads out a text that has been written, from its end, to make room for the backslashes.
[[gnu::noinline]] char* escape(char* first, char* after) {
  size_t escapes = 0;
  bool is_ascii = true;
  for (unsigned char byte : std::span(first, after)) {
    if (letter_for(byte)) escapes++;
    else if (byte < ' ' || byte == 0x7f) return nullptr;
    is_ascii &= byte < 0x80;
  }
  if (!is_ascii && !simdutf::validate_utf8(first, after - first)) return nullptr;
  for (char *from = after, *place = after + escapes; place > from;) {
    char letter = letter_for(*--from);
    *--place = letter ? letter : *from;
    if (letter) *--place = '\\';
  }
  return write_word(after + escapes, "\"");
}

class Writer {
 public:
  Writer(char* end, raw::Items layout)
      : end(end),
        layout(layout),
        breaks(raw::items_at(layout[line_breaks]).value_or(raw::Items())),
        commas(raw::items_at(layout[item_commas]).value_or(raw::Items())) {}

  // This leaves room for a number or a word to follow.
  [[gnu::always_inline]] char* text(char* to, raw::String text) const {
    return to && text.length() + slack <= end - to && text.copy_to(to) ? to + text.length() : nullptr;
  }

  [[gnu::always_inline]] char* value(char* to, Address value, size_t depth) const {
    if (!to) return nullptr;
    if (raw::is_small_integer(value)) return raw::write_integer(to, Internals::SmiValue(value));
    return raw::is_string(value) ? quoted(to, {value}) : other(to, value, depth);
  }

 private:
  char* other(char* to, Address value, size_t depth) const {
    if (raw::are_of_one_class(value, layout[sample_dict])) return dict(to, value, depth + 1);
    if (raw::is_array(value)) return list(to, value, depth + 1);
    if (value == raw::root(Internals::kTrueValueRootIndex)) return write_word(to, "true");
    if (value == raw::root(Internals::kFalseValueRootIndex)) return write_word(to, "false");
    if (value == raw::root(Internals::kNullValueRootIndex)) return write_word(to, "null");
    if (raw::are_of_one_class(value, layout[sample_float]))
      return write_fraction(to, raw::number_at(raw::field_of(value, float_value)).value_or(NAN));
    double number = raw::number_at(value).value_or(NAN);
    bool is_plain = number != 0 && std::abs(number) < 1e15 && number == std::trunc(number);
    return is_plain ? raw::write_integer(to, number) : nullptr;
  }

  [[gnu::always_inline]] char* quoted(char* to, raw::String text) const {
    ptrdiff_t size = text.length();
    if (!to || 2 * size + slack > end - to || !text.copy_to(to + 1)) return nullptr;
    *to++ = '"';
    for (ptrdiff_t at = 0; at < size; at += word_size) {
      uint64_t word;
      memcpy(&word, to + at, word_size);
      int bits_beyond = 8 * std::max<ptrdiff_t>(at + word_size - size, 0);
      if (special_bytes(word) << bits_beyond) return escape(to, to + size);
    }
    return write_word(to + size, "\"");
  }

  // `item` writes the one at a position.
  [[gnu::always_inline]] char* container(char* to, std::string_view brackets, size_t count, size_t depth, auto item) const {
    if (count == 0) return write_word(to, brackets);
    if (depth >= std::min({breaks.size(), commas.size(), most_levels})) return nullptr;
    *to++ = brackets[0];
    for (size_t i = 0; i < count && to; i++) to = item(text(to, {i == 0 ? breaks[depth] : commas[depth]}), i);
    to = text(to, {breaks[depth - 1]});
    return to ? write_word(to, brackets.substr(1)) : nullptr;
  }

  char* list(char* to, Address list, size_t depth) const {
    auto items = raw::items_at(list);
    if (!items) return nullptr;
    return container(to, "[]", items->size(), depth, [&](char* at, size_t i) { return value(at, (*items)[i], depth); });
  }

  char* dict(char* to, Address dict, size_t depth) const {
    constexpr size_t within = dict_beyond - dict_values;
    auto keys = raw::items_at(raw::field_of(raw::field_of(dict, dict_shape), shape_keys));
    Address beyond = raw::field_of(dict, dict_beyond);
    // A Dict whose entries are in a table has a shape with no keys.
    auto others = beyond == raw::root(Internals::kUndefinedValueRootIndex) ? raw::Items() : raw::items_at(beyond);
    if (!keys || !others || keys->size() > within + others->size()) return nullptr;
    return container(to, "{}", keys->size(), depth, [&](char* at, size_t i) {
      Address item = i < within ? raw::field_of(dict, dict_values + i) : (*others)[i - within];
      return value(text(quoted(at, {(*keys)[i]}), {layout[key_colon]}), item, depth);
    });
  }

  char* end;
  raw::Items layout, breaks, commas;
};

void write_plain(Args args) {
  std::span<char> bytes = raw::bytes_of(args[0]);
  size_t at = to_int(args[1]);
  raw::Items layout = raw::items_of(args[5]).value_or(raw::Items());
  expect(at <= bytes.size() && layout.size() == layout_items, "a place and a layout");
  Writer writer(bytes.data() + bytes.size(), layout);
  char* end = writer.value(writer.text(bytes.data() + at, raw::string_in(args[2])), raw::address_of(args[3]), to_int(args[4]));
  args.GetReturnValue().Set(end ? int(end - bytes.data()) : -1);
}

}  // namespace

const Calls json_calls = {{"writePlain", write_plain}};
