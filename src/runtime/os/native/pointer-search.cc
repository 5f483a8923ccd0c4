#include "pointer-search.h"

#include <stdint.h>
#include <string.h>

#include <bitset>

#include "failure.h"
#include "snapshot.h"

namespace {

constexpr uint64_t object_tag = 1, weak_tag = 2;
constexpr size_t area_size = 64 << 20;

char* (*find_new_place)(char*);

uint64_t redirected(uint64_t pointer) {
  uint64_t tags = pointer & (object_tag | weak_tag);
  return reinterpret_cast<uint64_t>(find_new_place(reinterpret_cast<char*>(pointer - tags))) + tags;
}

// The table through which functions are called has an untagged pointer above a count of parameters.
uint64_t redirected_entry(uint64_t word) {
  constexpr int count_bits = 16;
  return redirected(word >> count_bits) << count_bits | uint16_t(word);
}

// In machine code, a pointer can start at any byte.
void search(std::span<char> memory, bool is_code) {
  for (size_t at = 0; at + sizeof(uint64_t) <= memory.size(); at += is_code ? 1 : sizeof(uint64_t)) {
    uint64_t word;
    memcpy(&word, &memory[at], sizeof word);
    if (word == 0) continue;
    uint64_t now = word & object_tag ? redirected(word) : word;
    if (now == word && !is_code) now = redirected_entry(word);
    if (now != word) memcpy(&memory[at], &now, sizeof now);
  }
}

}  // namespace

void redirect_pointers(char* (*new_place)(char*)) {
  find_new_place = new_place;
  snapshot::for_each_mapping(search);
}

std::span<char> unmentioned_area() {
  static std::bitset<64> mentioned;
  std::span<char> space = snapshot::away_space();
  mentioned.reset();
  redirect_pointers([](char* address) {
    std::span<char> space = snapshot::away_space();
    if (snapshot::holds(space, address)) mentioned.set((address - space.data()) / area_size);
    return address;
  });
  for (size_t index = 0; index < space.size() / area_size; index++)
    if (!mentioned[index]) return space.subspan(index * area_size, area_size);
  die("the heap has no area to be moved through");
}
