// A caught signal only sets a flag, which the shell looks at when it is safe to.
#pragma once
#include <signal.h>
#include <stdint.h>

#include "snapshot.h"

// Entry n is set when signal n arrives, and entry 0 when any does.
inline volatile uint8_t pending[NSIG];

inline bool caught[NSIG];

bool any_caught();

// With SIGCHLD ignored, the kernel discards the status of every child. So the shell stops ignoring
// it, and only the programs that it starts inherit that.
void claim_child_signal();
inline bool child_signal_was_ignored;

// Blocks every signal for as long as it is in scope.
class SignalsHeld {
 public:
  SignalsHeld() {
    sigset_t all;
    sigfillset(&all);
    if (snapshot::is_being_made()) sigdelset(&all, SIGSEGV);  // for access-trace.cc
    sigprocmask(SIG_SETMASK, &all, &before);
  }
  ~SignalsHeld() { release(); }

  void release() const { sigprocmask(SIG_SETMASK, &before, nullptr); }

  sigset_t before;
};
