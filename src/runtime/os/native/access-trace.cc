#include "access-trace.h"

#include <signal.h>
#include <stdint.h>
#include <sys/mman.h>
#include <ucontext.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "failure.h"

namespace {

// After so many faults in a row without news, a page is left open.
constexpr int patience = 100;

struct Page {
  char* start;
  int dull_faults = 0;
};

bool (*note_access)(const char*);
std::vector<Page> pages;

// One instruction can need several pages, so these stay open until another instruction faults.
std::vector<Page*> open_pages;
uintptr_t last_instruction;

char* page_of(void* address) { return reinterpret_cast<char*>(reinterpret_cast<uintptr_t>(address) & -getpagesize()); }

uintptr_t instruction_of(const ucontext_t& context) {
#ifdef __x86_64__
  return context.uc_mcontext.gregs[REG_RIP];
#else
  return context.uc_mcontext.pc;
#endif
}

void close_pages() {
  for (Page* page : open_pages)
    if (page->dull_faults < patience) mprotect(page->start, getpagesize(), PROT_NONE);
  open_pages.clear();
}

void on_fault(int, siginfo_t* fault, void* context) {
  auto page = std::ranges::lower_bound(pages, page_of(fault->si_addr), {}, &Page::start);
  if (page == pages.end() || page->start != page_of(fault->si_addr)) die("a traced rehearsal crashed");
  page->dull_faults = note_access(static_cast<char*>(fault->si_addr)) ? 0 : page->dull_faults + 1;
  uintptr_t instruction = instruction_of(*static_cast<ucontext_t*>(context));
  if (std::exchange(last_instruction, instruction) != instruction) close_pages();
  open_pages.push_back(&*page);
  mprotect(page->start, getpagesize(), PROT_READ | PROT_WRITE);
}

}  // namespace

void trace_accesses(bool (*note)(const char*)) {
  note_access = note;
  struct sigaction action = {};
  action.sa_sigaction = on_fault;
  action.sa_flags = SA_SIGINFO;
  sigfillset(&action.sa_mask);
  sigaction(SIGSEGV, &action, nullptr);
}

void watch_memory(char* start, size_t size) {
  for (char* page = page_of(start); page < start + size; page += getpagesize()) {
    if (!pages.empty() && pages.back().start == page) continue;
    pages.push_back({page});
    open_pages.reserve(pages.capacity());  // The handler must not allocate.
    mprotect(page, getpagesize(), PROT_NONE);
  }
}
