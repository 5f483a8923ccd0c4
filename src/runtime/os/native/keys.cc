#include "keys.h"

#include <algorithm>

#include "raw-values.h"
#include "sandbox.h"

using namespace v8;
using raw::word_size;

namespace {

constexpr int longest_packed = 64;

// The slots of a table come after this.
struct Header {
  uint64_t seed, secret;
  int32_t shift, codes_end, last_slot, unused;
};

struct Slot {
  uint32_t hash_and_position, code;
};

struct Code {
  uint32_t hash;
  int32_t length;
  uint64_t words[];
};

uint64_t random_word() { return uint64_t(random_bits()) << 32 | random_bits(); }

// Asking the kernel for each table would take longer than filling most of them.
[[gnu::noinline]] void give_secret(Header& header) {
  static const uint64_t seed = random_word(), secret = random_word() | 1;
  header.seed = seed;
  header.secret = secret;
}

uint64_t mixed(uint64_t a, uint64_t b) {
  unsigned __int128 product = static_cast<unsigned __int128>(a) * b;
  return product ^ product >> 64;
}

// A key's bytes as words, of which the last may overlap the one before. There are at least two, so most
// keys take the same path. A key that is shorter than a word must be padded with zeros.
struct Key {
  Key(const char* bytes, int length) : bytes(bytes), length(length), last(std::max(length - 1, word_size) / word_size) {}

  uint64_t word_at(int offset) const {
    uint64_t word;
    memcpy(&word, bytes + offset, word_size);
    return word;
  }

  uint64_t word(int index) const { return word_at(index * word_size); }
  uint64_t last_word() const { return word_at(std::max(length - word_size, 0)); }

  uint32_t hash(const Header& header) const {
    uint64_t sum = mixed(word(0) ^ header.secret, header.seed + length);
    for (int i = 1; i < last; i++) sum = mixed(word(i) ^ header.secret, sum);
    return mixed(last_word() ^ header.secret, sum);
  }

  bool has_words(const uint64_t* words) const {
    for (int i = 1; i < last; i++)
      if (word(i) != words[i]) return false;
    return word(0) == words[0] && last_word() == words[last];
  }

  void copy_words(uint64_t* words) const {
    for (int i = 0; i < last; i++) words[i] = word(i);
    words[last] = last_word();
  }

  const char* bytes;
  int length, last;
};

// `is_named` says whether a position has the key. It is asked only about a key that is too long to pack.
[[gnu::always_inline]] inline int search(Args args, Key key, auto is_named) {
  auto& header = *reinterpret_cast<Header*>(raw::bytes_of(args[1]).data());
  if (header.secret == 0) give_secret(header);
  auto slots = reinterpret_cast<Slot*>(&header + 1);
  auto codes = reinterpret_cast<uint32_t*>(raw::bytes_of(args[2]).data());
  bool is_packed = key.length <= longest_packed;
  uint32_t hash = key.hash(header), mask = ~0u >> header.shift;
  for (uint32_t slot = hash * 0x9e3779b1 >> header.shift;; slot = (slot + 1) & mask) {
    header.last_slot = slot;
    uint32_t entry = slots[slot].hash_and_position;
    if (entry == 0) {
      auto& code = *reinterpret_cast<Code*>(codes + header.codes_end);
      code.hash = hash;
      code.length = key.length;
      if (is_packed) key.copy_words(code.words);
      return -1;
    }
    if ((entry ^ hash) & ~mask) continue;
    auto& code = *reinterpret_cast<Code*>(codes + slots[slot].code);
    int position = (entry & mask) - 1;
    if (code.length == key.length && (is_packed ? key.has_words(code.words) : is_named(position))) return position;
  }
}

// The table's arrays are too large to lie in the heap, so they stay where they are.
[[gnu::noinline]] int search_copy(Args args, raw::String key) {
  static std::vector<char> copy;
  int length = key.length();
  if (copy.size() < size_t(length + word_size)) copy.resize(length + word_size);
  char* bytes = copy.data();
  memset(bytes, 0, word_size);
  Local<String> text = args[0].As<String>();
  // A key that has lasted is likely to come again. V8's way of reading it leaves it flat.
  if (!raw::is_young(key.address) || !key.gather(bytes)) text->WriteOneByteV2(isolate, 0, length, reinterpret_cast<uint8_t*>(bytes));
  return search(args, {bytes, length}, [&](int position) { return text->StrictEquals(item_at(args[3], position)); });
}

}  // namespace

void find_key(Args args) {
  expect(args.Length() == 4, "a key and a table");
  raw::String key = raw::string_in(args[0]);
  // V8 pads a plain string, and makes no slice that is shorter than a word.
  const char* bytes = key.is_plain() ? key.plain_bytes() : key.bytes();
  if (!bytes || key.length() == 0 || key.length() > longest_packed) return args.GetReturnValue().Set(search_copy(args, key));
  args.GetReturnValue().Set(search(args, {bytes, key.length()}, [](int) { return false; }));
}
