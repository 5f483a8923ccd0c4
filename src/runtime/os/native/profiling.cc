#include "profiling.h"

#include "bridge.h"
#include "node-image.h"

using namespace v8;

void write_code_map(const char* path) {
  static FILE* file = fopen(path, "w");
  if (!file) die("cannot write ", path);
  isolate->SetJitCodeEventHandler(kJitCodeEventEnumExisting, [](const JitCodeEvent* event) {
    if (event->type != JitCodeEvent::CODE_ADDED || event->code_type != JitCodeEvent::JIT_CODE) return;
    auto address = reinterpret_cast<uintptr_t>(event->code_start);
    fprintf(file, "%lx %zx %.*s\n", address, event->code_len, int(event->name.len), event->name.str);
  });
  fflush(file);
}

void log_bailouts_to(int fd) {
  FILE* log = fdopen(fd, "a");
  if (!log) return;
  setlinebuf(log);
  redirect_node_stdout(log);
  V8::SetFlagsFromString("--trace-deopt --trace-deopt-verbose --trace-opt");
}
