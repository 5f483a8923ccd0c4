// V8 optimises hot code on one extra thread, which exists only once a script has hot code.
#pragma once
#include <sys/types.h>
#include <v8-platform.h>

v8::Platform* make_platform();

// fork() keeps only the calling thread, so this waits until the other is between two tasks.
pid_t fork_between_tasks();

// Before the snapshot is saved, which holds neither the thread nor its queue.
void finish_compiling();
