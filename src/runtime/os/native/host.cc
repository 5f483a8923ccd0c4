#include "host.h"

#include <malloc.h>

#include "compiler-thread.h"
#include "engine.h"
#include "heap.h"
#include "node-image.h"
#include "page-cache.h"
#include "payload.h"
#include "profiling.h"
#include "signals.h"

using namespace v8;

namespace {

constexpr int debug_frames = 50;

// A global, to cross the switch of stacks.
char** arguments;

Local<Array> to_js_strings(char** strings) {
  LocalVector<Value> items(isolate);
  for (; *strings; strings++) items.push_back(to_js(*strings));
  return to_js(items);
}

// These are made once, so a start from the snapshot needs little of V8's own code.
SAVED Global<Value>* main_function;
SAVED Global<Value>* pending_signals;

Local<Uint8Array> share_pending() {
  auto store = SharedArrayBuffer::NewBackingStore(const_cast<uint8_t*>(pending), NSIG,
                                                  BackingStore::EmptyDeleter, nullptr);
  return Uint8Array::New(SharedArrayBuffer::New(isolate, std::move(store)), 0, NSIG);
}

void load_main() {
  load_shell();
  HandleScope handles(isolate);
  main_function = new Global<Value>(isolate, global("main"));
  pending_signals = new Global<Value>(isolate, share_pending());
}

void call_main() {
  if (!isolate) load_main();
  HandleScope handles(isolate);
  const char* debug = getenv("OILS_DEBUG");
  if (debug && std::string_view(debug) == "1") set_stack_trace_limit(debug_frames);
  if (const char* fd = getenv("OILS_BAILOUT_FD")) log_bailouts_to(atoi(fd));
  Local<Value> args[] = {to_js_strings(arguments), to_js_strings(environ), pending_signals->Get(isolate)};
  call(main_function->Get(isolate), args);
  die("internal error: main returned");
}

void warm_up_and_save() {
  load_main();
  {
    HandleScope handles(isolate);
    set_stack_trace_limit(debug_frames);
    Local<Value> args[] = {pending_signals->Get(isolate)};
    call(global("prepare"), args);
    set_stack_trace_limit(0);
  }
  stop_compiling();
  // Counting makes V8 finish sweeping, which every start would otherwise have to.
  HeapCodeStatistics unused;
  isolate->GetHeapCodeAndMetadataStatistics(&unused);
  note_saved_heap();
  snapshot::save(arguments[2]);
  write_code_map(arguments[3]);
  _exit(0);
}

}  // namespace

void run_shell(char** argv) {
  arguments = argv;
  prefer_large_reads();
  claim_child_signal();
  std::set_new_handler(out_of_memory);
  if (!restore_bare_v8()) initialize_bare_v8();
  run_on_own_stack(call_main);
}

void make_snapshot(char** argv) {
  if (!argv[1] || !argv[2] || !argv[3]) die("this executable is unfinished; run `node build.mjs`");
  arguments = argv;
  mallopt(M_MMAP_MAX, 0);  // a block with a mapping of its own would not be saved
  mallopt(M_ARENA_MAX, 1);  // nor would the arena of another thread
  payload::replace_with_file(argv[1]);
  initialize_bare_v8();
  run_on_own_stack(warm_up_and_save);
}
