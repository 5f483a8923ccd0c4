// A start pays a page fault for each stretch of the snapshot that it touches, and V8 leaves the few
// objects that a script needs scattered among many that it does not. So the build moves them together.
#pragma once
#include "bridge.h"

// Runs each action in a child process, and lays the old objects out in the order of their first use.
// Those that no action uses come last.
void order_heap(v8::Local<v8::Array> actions);
