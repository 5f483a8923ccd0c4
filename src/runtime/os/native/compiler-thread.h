// V8 optimises hot code on one extra thread. Most scripts end before that could pay, so after a
// start from the snapshot the optimisers are asleep.
#pragma once
#include <v8-platform.h>

v8::Platform* make_platform();

// Lets V8 optimise whatever is hot from now on.
void wake_optimisers();

// Does so if this process has computed for long enough.
void wake_optimisers_if_busy();

// Ends the thread, which neither a fork nor the snapshot could take along. This waits only for the
// function that is being compiled, and leaves the others in their queue.
void stop_compiling();

// Starts the thread again if functions were left in the queue.
void resume_compiling();
