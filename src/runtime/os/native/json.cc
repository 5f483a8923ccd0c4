#include "json.h"

#include <charconv>
#include <cmath>
#include <utility>

#include "draft.h"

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

// Marks the first of eight bytes that is a quote, a backslash or not printable ASCII, and perhaps later ones.
[[gnu::always_inline]] inline uint64_t special_bytes(uint64_t word) {
  constexpr uint64_t ones = 0x0101010101010101;
  auto below = [](uint64_t bytes, int limit) { return (bytes - ones * limit) & ~bytes; };
  return (below(word, ' ') | below(word ^ ones * '"', 1) | below(word ^ ones * '\\', 1) | (word + ones) | word) & ones * 0x80;
}

// Each method gives false if it meets what only the caller can write, or runs out of room.
class Writer : public Draft {
 public:
  Writer(std::span<char> room, raw::Items layout)
      : Draft(room),
        layout(layout),
        breaks(raw::items_at(layout[line_breaks]).value_or(raw::Items())),
        commas(raw::items_at(layout[item_commas]).value_or(raw::Items())) {}

  // The text before a value leaves room for a number or a word.
  bool value(Address value, size_t depth) {
    if (raw::is_small_integer(value)) return add_integer(Internals::SmiValue(value));
    if (raw::is_string(value)) return quoted({value});
    if (raw::are_of_one_class(value, layout[sample_dict])) return dict(value, depth + 1);
    if (raw::is_array(value)) return list(value, depth + 1);
    if (value == raw::root(Internals::kTrueValueRootIndex)) return word("true");
    if (value == raw::root(Internals::kFalseValueRootIndex)) return word("false");
    if (value == raw::root(Internals::kNullValueRootIndex)) return word("null");
    if (raw::are_of_one_class(value, layout[sample_float])) return fraction(raw::field_of(value, float_value));
    std::optional<double> number = raw::number_at(value);
    return number && *number != 0 && std::abs(*number) < 1e15 && *number == std::trunc(*number) && add_integer(*number);
  }

 private:
  bool word(std::string_view spelling) {
    to += spelling.copy(to, spelling.size());
    return true;
  }

  bool fraction(Address address) {
    double number = raw::number_at(address).value_or(NAN), size = std::abs(number);
    if (number != 0 && !(size >= 1e-4 && size < 1e15)) return false;
    // Most fractions are short, and finding the fewest digits in general is slow.
    int64_t thousandths = size * 1000 + 0.5;
    if (size < 1e12 && thousandths / 1000.0 == size) {
      if (std::signbit(number)) word("-");
      to = raw::write_integer(to, thousandths / 1000);
      char* point = std::exchange(to, raw::write_integer(to, 1000 + thousandths % 1000));
      for (*point = '.'; to > point + 2 && to[-1] == '0';) to--;
      return true;
    }
    to = std::to_chars(to, end, number, std::chars_format::fixed).ptr;
    return number != std::trunc(number) || word(".0");
  }

  [[gnu::always_inline]] bool quoted(raw::String text) {
    size_t size = text.length();
    char *first = to + 1, *after = first + size;
    if (!has_room(2 * size + 2) || !text.copy_to(first)) return false;
    *to = '"';
    to = after;
    for (char* at = first; at < after; at += word_size) {
      uint64_t word;
      memcpy(&word, at, word_size);
      int bits_beyond = 8 * std::max<int>(at + word_size - after, 0);
      if (special_bytes(word) << bits_beyond) return escape(first);
    }
    return word("\"");
  }

  // Spreads out the text that has just been copied, from its end, to make room for the backslashes.
  [[gnu::noinline]] bool escape(char* first) {
    size_t escapes = 0;
    bool is_ascii = true;
    for (unsigned char byte : std::span(first, to)) {
      if (letter_for(byte)) escapes++;
      else if (byte < ' ' || byte == 0x7f) return false;
      is_ascii &= byte < 0x80;
    }
    if (!is_ascii && !simdutf::validate_utf8(first, to - first)) return false;
    for (char *from = to, *place = to += escapes; place > from;) {
      char letter = letter_for(*--from);
      *--place = letter ? letter : *from;
      if (letter) *--place = '\\';
    }
    return word("\"");
  }

  static char letter_for(char byte) { return byte == '"' || byte == '\\' ? byte : byte == '\n' ? 'n' : byte == '\t' ? 't' : 0; }

  // `item` writes the one at a position.
  [[gnu::always_inline]] bool container(std::string_view brackets, size_t count, size_t depth, auto item) {
    if (count == 0) return word(brackets);
    if (depth >= std::min({breaks.size(), commas.size(), most_levels})) return false;
    *to++ = brackets[0];
    for (size_t i = 0; i < count; i++)
      if (!add(raw::String{i == 0 ? breaks[depth] : commas[depth]}) || !item(i)) return false;
    return add(raw::String{breaks[depth - 1]}) && word(brackets.substr(1));
  }

  bool list(Address list, size_t depth) {
    auto items = raw::items_at(list);
    return items && container("[]", items->size(), depth, [&](size_t i) { return value((*items)[i], depth); });
  }

  bool dict(Address dict, size_t depth) {
    constexpr size_t within = dict_beyond - dict_values;
    auto keys = raw::items_at(raw::field_of(raw::field_of(dict, dict_shape), shape_keys));
    Address beyond = raw::field_of(dict, dict_beyond);
    // A Dict whose entries are in a table has a shape with no keys.
    auto others = beyond == raw::root(Internals::kUndefinedValueRootIndex) ? raw::Items() : raw::items_at(beyond);
    if (!keys || !others || keys->size() > within + others->size()) return false;
    return container("{}", keys->size(), depth, [&](size_t i) {
      Address item = i < within ? raw::field_of(dict, dict_values + i) : (*others)[i - within];
      return quoted({(*keys)[i]}) && add(raw::String{layout[key_colon]}) && value(item, depth);
    });
  }

  raw::Items layout, breaks, commas;
};

void write_plain(Args args) {
  std::span<char> bytes = raw::bytes_of(args[0]);
  size_t at = to_int(args[1]);
  raw::Items layout = raw::items_of(args[5]).value_or(raw::Items());
  expect(at <= bytes.size() && layout.size() == layout_items, "a place and a layout");
  Writer writer(bytes.subspan(at), layout);
  bool is_written = writer.add(raw::string_in(args[2])) && writer.value(raw::address_of(args[3]), to_int(args[4]));
  args.GetReturnValue().Set(is_written ? int(writer.to - bytes.data()) : -1);
}

}  // namespace

const Calls json_calls = {{"writePlain", write_plain}};
