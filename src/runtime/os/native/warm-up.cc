#include "warm-up.h"

#include <fcntl.h>
#include <pty.h>
#include <unistd.h>

#include "heap-order.h"
#include "heap.h"
#include "internals.h"
#include "signals.h"

namespace {

constexpr int first_spare_fd = 900;

pid_t rehearsing;
bool as_child;
int exit_status;

// Each script finds the descriptors, the directory and the signals as the first one did.
void reset_process() {
  if (rehearsing == 0) {
    for (int fd = 0; fd < 3; fd++) dup3(fd, first_spare_fd + fd, O_CLOEXEC);
    dup3(open(".", O_PATH), first_spare_fd + 3, O_CLOEXEC);
  }
  for (int fd = 0; fd < 3; fd++) dup2(first_spare_fd + fd, fd);
  for (int fd = 3; fd < 256; fd++) close(fd);
  if (fchdir(first_spare_fd + 3) < 0) die("the warm-up has lost its directory");
  for (int number = 1; number < NSIG; number++) {
    if (number != SIGSEGV) signal(number, SIG_DFL);  // access-trace.cc may be handling that one.
    caught[number] = false;
  }
}

// nativeRehearse(action, asChild)
void rehearse(Args args) {
  reset_process();
  rehearsing = getpid();
  as_child = args[1]->IsTrue();
  v8::TryCatch thrown(isolate);
  args[0].As<v8::Function>()->Call(context(), args.This(), 0, nullptr).IsEmpty();
  if (!thrown.HasTerminated()) return thrown.ReThrow(), void();
  isolate->CancelTerminateExecution();
  reset_process();
  reply(args, exit_status);
}

// nativeOpenTerminal() gives the two ends of a new pseudo-terminal.
void open_terminal(Args args) {
  int master, slave;
  termios modes = {};
  cfmakeraw(&modes);
  if (openpty(&master, &slave, nullptr, &modes, nullptr) < 0) return reply_errno(args);
  reply(args, tuple(master, slave));
}

}  // namespace

// Like a real exit, this runs no `catch` or `finally`. V8 notices the request in the endless loop.
bool end_rehearsal(int status) {
  if (rehearsing == 0 || rehearsing != getpid()) return false;
  exit_status = status;
  auto loop = v8::Script::Compile(context(), to_js("for (;;);")).ToLocalChecked();
  isolate->TerminateExecution();
  return loop->Run(context()).IsEmpty();
}

bool rehearses_fork() { return as_child; }

const Calls warm_up_calls = {
    {"nativeRehearse", rehearse},
    {"nativeOpenTerminal", open_terminal},
    {"nativeSetFlags", [](Args a) { v8::V8::SetFlagsFromString(CString(a[0])); }},
    {"nativeKeepHiddenClasses", [](Args a) { reply(a, keep_hidden_classes().As<v8::Value>()); }},
    {"nativeNewlyCalledFunctions", [](Args a) { reply(a, newly_called_functions().As<v8::Value>()); }},
    {"nativeForgetCalls", [](Args) { forget_calls(); }},
    {"nativeOptimise", [](Args a) { optimise_now(a[0]); }},
    {"nativeOrderHeap", [](Args a) { order_heap(a[0].As<v8::Array>()); }},
    {"nativeSettleYoungSpace", [](Args) { settle_young_space(); }},
    {"nativeDiscardOptimisedCode", [](Args) { discard_optimised_code(); }},
    {"nativeForgetClosureTargets", [](Args) { forget_closure_targets(); }},
};
