// What V8 asks of the program that it lives in: time, memory, and somewhere to run its tasks.
#pragma once
#include <v8-platform.h>

v8::Platform* make_platform();

// The optimisers' thread asks the shell's to collect garbage, by a task and by an interrupt. While
// no JavaScript runs to take the interrupt, this runs the task.
void run_waiting_task();
