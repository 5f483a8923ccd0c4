// V8 as the shell configures it.
#pragma once
#include "bridge.h"

// Starts V8, and runs the top level of the shell. The isolate and its context stay entered.
void load_shell();

// Sets how many frames an Error records.
void set_stack_trace_limit(int frames);

v8::Local<v8::Value> global(const char* name);

// An exception ends the process.
void call(v8::Local<v8::Value> function, std::span<v8::Local<v8::Value>> args);
