// A text in the making.
#pragma once
#include <algorithm>

#include "raw-values.h"

// Each way of adding gives false, and adds nothing, if the text would grow too long. None moves any value.
class Draft {
 public:
  // So many bytes at the end of the room are left over, for a number or for a word that is copied whole.
  static constexpr size_t slack = 32;

  explicit Draft(std::span<char> room) : start(room.data()), to(start), end(start + room.size()) {}

  // The text is made where it will stay, in the free part of the young space. So nothing may be
  // allocated until `keep` is called.
  static Draft in_place(size_t longest) {
    raw::Block& block = raw::young_block();
    size_t free_words = std::max<ptrdiff_t>(block.limit - block.top - header_words, 0);
    return Draft({reinterpret_cast<char*>(block.top + header_words), std::min(free_words * raw::word_size, longest + slack)});
  }

  // Turns a draft that is in place into a string.
  [[gnu::always_inline]] raw::Address keep() const {
    size_t size = to - start;
    if (size < 2) return raw::new_string(text());
    memset(to, 0, raw::word_size);
    return raw::finish_string(raw::allocate(header_words + (size + raw::word_size - 1) / raw::word_size), size);
  }

  std::string_view text() const { return {start, to}; }
  void clear() { to = start; }

  [[gnu::always_inline]] bool add(std::string_view part) {
    if (!has_room(part.size())) return false;
    raw::copy_bytes(to, part.data(), part.size());
    to += part.size();
    return true;
  }

  // This declines a string that needs flattening.
  [[gnu::always_inline]] bool add(raw::String part) {
    if (!has_room(part.length()) || !part.copy_to(to)) return false;
    to += part.length();
    return true;
  }

  [[gnu::always_inline]] bool add_integer(int64_t integer) {
    if (!has_room(0)) return false;
    to = raw::write_integer(to, integer);
    return true;
  }

  // This takes strings and small integers.
  [[gnu::always_inline]] bool add_scalar(raw::Address part) {
    if (raw::is_small_integer(part)) return add_integer(raw::Internals::SmiValue(part));
    return raw::is_string(part) && add(raw::String{part});
  }

  // `write` fills in so many bytes, and says whether it could.
  bool add_by(size_t size, auto write) {
    if (!has_room(size) || !write(to)) return false;
    to += size;
    return true;
  }

 private:
  static constexpr int header_words = raw::string_header_words;

  bool has_room(size_t size) const { return size + slack <= size_t(end - to); }

  char *start, *to, *end;
};
