// The snapshot is the memory of V8, saved by the build after the shell has been loaded and warmed
// up. Starting maps it back at the same addresses, so a run pays only for the pages that it touches.
//
// It holds Node's variables, ours that are marked SAVED, and one region for all that V8 allocates.
// The C library's state is not in it, and starts afresh.
#pragma once
#include <stddef.h>
#include <sys/types.h>

#include <span>

#define SAVED [[gnu::section(".saved")]]

namespace snapshot {

// Whether this process is the one that the build runs to make the snapshot.
bool is_being_made();

// While it is being made: like mmap, but inside the region.
void* map(size_t size, int protection, int flags);

// The part of the region that `map` uses, and a part that it uses only if `map_from` says so.
std::span<char> home_space();
std::span<char> away_space();
void map_from(char* lowest);

inline bool holds(std::span<char> area, const void* address) {
  return address >= area.data() && address < area.data() + area.size();
}

// The part of the region that is left for the stack.
std::span<char> stack();

constexpr size_t huge_page = 2 << 20;

// The part that holds the young space. It is almost empty, so a start makes it afresh.
std::span<char> young_space();

// Addresses just past the region, for the heap to grow into.
std::span<char> spare_space();

// Maps zeroed memory at exactly this place, in huge pages if the kernel has them.
bool map_huge(std::span<char> place);

// While it is being made: visits all the memory that V8 can have written to, the caller's stack included.
void for_each_mapping(void (*visit)(std::span<char> memory, bool is_code));

// JavaScript must not be running, and no handle scope may be open.
void save(const char* path);

// False, with nothing changed, if the snapshot does not suit this processor or these limits.
bool restore();

}  // namespace snapshot
