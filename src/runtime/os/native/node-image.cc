#include "node-image.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

#include <algorithm>
#include <span>
#include <ios>

#include "failure.h"
#include "snapshot.h"

// Defined by build/relink.ts. Each table ends with a null entry.
extern "C" {
extern const struct Copy {
  void *to, *from;
  size_t size;
} node_copies[];
extern const struct Initializer {
  void (*run)();
  bool tool_only;
} node_initializers[];
}

namespace {

SAVED constinit std::span<char> stack;

// V8's clock goes on from where the snapshot left it, however long this machine has been up.
SAVED time_t last_second;
time_t clock_offset;

// What the dynamic loader would have done.
void copy_library_variables() {
  for (const Copy* copy = node_copies; copy->to; copy++)
    if (memcmp(copy->to, copy->from, copy->size)) memcpy(copy->to, copy->from, copy->size);
}

void initialize(bool for_tool) {
  static std::ios_base::Init streams;  // constructs cout and cerr before they are copied
  copy_library_variables();
  for (const Initializer* each = node_initializers; each->run; each++)
    if (for_tool || !each->tool_only) each->run();
}

// V8's locks keep per-thread data under keys, which the C library must be told of again.
SAVED void (*key_destructors[16])(void*);
SAVED size_t key_count;

void restore_keys() {
  pthread_key_t key;
  for (size_t i = 0; i < key_count; i++) pthread_key_create(&key, key_destructors[i]);
}

// V8 dumps statistics on stderr before it reports running out of memory. The shell writes to
// descriptor 2 directly, so this stream can go nowhere.
void silence_stderr() { stderr = fopencookie(nullptr, "w", {}); }

void map_stack() {
  if (snapshot::is_being_made()) stack = snapshot::stack();
  size_t size = snapshot::stack().size();
  rlimit space;
  if (stack.empty() && getrlimit(RLIMIT_AS, &space) == 0)
    size = std::min<size_t>(size, space.rlim_cur / 8 & -0x10000);
  // MAP_GROWSDOWN makes the kernel count it as stack, not against `ulimit -d`.
  int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK | MAP_GROWSDOWN;
  if (!stack.empty()) flags |= MAP_FIXED;
  void* start = mmap(stack.data(), size, PROT_READ | PROT_WRITE, flags, -1, 0);
  if (start == MAP_FAILED) out_of_memory();
  stack = {static_cast<char*>(start), size};
}

}  // namespace

void initialize_node() { initialize(true); }

void initialize_bare_v8() {
  silence_stderr();
  initialize(false);
}

bool restore_bare_v8() {
  char** environment = environ;  // one of Node's variables
  if (!snapshot::restore()) return false;
  environ = environment;
  silence_stderr();
  copy_library_variables();
  restore_keys();
  timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  clock_offset = last_second + 1 - now.tv_sec;
  return true;
}

void redirect_node_stdout(FILE* to) {
  stdout = to;
  copy_library_variables();
}

size_t stack_size() { return stack.size(); }

void run_on_own_stack(void (*body)()) {
  map_stack();
  ucontext_t context;
  getcontext(&context);
  context.uc_stack = {.ss_sp = stack.data(), .ss_size = stack.size()};
  context.uc_link = nullptr;
  sigdelset(&context.uc_sigmask, SIGCHLD);  // Like bash, the shell must hear of its children.
  makecontext(&context, body, 0);
  setcontext(&context);
  __builtin_unreachable();
}

// Node calls these in place of the C library's functions.
extern "C" {

// The collector aborts with a signal when it cannot have a small block. Large requests may fail.
void* node_malloc(size_t size) {
  void* block = malloc(size);
  if (!block && size < 1 << 20) out_of_memory();
  return block;
}

// V8 marks its heap DONTFORK, which would leave a subshell without one.
int node_madvise(void* address, size_t size, int advice) {
  return advice == MADV_DONTFORK ? 0 : madvise(address, size, advice);
}

// V8 scatters its heap pages at random, so each needs page tables of its own and fork() copies
// them all. Without the hint the kernel packs them together.
void* node_mmap64(void* address, size_t size, int protection, int flags, int fd, off_t offset) {
  if (snapshot::is_being_made() && !(flags & MAP_FIXED)) return snapshot::map(size, protection, flags);
  return mmap(flags & MAP_FIXED ? address : nullptr, size, protection, flags, fd, offset);
}

int node_clock_gettime(clockid_t clock, timespec* time) {
  int result = clock_gettime(clock, time);
  if (clock != CLOCK_MONOTONIC) return result;
  if (snapshot::is_being_made()) last_second = time->tv_sec;
  time->tv_sec += clock_offset;
  return result;
}

int node_pthread_key_create(pthread_key_t* key, void (*destructor)(void*)) {
  if (snapshot::is_being_made()) {
    if (key_count == std::size(key_destructors)) die("too many thread keys for the snapshot");
    key_destructors[key_count++] = destructor;
  }
  return pthread_key_create(key, destructor);
}

// A protection key belongs to one process, so a snapshot cannot hold one.
int node_pkey_alloc(unsigned, unsigned) { return errno = ENOSPC, -1; }

// V8 measures its overflow limit from the stack that this call reports.
int node_pthread_getattr_np(pthread_t thread, pthread_attr_t* attributes) {
  if (stack.empty() || gettid() != getpid()) return pthread_getattr_np(thread, attributes);
  pthread_attr_init(attributes);
  return pthread_attr_setstack(attributes, stack.data(), stack.size());
}
}
