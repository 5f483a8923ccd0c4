#include "keys.h"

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

// The words are the key's bytes, padded with zeros. `is_named` says whether a position has the key.
[[gnu::always_inline]] inline int search(Args args, const uint64_t* words, int length, auto is_named) {
  auto& header = *reinterpret_cast<Header*>(raw::bytes_of(args[1]).data());
  if (header.secret == 0) give_secret(header);
  auto slots = reinterpret_cast<Slot*>(&header + 1);
  auto codes = reinterpret_cast<uint32_t*>(raw::bytes_of(args[2]).data());
  int count = (length + word_size - 1) / word_size, packed = length <= longest_packed ? count : 0;
  uint64_t sum = header.seed + length;
  for (int i = 0; i < count; i++) sum = mixed(words[i] ^ header.secret, sum);
  uint32_t hash = mixed(sum, 0x9e3779b97f4a7c15), mask = ~0u >> header.shift;
  for (uint32_t slot = hash * 0x9e3779b1 >> header.shift;; slot = (slot + 1) & mask) {
    header.last_slot = slot;
    uint32_t entry = slots[slot].hash_and_position;
    if (entry == 0) {
      auto& code = *reinterpret_cast<Code*>(codes + header.codes_end);
      code.hash = hash;
      code.length = length;
      for (int i = 0; i < packed; i++) code.words[i] = words[i];
      return -1;
    }
    if ((entry ^ hash) & ~mask) continue;
    auto& code = *reinterpret_cast<Code*>(codes + slots[slot].code);
    int position = (entry & mask) - 1, same = 0;
    if (code.length != length) continue;
    while (same < packed && code.words[same] == words[same]) same++;
    if (packed == count ? same == count : is_named(position)) return position;
  }
}

// The table's arrays are too large to lie in the heap, so they stay where they are.
[[gnu::noinline]] int search_copy(Args args, raw::String key) {
  static std::vector<uint64_t> words;
  int length = key.length();
  if (words.size() <= size_t(length / word_size)) words.resize(length / word_size + 1);
  words[length / word_size] = 0;
  auto bytes = reinterpret_cast<char*>(words.data());
  Local<String> text = args[0].As<String>();
  if (!key.gather(bytes)) text->WriteOneByteV2(isolate, 0, length, reinterpret_cast<uint8_t*>(bytes));
  return search(args, words.data(), length, [&](int position) {
    return text->StrictEquals(item_at(args[3], position));
  });
}

}  // namespace

void find_key(Args args) {
  raw::String key = raw::string_in(args[0]);
  if (!key.is_plain() || key.length() > longest_packed) return args.GetReturnValue().Set(search_copy(args, key));
  auto words = reinterpret_cast<const uint64_t*>(key.plain_bytes());
  args.GetReturnValue().Set(search(args, words, key.length(), [](int) { return false; }));
}
