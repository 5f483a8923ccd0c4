// V8 optimises hot code on one extra thread, which exists only once a script has hot code.
#pragma once
#include <v8-platform.h>

v8::Platform* make_platform();

// fork() keeps only the calling thread, so the other must be gone first. The work that it had yet
// to start stays queued, for both processes to resume.
void stop_compiler_thread();
void resume_compiler_thread();

// Before the snapshot is saved, which holds neither the thread nor its queue.
void finish_compiling();
