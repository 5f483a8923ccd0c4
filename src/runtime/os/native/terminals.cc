#include <sys/ioctl.h>
#include <termios.h>

#include "bridge.h"
#include "signals.h"

using namespace v8;

namespace {

// The size of the kernel's `struct termios`. The C library's is larger, and its tcsetattr makes three
// calls for one.
constexpr size_t modes_size = 36;

// The warm-up's terminal belongs to no session. It passes for the shell's own, so that job control
// is rehearsed too.
void sys_tcgetpgrp(Args args) {
  int fd = to_int(args[0]);
  reply_status(args, snapshot::is_being_made() && isatty(fd) ? getpgrp() : tcgetpgrp(fd));
}

void sys_tcsetpgrp(Args args) {
  SignalsHeld held;  // a blocked SIGTTOU is not sent
  reply_status(args, tcsetpgrp(to_int(args[0]), to_int(args[1])));
}

void sys_tcgetattr(Args args) {
  char modes[modes_size];
  if (ioctl(to_int(args[0]), TCGETS, modes) < 0) return reply_errno(args);
  reply(args, std::string_view(modes, modes_size));
}

void sys_tcsetattr(Args args) {
  std::string modes = to_bytes(args[1]);
  expect(modes.size() == modes_size, "the modes from tcgetattr");
  reply_status(args, ioctl(to_int(args[0]), TCSETSW, modes.data()));
}

void sys_window_size(Args args) {
  winsize size;
  if (ioctl(to_int(args[0]), TIOCGWINSZ, &size) < 0) return reply_errno(args);
  reply(args, tuple(size.ws_row, size.ws_col));
}

}  // namespace

const Calls terminal_calls = {
    {"isatty", [](Args a) { a.GetReturnValue().Set(isatty(to_int(a[0])) == 1); }},
    {"ttyname", [](Args a) { reply_string(a, ttyname(to_int(a[0]))); }},
    {"tcgetpgrp", sys_tcgetpgrp},
    {"tcsetpgrp", sys_tcsetpgrp},
    {"tcgetattr", sys_tcgetattr},
    {"tcsetattr", sys_tcsetattr},
    {"windowSize", sys_window_size},
};
