#include "page-cache.h"

#include <link.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include <span>

#include "heap.h"
#include "snapshot.h"

namespace {

// Large pages take about 90 MB of cache in place of 40, which a small container would keep evicting.
constexpr uint64_t ample_memory = 1 << 30;

bool has_read_from_disk() {
  rusage usage;
  return getrusage(RUSAGE_SELF, &usage) == 0 && usage.ru_majflt > 0;
}

bool has_ample_memory() {
  struct sysinfo machine;
  if (sysinfo(&machine) < 0 || uint64_t(machine.totalram) * machine.mem_unit < ample_memory) return false;
  uint64_t limit = uv_get_constrained_memory();
  return limit == 0 || limit >= ample_memory;
}

}  // namespace

void prefer_large_reads() {
  if (!has_read_from_disk() || !has_ample_memory()) return;
  auto headers = reinterpret_cast<const ElfW(Phdr)*>(getauxval(AT_PHDR));
  for (const auto& segment : std::span(headers, getauxval(AT_PHNUM))) {
    if (segment.p_type != PT_LOAD || segment.p_filesz < snapshot::huge_page) continue;
    uintptr_t offset = segment.p_vaddr % getpagesize();
    madvise(reinterpret_cast<void*>(segment.p_vaddr - offset), offset + segment.p_filesz, MADV_HUGEPAGE);
  }
}
