// The shell's JavaScript comes in numbered chunks that share the global scope. Chunk 0 runs before
// the snapshot is taken; the others run when first needed. See build/chunks.ts.
#pragma once
#include "bridge.h"

int chunk_count();

// nativeRunChunk(index)
void run_chunk(Args args);

v8::ScriptCompiler::CachedData* make_code_cache(int index);

// Lists the sources for the snapshot, which refers to them instead of holding copies.
void add_chunk_sources(std::vector<intptr_t>& addresses);
