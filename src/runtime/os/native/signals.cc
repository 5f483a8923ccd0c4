#include "signals.h"

#include <sys/wait.h>

#include <algorithm>

#include "bridge.h"
#include "compiler-thread.h"

namespace {

void on_signal(int number) {
  pending[number] = 1;
  pending[0] = 1;
}

// In the order of `Disposition`, whose last member only asks.
const sighandler_t handlers[] = {SIG_DFL, SIG_IGN, on_signal};

// There is no SA_RESTART: a blocked call must return so that traps can run.
void sys_sigaction(Args args) {
  int number = to_int(args[0]);
  size_t disposition = to_int(args[1]);
  bool changes = disposition < std::size(handlers);
  struct sigaction action = {}, old;
  if (changes) action.sa_handler = handlers[disposition];
  if (sigaction(number, changes ? &action : nullptr, &old) < 0) return reply_errno(args);
  if (changes) caught[number] = action.sa_handler == on_signal;
  if (!changes && number == SIGCHLD && child_signal_was_ignored) old.sa_handler = SIG_IGN;
  reply(args, std::ranges::find(handlers, old.sa_handler) - handlers);
}

// With signals held between the check and the sleep, none can slip in unseen.
pid_t wait_unless_pending(pid_t pid, int* status, int options) {
  SignalsHeld held;
  struct sigaction wake = {}, old;
  wake.sa_handler = [](int) {};
  if (!caught[SIGCHLD]) sigaction(SIGCHLD, &wake, &old);
  sigset_t asleep = held.before;
  sigdelset(&asleep, SIGCHLD);

  pid_t result = 0;
  while (!pending[0] && (result = waitpid(pid, status, options | WNOHANG)) == 0) sigsuspend(&asleep);
  int reason = result == 0 ? EINTR : errno;
  if (!caught[SIGCHLD]) sigaction(SIGCHLD, &old, nullptr);
  errno = reason;
  return result == 0 ? -1 : result;
}

void reply_wait(Args args, pid_t (*wait)(pid_t, int*, int)) {
  int status = 0;
  pid_t pid = wait(to_int(args[0]), &status, to_int(args[1]));
  pid < 0 ? reply_errno(args) : reply(args, tuple(pid, status));
  if (pid > 0) resume_compiling();
}

void sys_wait_or_signal(Args args) {
  if (pending[0]) return reply(args, -EINTR);
  bool can_race = any_caught() && !(to_int(args[1]) & WNOHANG);
  reply_wait(args, can_race ? wait_unless_pending : waitpid);
}

}  // namespace

void claim_child_signal() { child_signal_was_ignored = signal(SIGCHLD, SIG_DFL) == SIG_IGN; }

bool any_caught() { return std::ranges::find(caught, true) != std::end(caught); }

const Calls signal_calls = {
    {"sigaction", sys_sigaction},
    {"kill", [](Args a) { reply_status(a, kill(to_int(a[0]), to_int(a[1]))); }},
    {"wait", [](Args a) { reply_wait(a, waitpid); }},
    {"waitOrSignal", sys_wait_or_signal},
};
