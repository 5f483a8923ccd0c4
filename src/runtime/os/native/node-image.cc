#include "node-image.h"

#include <node.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

#include <algorithm>
#include <iostream>  // constructs cout and cerr before they are copied

#include "failure.h"
#include "payload.h"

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
int node_main(int argc, char** argv);
}

namespace {

char* stack;
size_t stack_bytes = 128 << 20;

// What the dynamic loader would have done.
void initialize(bool for_tool) {
  for (const Copy* copy = node_copies; copy->to; copy++) memcpy(copy->to, copy->from, copy->size);
  for (const Initializer* each = node_initializers; each->run; each++)
    if (for_tool || !each->tool_only) each->run();
}

void read_payload(const v8::FunctionCallbackInfo<v8::Value>& args) {
  auto data = payload::find(*v8::String::Utf8Value(args.GetIsolate(), args[0]));
  if (!data) return;
  v8::Local<v8::ArrayBuffer> copy = v8::ArrayBuffer::New(args.GetIsolate(), data->size());
  std::ranges::copy(*data, static_cast<char*>(copy->Data()));
  args.GetReturnValue().Set(copy);
}

// An empty root has no /proc/self/exe, so tools read the payload from memory too.
node::node_module payload_binding = {
    .nm_version = NODE_MODULE_VERSION,
    .nm_flags = node::ModuleFlags::kLinked,
    .nm_register_func = [](v8::Local<v8::Object> exports, v8::Local<v8::Value>,
                           void*) { NODE_SET_METHOD(exports, "read", read_payload); },
    .nm_modname = "payload",
};

}  // namespace

int run_node(int argc, char** argv) {
  initialize(true);
  node::node_module_register(&payload_binding);
  return node_main(argc, argv);
}

size_t stack_size() { return stack_bytes; }

void run_on_bare_v8(void (*body)()) {
  // V8 dumps statistics on stderr before it reports running out of memory. The shell writes to
  // descriptor 2 directly, so this stream can go nowhere.
  stderr = fopencookie(nullptr, "w", {});
  initialize(false);

  rlimit space;
  if (getrlimit(RLIMIT_AS, &space) == 0)
    stack_bytes = std::min<size_t>(stack_bytes, space.rlim_cur / 8 & -0x10000);
  // MAP_GROWSDOWN makes the kernel count it as stack, not against `ulimit -d`.
  int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK | MAP_GROWSDOWN;
  stack = static_cast<char*>(mmap(nullptr, stack_bytes, PROT_READ | PROT_WRITE, flags, -1, 0));
  if (stack == MAP_FAILED) out_of_memory();

  ucontext_t context;
  getcontext(&context);
  context.uc_stack = {.ss_sp = stack, .ss_size = stack_bytes};
  context.uc_link = nullptr;
  makecontext(&context, body, 0);
  setcontext(&context);
  __builtin_unreachable();
}

// Node calls these in place of the C library's functions.
extern "C" {

// V8 marks its heap DONTFORK, which would leave a subshell without one.
int node_madvise(void* address, size_t size, int advice) {
  return advice == MADV_DONTFORK ? 0 : madvise(address, size, advice);
}

// V8 scatters its heap pages at random, so each needs page tables of its own and fork() copies
// them all. Without the hint the kernel packs them together.
void* node_mmap64(void* address, size_t size, int protection, int flags, int fd, off_t offset) {
  return mmap(flags & MAP_FIXED ? address : nullptr, size, protection, flags, fd, offset);
}

// V8 measures its overflow limit from the stack that this call reports.
int node_pthread_getattr_np(pthread_t thread, pthread_attr_t* attributes) {
  if (!stack) return pthread_getattr_np(thread, attributes);
  pthread_attr_init(attributes);
  return pthread_attr_setstack(attributes, stack, stack_bytes);
}

// A static glibc that loads the system's NSS or iconv modules can crash. Refuse: /etc/passwd, DNS
// and UTF-8 are built in.
void* __wrap___libc_dlopen_mode(const char*, int) { return nullptr; }
}
