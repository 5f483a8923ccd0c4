// V8 as the shell configures it, the same at build time and at run time.
#pragma once
#include "bridge.h"

// Which snapshot this process restores, or makes.
inline std::string_view profile;

// Starts V8 itself, and says how to make its one isolate.
v8::Isolate::CreateParams start_v8();

// Sets `isolate` to a copy of the heap that was saved for `profile`.
void restore_snapshot();

// Defines the globals `nativeSys` and `nativeRunChunk`.
void define_natives();

// Sets how many frames an Error records.
void set_stack_trace_limit(int frames);

// V8 adds the property itself as it restores a snapshot.
void remove_stack_trace_limit();

// Calls a global function. An exception ends the process.
void call_global(const char* name, std::span<v8::Local<v8::Value>> args);

[[noreturn]] void die_uncaught(const v8::TryCatch& thrown);
