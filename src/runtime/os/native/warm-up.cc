#include "warm-up.h"

#include <unistd.h>

namespace {

pid_t rehearsing;
bool as_child;

void begin_rehearsal(Args args) {
  rehearsing = getpid();
  as_child = args[0]->IsTrue();
}

}  // namespace

bool rehearses_exit() { return rehearsing != 0 && rehearsing == getpid(); }
bool rehearses_fork() { return as_child; }

const Calls warm_up_calls = {
    {"nativeBeginRehearsal", begin_rehearsal},
    {"nativeSetFlags", [](Args a) { v8::V8::SetFlagsFromString(CString(a[0])); }},
};
