#include "host.h"

#include <fstream>

#include "chunks.h"
#include "engine.h"
#include "node-image.h"
#include "payload.h"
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

Local<Uint8Array> share_pending() {
  auto store = SharedArrayBuffer::NewBackingStore(const_cast<uint8_t*>(pending), NSIG,
                                                  BackingStore::EmptyDeleter, nullptr);
  return Uint8Array::New(SharedArrayBuffer::New(isolate, std::move(store)), 0, NSIG);
}

void call_main() {
  restore_snapshot();
  HandleScope handles(isolate);
  Context::Scope entered(Context::New(isolate));
  const char* debug = getenv("OILS_DEBUG");
  if (debug && std::string_view(debug) == "1") set_stack_trace_limit(debug_frames);
  Local<Value> args[] = {to_js_strings(arguments), to_js_strings(environ), share_pending()};
  call_global("main", args);
  die("internal error: main returned");
}

void save(const std::string& path, const void* data, size_t size) {
  if (!std::ofstream(path).write(static_cast<const char*>(data), size).flush())
    die("cannot write ", path.c_str());
}

// Functions that have run keep their bytecode; the rest compile on first use. Compiling
// everything here would slow every start.
void make_snapshot() {
  SnapshotCreator creator(start_v8());
  isolate = creator.GetIsolate();
  {
    HandleScope handles(isolate);
    Context::Scope entered(Context::New(isolate));
    define_natives();
    set_stack_trace_limit(debug_frames);
    Local<Value> first_chunk[] = {to_js(0)}, name[] = {to_js(profile)};
    call_global("nativeRunChunk", first_chunk);
    call_global("warmUp", name);
    remove_stack_trace_limit();
    forget_templates();
    creator.SetDefaultContext(context());
  }
  StartupData blob = creator.CreateBlob(SnapshotCreator::FunctionCodeHandling::kKeep);
  save(arguments[4], blob.data, blob.raw_size);
  _exit(0);
}

void make_code_caches() {
  restore_snapshot();
  HandleScope handles(isolate);
  Context::Scope entered(Context::New(isolate));
  for (int index = 1; index < chunk_count(); index++) {
    ScriptCompiler::CachedData* cache = make_code_cache(index);
    save(std::string(arguments[4]) + "-" + std::to_string(index), cache->data, cache->length);
  }
  _exit(0);
}

}  // namespace

void run_shell(char** argv, std::string_view wanted) {
  arguments = argv;
  profile = wanted;
  run_on_bare_v8(call_main);
}

void run_build_step(char** argv) {
  for (int i = 1; i <= 4; i++)
    if (!argv[i]) die("this executable is unfinished; run `node build.mjs`");
  payload::replace_with_file(argv[2]);
  arguments = argv;
  profile = argv[3];
  run_on_bare_v8(std::string_view(argv[1]) == "snapshot" ? make_snapshot : make_code_caches);
}
