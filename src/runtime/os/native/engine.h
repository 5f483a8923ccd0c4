// V8 as the shell configures it.
#pragma once
#include "bridge.h"

// Starts V8, and runs the top level of the shell. The isolate and its context stay entered.
void load_shell();

// Sets how many frames an Error records.
void set_stack_trace_limit(int frames);

// Calls a global function. An exception ends the process.
void call_global(const char* name, std::span<v8::Local<v8::Value>> args);
