// The copy of Node that build/relink.ts links into this executable.
#pragma once
#include <stdio.h>

// Readies the whole of Node, for a tool.
void initialize_node();

// Readies only V8's part of Node.
void initialize_bare_v8();

// Does the same by restoring the snapshot, if that is possible.
bool restore_bare_v8();

// Sends what V8 prints to another stream. The shell itself writes to descriptors.
void redirect_node_stdout(FILE* to);

// Calls `body` on a large stack. Deep recursion then does not depend on `ulimit -s`, and children
// inherit that limit untouched.
[[noreturn]] void run_on_own_stack(void (*body)());

size_t stack_size();
