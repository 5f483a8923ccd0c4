// The copy of Node that build/relink.ts links into this executable.
#pragma once
#include <stddef.h>

// Runs the whole of Node, for a tool.
int run_node(int argc, char** argv);

// Readies only V8, then calls `body` on a large stack. Deep recursion then does not depend on
// `ulimit -s`, and children inherit that limit untouched.
[[noreturn]] void run_on_bare_v8(void (*body)());

// The size of that stack.
size_t stack_size();
