#include "heap-pages.h"

#include <sys/mman.h>

#include <algorithm>
#include <bitset>
#include <cstring>
#include <mutex>
#include <unordered_set>
#include <vector>

#include "snapshot.h"

namespace {

constexpr size_t heap_page = 256 << 10;
constexpr size_t young_pages = snapshot::huge_page / heap_page;

std::mutex lock;  // The optimisers allocate too.

// Pages that are new since the start are handed out upwards, and reused once they are freed.
size_t used_bytes, mapped_bytes;
std::vector<char*> freed;

// Most processes, and every forked child, need one more page at most for their old objects.
size_t small_pages_left = 3;

std::bitset<young_pages> young_taken;
size_t young_expected;

bool is_young(void* address) { return snapshot::holds(snapshot::young_space(), address); }
bool is_fresh(void* address) { return snapshot::holds(snapshot::spare_space().first(mapped_bytes), address); }

bool is_ours(void* address) { return is_young(address) || is_fresh(address); }

char* take_young_page() {
  if (young_expected == 0 || young_taken.all()) return young_expected = 0, nullptr;
  young_expected--;
  auto area = snapshot::young_space();
  if (young_taken.none()) snapshot::map_huge(area);
  size_t index = 0;
  while (young_taken[index]) index++;
  young_taken[index] = true;
  return area.data() + index * heap_page;
}

bool map_another_huge_page() {
  auto area = snapshot::spare_space();
  if (mapped_bytes == area.size() || !snapshot::map_huge(area.subspan(mapped_bytes, snapshot::huge_page))) return false;
  mapped_bytes += snapshot::huge_page;
  return true;
}

char* take_fresh_page() {
  if (!freed.empty()) {
    char* page = freed.back();
    freed.pop_back();
    return page;
  }
  if (young_expected > 0) young_expected--;
  else if (small_pages_left > 0) return small_pages_left--, nullptr;
  if (used_bytes == mapped_bytes && !map_another_huge_page()) return nullptr;
  used_bytes += heap_page;
  return snapshot::spare_space().data() + used_bytes - heap_page;
}

bool clear(void* address, size_t size) { return madvise(address, size, MADV_DONTNEED) == 0; }

// Each long string or List has a mapping of its own. A loop that makes them would spend its time on
// faults, so the last few mappings are kept for the next ones.
class LargeMappings {
 public:
  void note(void* address) { live.insert(address); }

  // Gives the smallest that will do, cut to size and zeroed as a new one is.
  void* reuse(size_t size) {
    auto best = std::ranges::min_element(idle, {}, [=](std::span<char> it) { return it.size() < size ? SIZE_MAX : it.size(); });
    if (best == idle.end() || best->size() < size) return nullptr;
    std::span<char> found = *best;
    idle.erase(best);
    if (found.size() > size) munmap(found.data() + size, found.size() - size);
    return memset(found.data(), 0, size);
  }

  bool keep(void* address, size_t size) {
    if (live.erase(address) == 0) return false;
    idle.emplace_back(static_cast<char*>(address), size);
    size_t total = 0;
    for (std::span<char> mapping : idle) total += mapping.size();
    for (; total > most_idle; idle.erase(idle.begin())) {
      total -= idle.front().size();
      munmap(idle.front().data(), idle.front().size());
    }
    return true;
  }

 private:
  static constexpr size_t most_idle = 6 << 20;
  std::unordered_set<void*> live;
  std::vector<std::span<char>> idle;
};

// Most runs never need it, so it is not made at the start.
LargeMappings& large_mappings() {
  static auto* mappings = new LargeMappings;
  return *mappings;
}

struct Allocator : v8::PageAllocator {
  explicit Allocator(PageAllocator* others) : others(others) {}

  void* AllocatePages(void* hint, size_t size, size_t alignment, Permission access) override {
    if (size == heap_page && alignment == heap_page && (access == kReadWrite || access == kNoAccess)) {
      std::lock_guard held(lock);
      if (char* page = snapshot::is_being_made() ? take_young_page() : take_fresh_page()) return page;
    }
    bool is_large_object = size != heap_page && alignment == heap_page && access == kReadWrite && !snapshot::is_being_made();
    if (!is_large_object) return others->AllocatePages(hint, size, alignment, access);
    if (size < snapshot::huge_page) {
      std::lock_guard held(lock);
      void* pages = large_mappings().reuse(size);
      if (!pages) pages = others->AllocatePages(hint, size, alignment, access);
      if (pages) large_mappings().note(pages);
      return pages;
    }
    void* pages = others->AllocatePages(hint, size, snapshot::huge_page, access);
    if (pages) madvise(pages, size, MADV_HUGEPAGE);
    return pages;
  }

  bool FreePages(void* address, size_t size) override {
    std::lock_guard held(lock);
    if (!is_ours(address)) return (!snapshot::is_being_made() && large_mappings().keep(address, size)) || others->FreePages(address, size);
    char* page = static_cast<char*>(address);
    if (snapshot::is_being_made()) young_taken[(page - snapshot::young_space().data()) / heap_page] = false;
    else freed.push_back(page);
    return clear(page, heap_page);
  }

  // Our pages stay mapped and writable, since any other change would break up their huge page.
  bool ReleasePages(void* address, size_t size, size_t new_size) override {
    return is_ours(address) || others->ReleasePages(address, size, new_size);
  }
  bool SetPermissions(void* address, size_t size, Permission access) override {
    return is_ours(address) || others->SetPermissions(address, size, access);
  }
  bool RecommitPages(void* address, size_t size, Permission access) override {
    return is_ours(address) || others->RecommitPages(address, size, access);
  }
  bool DecommitPages(void* address, size_t size) override {
    return is_ours(address) ? clear(address, size) : others->DecommitPages(address, size);
  }

  bool DiscardSystemPages(void* address, size_t size) override { return others->DiscardSystemPages(address, size); }
  size_t AllocatePageSize() override { return others->AllocatePageSize(); }
  size_t CommitPageSize() override { return others->CommitPageSize(); }
  void SetRandomMmapSeed(int64_t) override {}
  void* GetRandomMmapAddr() override { return nullptr; }

  PageAllocator* others;
};

}  // namespace

v8::PageAllocator* make_page_allocator(v8::PageAllocator* others) { return new Allocator(others); }

void expect_young_pages(size_t bytes) {
  std::lock_guard held(lock);
  young_expected = bytes / heap_page;
}

void expect_idle_pages(size_t bytes) {
  std::lock_guard held(lock);
  small_pages_left += bytes / heap_page;
}

std::span<char> map_pages_ahead() {
  std::lock_guard held(lock);
  // Pages that are never used cost memory, so a small heap gets none ahead.
  constexpr size_t ahead = 3 * snapshot::huge_page;
  if (!freed.empty() || used_bytes < ahead) return {};
  size_t start = mapped_bytes, wanted = used_bytes + std::min(used_bytes / 2, ahead);
  while (mapped_bytes < wanted && map_another_huge_page()) continue;
  return snapshot::spare_space().subspan(start, mapped_bytes - start);
}

bool is_young_place_taken() { return young_taken.any(); }
