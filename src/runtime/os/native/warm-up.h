// What src/runtime/session/warm-up.ts needs in order to rehearse whole runs of the shell in one process.
#pragma once
#include "bridge.h"

// Globals that exist only while the snapshot is being made.
extern const Calls warm_up_calls;

// Whether to throw the status in place of exiting.
bool rehearses_exit();

// Whether to carry on as the child, in place of forking.
bool rehearses_fork();
