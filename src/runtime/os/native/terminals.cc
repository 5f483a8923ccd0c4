#include <sys/ioctl.h>
#include <termios.h>

#include "bridge.h"
#include "signals.h"

using namespace v8;

namespace {

constexpr tcflag_t termios::*flag_fields[] = {&termios::c_iflag, &termios::c_oflag,
                                              &termios::c_cflag, &termios::c_lflag};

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
  termios modes = {};
  if (tcgetattr(to_int(args[0]), &modes) < 0) return reply_errno(args);
  LocalVector<Value> numbers(isolate);
  for (auto field : flag_fields) numbers.push_back(to_js(modes.*field));
  for (cc_t character : modes.c_cc) numbers.push_back(to_js(character));
  reply(args, to_js(numbers));
}

// The kernel's structure is the start of the C library's, whose tcsetattr makes three calls for one.
void sys_tcsetattr(Args args) {
  int fd = to_int(args[0]);
  termios modes = {};
  if (ioctl(fd, TCGETS, &modes) < 0) return reply_errno(args);  // for the speed and line discipline
  std::vector<double> numbers = to_vector(args[1], to_double);
  expect(numbers.size() == std::size(flag_fields) + NCCS, "the modes from tcgetattr");
  auto next = numbers.begin();
  for (auto field : flag_fields) modes.*field = int64_t(*next++);
  for (cc_t& character : modes.c_cc) character = int64_t(*next++);
  reply_status(args, ioctl(fd, TCSETSW, &modes));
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
