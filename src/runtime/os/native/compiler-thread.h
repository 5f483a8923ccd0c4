// V8 optimises hot code on one extra thread. Most scripts end before that could pay, so after a
// start from the snapshot the optimisers are asleep: only a function that is very hot wakes them.
#pragma once
#include <v8-platform.h>

#include <span>

std::unique_ptr<v8::JobHandle> make_job(std::unique_ptr<v8::JobTask> task);

// V8's locks study the processor when two threads first want one of them. That sleeps for 3 ms, and
// opens files, whose descriptors a script might be taking at that moment. So this has it done ahead,
// on the shell's own thread. The figures only tune how a thread waits, so the build machine's will do.
void prepare_locks();

// Lets V8 optimise whatever is warm from now on, and starts the thread for that.
void wake_optimisers();
bool are_optimisers_awake();

// Ends the thread. Neither a fork nor the snapshot could take it along, and programs expect a parent
// with one thread. This waits only for the function that is being compiled, and leaves the rest queued.
void stop_compiling();

// Starts the thread again if functions were left in the queue. The shell does so when it has waited
// for a child, and when it collects garbage.
void resume_compiling();

// Has the kernel supply these pages while the optimisers have nothing to do. In a virtual machine
// that has given its free memory back, each can take milliseconds.
void touch_in_background(std::span<char> huge_pages);
