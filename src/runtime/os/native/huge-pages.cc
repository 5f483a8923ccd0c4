#include "huge-pages.h"

#include <sys/mman.h>

#include <mutex>

#include "snapshot.h"

using namespace v8;

namespace {

constexpr size_t heap_page = 256 << 10;
constexpr size_t huge_page = 2 << 20;

std::mutex lock;
size_t ordinary_left = 8;  // so that a small heap stays small
char *unused, *unused_end;

class HugePageAllocator : public PageAllocator {
 public:
  explicit HugePageAllocator(PageAllocator* ordinary) : ordinary(*ordinary) {}

  void* AllocatePages(void* hint, size_t length, size_t alignment, Permission access) override {
    if (access == kReadWrite && !snapshot::is_being_made()) {
      if (length >= huge_page) return allocate_huge(length, std::max(alignment, huge_page));
      if (length == heap_page && alignment == heap_page)
        if (void* page = take_heap_page()) return page;
    }
    return ordinary.AllocatePages(hint, length, alignment, access);
  }

  size_t AllocatePageSize() override { return ordinary.AllocatePageSize(); }
  size_t CommitPageSize() override { return ordinary.CommitPageSize(); }
  void SetRandomMmapSeed(int64_t) override {}
  void* GetRandomMmapAddr() override { return nullptr; }
  bool FreePages(void* at, size_t size) override { return ordinary.FreePages(at, size); }
  bool DecommitPages(void* at, size_t size) override { return ordinary.DecommitPages(at, size); }

  bool DiscardSystemPages(void* at, size_t size) override {
    return ordinary.DiscardSystemPages(at, size);
  }
  bool ReleasePages(void* at, size_t size, size_t kept) override {
    return ordinary.ReleasePages(at, size, kept);
  }
  bool SetPermissions(void* at, size_t size, Permission access) override {
    return ordinary.SetPermissions(at, size, access);
  }
  bool RecommitPages(void* at, size_t size, Permission access) override {
    return ordinary.RecommitPages(at, size, access);
  }

 private:
  PageAllocator& ordinary;

  char* allocate_huge(size_t length, size_t alignment) {
    void* start = ordinary.AllocatePages(nullptr, length, alignment, kReadWrite);
    if (start) madvise(start, length, MADV_HUGEPAGE);
    return static_cast<char*>(start);
  }

  void* take_heap_page() {
    std::lock_guard held(lock);
    if (ordinary_left > 0) return ordinary_left--, nullptr;
    if (unused == unused_end) {
      char* start = allocate_huge(huge_page, huge_page);
      if (!start) return nullptr;
      unused_end = (unused = start) + huge_page;
    }
    return (unused += heap_page) - heap_page;
  }
};

}  // namespace

PageAllocator* with_huge_pages(PageAllocator* ordinary) { return new HugePageAllocator(ordinary); }
