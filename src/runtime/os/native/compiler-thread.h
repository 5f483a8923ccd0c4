// V8 optimises hot code on one extra thread, which exists only while the shell itself computes.
#pragma once
#include <v8-platform.h>

v8::Platform* make_platform();

// Lets the thread finish its tasks and end. Neither a fork nor the snapshot could take it along,
// and the programs that the shell starts expect a parent with one thread.
void finish_compiling();
