#include "engine.h"

#include "automata.h"
#include "compiler-thread.h"
#include "heap.h"
#include "json.h"
#include "lists.h"
#include "node-image.h"
#include "payload.h"
#include "platform.h"
#include "raw-values.h"
#include "sandbox.h"
#include "texts.h"
#include "warm-up.h"

// Exported by Node, which does not ship the header.
namespace absl {
enum class OnDeadlockCycle { kIgnore };
void SetMutexDeadlockDetectionMode(OnDeadlockCycle);
}  // namespace absl

using namespace v8;

namespace {

const Calls* const all_calls[] = {&descriptor_calls, &socket_calls,   &file_calls,  &process_calls,
                                  &signal_calls,     &terminal_calls, &tree_calls, &row_calls,
                                  &library_calls};

std::string flags() {
  size_t stack_kb = stack_size() / 1024 - 1024;  // the last MB is for native code
  return std::string(payload::find("v8-flags").value_or("")) +
         " --stack-size=" + std::to_string(stack_kb) + (jit_allowed() ? "" : " --jitless");
}

void on_memory_error(const char*, const OOMDetails&) { out_of_memory(); }

void define(Local<Object> object, const char* name, Local<Value> value) {
  object->Set(context(), to_js(name), value).Check();
}

Local<Function> to_function(FunctionCallback run) {
  return Function::New(context(), run, {}, 0, ConstructorBehavior::kThrow).ToLocalChecked();
}

Local<Object> to_object(const Calls& calls) {
  Local<Object> object = Object::New(isolate);
  for (const Call& call : calls) define(object, call.name, to_function(call.run));
  return object;
}

// V8 keeps a script's source for good. This leaves it in the payload, and so out of the snapshot.
// It is looked up each time, because the finished payload lies elsewhere than the build's.
struct ChunkSource : String::ExternalOneByteStringResource {
  explicit ChunkSource(std::string name) : name(std::move(name)) {}
  const char* data() const override { return payload::find("chunk/", name)->data(); }
  size_t length() const override { return payload::find("chunk/", name)->size(); }
  bool IsCacheable() const override { return false; }
  std::string name;
};

// nativeRunChunk(index). The shell's JavaScript comes in chunks that share the global scope; see
// build/chunks.ts.
void run_chunk(Args args) {
  std::string name = std::to_string(to_int(args[0])) + ".js";
  expect(payload::find("chunk/", name).has_value(), "a chunk");
  Local<String> text = String::NewExternalOneByte(isolate, new ChunkSource(name)).ToLocalChecked();
  ScriptCompiler::Source source(text, ScriptOrigin(to_js(name)));
  auto options = snapshot::is_being_made() ? ScriptCompiler::kEagerCompile : ScriptCompiler::kNoCompileOptions;
  Local<Script> script;
  // An exception from either step passes on to the caller.
  if (ScriptCompiler::Compile(context(), &source, options).ToLocal(&script))
    script->Run(context()).IsEmpty();
}

void start_v8() {
  // Node leaves this debugging aid on; it costs a millisecond at the first lock.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  if (snapshot::is_being_made()) prepare_locks();
  V8::SetFatalMemoryErrorCallback(on_memory_error);
  V8::SetFatalErrorHandler([](const char*, int, const char* why) { die("internal error: ", why); });
  V8::SetEntropySource([](unsigned char* out, size_t size) { return fill_random(out, size); });
  V8::SetFlagsFromString(flags().c_str());
  V8::InitializePlatform(make_platform());
  V8::Initialize();

  Isolate::CreateParams params;
  params.array_buffer_allocator = ArrayBuffer::Allocator::NewDefaultAllocator();
  // The default of 512 MB counts against `ulimit -v` and `-d`.
  params.constraints.set_code_range_size_in_bytes(64 << 20);
  params.oom_error_callback = on_memory_error;
  isolate = Isolate::New(params);
  isolate->Enter();
  watch_heap();
}

// The state of V8's generator is in the snapshot, so it would give the same numbers in every run.
void math_random(Args args) { reply(args, random_bits() * 0x1p-32); }

void define_natives() {
  define(global("Math").As<Object>(), "random", to_function(math_random));
  Local<Object> sys = Object::New(isolate);
  for (const Calls* calls : all_calls)
    for (const Call& call : *calls) define(sys, call.name, to_function(call.run));
  define(context()->Global(), "nativeSys", sys);
  raw::learn_headers();
  Local<Object> texts = to_object(text_calls);
  define(texts, "memory", share_stage());
  define(context()->Global(), "nativeTexts", texts);
  define(context()->Global(), "nativeAutomata", to_object(automaton_calls));
  define(context()->Global(), "nativeJson", to_object(json_calls));
  define(context()->Global(), "nativeLists", to_object(list_calls));
  define(context()->Global(), "nativeRunChunk", to_function(run_chunk));
  if (!snapshot::is_being_made()) return;
  for (const Call& call : warm_up_calls) define(context()->Global(), call.name, to_function(call.run));
}

}  // namespace

Local<Value> global(const char* name) {
  return context()->Global()->Get(context(), to_js(name)).ToLocalChecked();
}

void load_shell() {
  start_v8();
  HandleScope handles(isolate);
  Context::New(isolate)->Enter();
  define_natives();
  Local<Value> first[] = {to_js(0)};
  call(global("nativeRunChunk"), first);
}

void set_stack_trace_limit(int frames) {
  // With a limit of 0, V8 would still look at the first frame.
  Local<Value> limit = frames > 0 ? to_js(frames).As<Value>() : Undefined(isolate).As<Value>();
  define(global("Error").As<Object>(), "stackTraceLimit", limit);
}

void call(Local<Value> function, std::span<Local<Value>> args) {
  TryCatch thrown(isolate);
  thrown.SetCaptureMessage(false);  // or every `throw` looks up its own line, for a message
  Local<Value> receiver = Undefined(isolate);
  if (!function.As<Function>()->Call(context(), receiver, args.size(), args.data()).IsEmpty()) return;
  String::Utf8Value trace(isolate, thrown.StackTrace(context()).FromMaybe(thrown.Exception()));
  die("internal error: ", *trace ? *trace : "uncaught exception");
}
