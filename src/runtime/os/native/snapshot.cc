#include "snapshot.h"

#include <errno.h>
#include <malloc.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

#include <algorithm>

#include "failure.h"
#include "payload.h"
#include "processor.h"

// Defined by build/relink.ts.
extern "C" char saved_start[], first_variable[], saved_end[];
extern "C" thread_local char node_thread_locals[];
extern "C" const size_t node_thread_locals_size;

namespace snapshot {
namespace {

constexpr size_t megabyte = 1 << 20;
constexpr size_t block = 64 << 10;  // The kernel maps this much around each page fault.
constexpr size_t widest_gap = 3 * megabyte / 4;
constexpr int read_write = PROT_READ | PROT_WRITE;

// The region is far from anything that the kernel places. It has the stack, the young space, what
// malloc gave out, and then V8's other mappings. These are functions because malloc runs before
// variables are initialised.
char* region() { return reinterpret_cast<char*>(0x20'0000'0000); }
char* young() { return region() + 126 * megabyte; }
char* allocations() { return young() + huge_page; }
char* mappings() { return allocations() + 64 * megabyte; }
char* away() { return region() + 1024 * megabyte; }
char* region_limit() { return region() + 4096 * megabyte; }

char* lowest_mapping;

struct Range {
  char* start;
  size_t size;
  size_t stored;  // the rest is zero
  int protection;
};

// A word of the young space that is not zero.
struct Word {
  uint64_t* place;
  uint64_t value;
};

// The stored bytes of each range follow, in whole blocks. The last range is the variables.
struct Header {
  Processor processor;
  char* region_end;
  char thread_locals[1024];
  size_t count, word_count;
  Range ranges[32];
  Word young_words[128];
};

size_t whole_blocks(size_t size) { return (size + block - 1) & -block; }

bool map_at(char* start, size_t size, int protection, int flags) {
  void* mapped = mmap(start, size, protection, MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0);
  if (mapped != start && mapped != MAP_FAILED) munmap(mapped, size);  // a kernel before 4.17
  return mapped == start;
}

bool is_zero(const char* page) {
  return std::all_of(page, page + getpagesize(), [](char byte) { return byte == 0; });
}

// Each range costs system calls at every start and work in every fork, so a page that is close to
// the last range is joined to it, and the gap is stored as zeros. A long run of zeros ends a range.
void add_page(Header& header, char* page, int protection) {
  bool used = !is_zero(page);
  Range* last = header.count > 0 ? &header.ranges[header.count - 1] : nullptr;
  if (!last || last->protection != protection || page - last->start - (used ? last->stored : last->size) > widest_gap) {
    if (header.count + 1 == std::size(header.ranges)) die("the snapshot has too many ranges");
    last = &(header.ranges[header.count++] = {page, 0, 0, protection});
  }
  last->size = page + getpagesize() - last->start;
  if (used) last->stored = last->size;
}

// The protection is 0 for a part that is only reserved.
void read_mappings(auto visit) {
  FILE* maps = fopen("/proc/self/maps", "r");
  if (!maps) die("the build needs /proc");
  static char buffer[4096];  // The list names the executable, so it must stay out of the region.
  setbuffer(maps, buffer, sizeof buffer);
  char *start, *end, modes[5];
  while (fscanf(maps, "%p-%p %4s%*[^\n]", &start, &end, modes) == 3) {
    if (start < allocations() || start >= region_limit()) continue;
    visit(start, end, modes[0] != 'r' ? 0 : read_write | (modes[2] == 'x' ? PROT_EXEC : 0));
  }
  fclose(maps);
}

void describe_region(Header& header) {
  read_mappings([&](char* start, char* end, int protection) {
    header.region_end = end;
    if (protection == 0) return;
    for (char* page = start; page < end; page += getpagesize()) add_page(header, page, protection);
  });
}

void describe_young_space(Header& header) {
  for (auto* word = reinterpret_cast<uint64_t*>(young()); word < static_cast<void*>(allocations()); word++) {
    if (*word == 0) continue;
    if (header.word_count == std::size(header.young_words)) die("the young space is not empty");
    header.young_words[header.word_count++] = {word, *word};
  }
}

// The gaps that a range has taken in are not mapped, or not readable.
void write_range(const Range& range, int fd) {
  for (size_t at = 0; at < range.stored; at += getpagesize())
    if (write(fd, range.start + at, getpagesize()) < 0 && (errno != EFAULT || lseek(fd, getpagesize(), SEEK_CUR) < 0))
      die("cannot write the snapshot");
  lseek(fd, whole_blocks(range.stored) - range.stored, SEEK_CUR);
}

// An empty root has no way to open the executable, so its pages are moved from where they are.
bool move_into_place(const Range& range, const char* bytes) {
  void* from = const_cast<char*>(bytes);
  int flags = MREMAP_MAYMOVE | MREMAP_FIXED;
  return mprotect(from, range.stored, range.protection) == 0 &&
         mremap(from, range.stored, range.stored, flags, range.start) == range.start;
}

bool restore_range(const Range& range, const char* bytes) {
  size_t zeros = range.size - range.stored;
  return (zeros == 0 || mprotect(range.start + range.stored, zeros, range.protection) == 0) &&
         (range.stored == 0 || move_into_place(range, bytes));
}

bool is_saved_allocation(void* block) { return block >= allocations() && block < mappings(); }

}  // namespace

bool is_being_made() { return payload::is_empty(); }

std::span<char> stack() { return {region(), young()}; }
std::span<char> young_space() { return {young(), allocations()}; }
std::span<char> home_space() { return {mappings(), away()}; }
std::span<char> away_space() { return {away(), region_limit()}; }
std::span<char> spare_space() { return {region_limit(), 4096 * megabyte}; }

bool map_huge(std::span<char> place) {
  if (!map_at(place.data(), place.size(), read_write, MAP_FIXED_NOREPLACE)) return false;
  madvise(place.data(), place.size(), MADV_HUGEPAGE);
  return true;
}

void map_from(char* lowest) { lowest_mapping = lowest; }

// V8 aligns its pages to this, so they end up side by side and make one range.
void* map(size_t size, int protection, int flags) {
  for (char* start = std::max(mappings(), lowest_mapping); start + size < region_limit(); start += megabyte / 4)
    if (map_at(start, size, protection, flags | MAP_FIXED_NOREPLACE)) return start;
  return MAP_FAILED;
}

void for_each_mapping(void (*visit)(std::span<char>, bool)) {
  visit({static_cast<char*>(__builtin_frame_address(0)), young()}, false);
  visit({first_variable, saved_end}, false);
  read_mappings([&](char* start, char* end, int protection) {
    if (protection != 0) visit({start, end}, protection & PROT_EXEC);
  });
}

void save(const char* path) {
  static Header header = {.processor = Processor::running()};
  FILE* file = fopen(path, "w");
  if (!file) die("cannot write ", path);
  if (!is_saved_allocation(file)) die("this C library's malloc cannot be saved");
  if (node_thread_locals_size > sizeof header.thread_locals) die("too many thread-locals");
  memcpy(header.thread_locals, node_thread_locals, node_thread_locals_size);
  malloc_trim(0);
  describe_region(header);
  describe_young_space(header);
  size_t size = saved_end - saved_start;
  header.ranges[header.count++] = {saved_start, size, size, PROT_READ | PROT_WRITE};

  fwrite(&header, 1, sizeof header, file);
  fseek(file, whole_blocks(sizeof header), SEEK_SET);
  for (const Range& range : std::span(header.ranges, header.count)) write_range(range, fileno(file));
  if (ferror(file) || fclose(file) != 0) die("cannot write ", path);
}

bool restore() {
  auto saved = payload::find("snapshot");
  if (!saved) return false;
  const Header& header = *reinterpret_cast<const Header*>(saved->data());
  size_t size = header.region_end - allocations();
  if (!Processor::running().can_run(header.processor) ||
      !map_at(allocations(), size, PROT_NONE, MAP_NORESERVE | MAP_FIXED_NOREPLACE))
    return false;
  auto give_up = [&] { return munmap(young(), header.region_end - young()), false; };
  if (!map_huge(young_space())) return give_up();

  const char* bytes = saved->data() + whole_blocks(sizeof header);
  for (const Range& range : std::span(header.ranges, header.count)) {
    if (!restore_range(range, bytes)) return give_up();
    bytes += whole_blocks(range.stored);
  }
  for (auto [place, value] : std::span(header.young_words, header.word_count)) *place = value;
  memcpy(node_thread_locals, header.thread_locals, node_thread_locals_size);
  return true;
}

// The linker sends the whole program's calls here. While the snapshot is being made, malloc takes
// its memory from the region. Afterwards those blocks belong to no allocator, and are never reused.
extern "C" {

void* __real___sbrk(intptr_t change);
void __real_free(void* block);
void* __real_realloc(void* block, size_t size);

void* __wrap___sbrk(intptr_t change) {
  static char* top = nullptr;
  if (!is_being_made()) return __real___sbrk(change);
  if (!top) {
    map_at(top = allocations(), mappings() - allocations(), PROT_READ | PROT_WRITE, MAP_FIXED_NOREPLACE);
  }
  if (top + change > mappings()) out_of_memory();
  if (change < 0) memset(top + change, 0, -change);
  return (top += change) - change;
}

void __wrap_free(void* block) {
  if (!is_saved_allocation(block) || is_being_made()) __real_free(block);
}

void* __wrap_realloc(void* block, size_t size) {
  if (!is_saved_allocation(block) || is_being_made()) return __real_realloc(block, size);
  void* copy = malloc(size);
  return copy ? memcpy(copy, block, std::min(size, malloc_usable_size(block))) : nullptr;
}
}

}  // namespace snapshot
