#include "chunks.h"

#include "engine.h"
#include "payload.h"

using namespace v8;

namespace {

struct ChunkSource : String::ExternalOneByteStringResource {
  std::string_view text;

  const char* data() const override { return text.data(); }
  size_t length() const override { return text.size(); }
  void Dispose() override {}
};

std::span<ChunkSource> sources;

MaybeLocal<UnboundScript> compile(int index, ScriptCompiler::CompileOptions options,
                                  ScriptCompiler::CachedData* cache = nullptr) {
  ScriptOrigin origin(to_js(std::to_string(index) + ".js"));
  Local<String> text = String::NewExternalOneByte(isolate, &sources[index]).ToLocalChecked();
  ScriptCompiler::Source source(text, origin, cache);
  return ScriptCompiler::CompileUnboundScript(isolate, &source, options);
}

// V8 falls back on the source if the cache does not suit it, as when the JIT is forbidden.
MaybeLocal<UnboundScript> load(int index) {
  auto cache = payload::find("code-cache/", std::string(profile) + "-" + std::to_string(index));
  if (!cache) return compile(index, ScriptCompiler::kNoCompileOptions);
  auto bytes = reinterpret_cast<const uint8_t*>(cache->data());
  return compile(index, ScriptCompiler::kConsumeCodeCache,
                 new ScriptCompiler::CachedData(bytes, cache->size()));
}

}  // namespace

int chunk_count() { return sources.size(); }

void add_chunk_sources(std::vector<intptr_t>& addresses) {
  size_t count = payload::list("chunk/").size();
  sources = {new ChunkSource[count], count};
  for (size_t index = 0; index < count; index++) {
    sources[index].text = *payload::find("chunk/", std::to_string(index));
    addresses.push_back(reinterpret_cast<intptr_t>(&sources[index]));
  }
}

void run_chunk(Args args) {
  int index = to_int(args[0]);
  expect(index >= 0 && index < chunk_count(), "a chunk");
  Local<UnboundScript> script;
  // An exception from either step passes on to the caller.
  if (load(index).ToLocal(&script)) script->BindToCurrentContext()->Run(context()).IsEmpty();
}

ScriptCompiler::CachedData* make_code_cache(int index) {
  TryCatch thrown(isolate);
  Local<UnboundScript> script;
  if (!compile(index, ScriptCompiler::kEagerCompile).ToLocal(&script)) die_uncaught(thrown);
  return ScriptCompiler::CreateCodeCache(script);
}
