// What the warm-up needs from the host. ../../session/warm-up.ts describes each call.
#pragma once
#include "bridge.h"

extern const Calls warm_up_calls;

// If this process is rehearsing a script, abandons its JavaScript and gives true.
bool end_rehearsal(int status);

// Whether a fork should only pretend, and carry on as the child.
bool rehearses_fork();
