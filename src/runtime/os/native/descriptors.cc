#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include <algorithm>

#include "bridge.h"
#include "sandbox.h"
#include "signals.h"

using namespace v8;

namespace {

void sys_read(Args args) {
  static char buffer[1 << 20];
  size_t limit = std::min<size_t>(to_int(args[1]), sizeof buffer);
  ssize_t count = read(to_int(args[0]), buffer, limit);
  if (count < 0) return reply_errno(args);
  reply(args, std::string_view(buffer, count));
}

void sys_write(Args args) {
  expect(args[1]->IsString(), "a string");
  int fd = to_int(args[0]);
  size_t offset = to_int(args[2]);
  String::ValueView view(isolate, args[1].As<String>());
  size_t length = view.length();
  expect(offset <= length, "an offset inside the string");
  // Once there has been a second thread, the C library's write also prepares to be cancelled.
  if (view.is_one_byte()) return reply_status(args, syscall(SYS_write, fd, view.data8() + offset, length - offset));
  std::string narrowed(view.data16() + offset, view.data16() + length);
  reply_status(args, write(fd, narrowed.data(), narrowed.size()));
}

void sys_read_through(Args args) {
  int fd = to_int(args[0]);
  char delimiter = to_int(args[1]), byte;
  std::string bytes;
  ssize_t count;
  while ((count = read(fd, &byte, 1)) == 1) {
    bytes.push_back(byte);
    if (byte == delimiter || bytes.size() == 1 << 16) break;  // lets the caller see signals
  }
  if (count < 0 && bytes.empty()) return reply_errno(args);
  reply(args, bytes);
}

void sys_lseek(Args args) {
  off_t position = lseek(to_int(args[0]), to_double(args[1]), to_int(args[2]));
  position < 0 ? reply_errno(args) : reply(args, position);
}

void sys_pipe(Args args) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) < 0) return reply_errno(args);
  reply(args, tuple(ends[0], ends[1]));
}

void reply_poll(Args args, const sigset_t* asleep) {
  std::vector<pollfd> watched;
  for (int fd : to_vector(args[0], to_int)) watched.push_back({fd, short(to_int(args[1])), 0});
  int milliseconds = to_int(args[2]);
  timespec limit = {milliseconds / 1000, milliseconds % 1000 * 1'000'000L};
  int ready = ppoll(watched.data(), watched.size(), milliseconds < 0 ? nullptr : &limit, asleep);
  if (ready < 0) return reply_errno(args);
  reply(args, std::ranges::find_if(watched, &pollfd::revents) - watched.begin());
}

// With signals held between the check and the sleep, none can slip in unseen.
void sys_poll_or_signal(Args args) {
  SignalsHeld held;
  pending[0] ? reply(args, -EINTR) : reply_poll(args, &held.before);
}

}  // namespace

const Calls descriptor_calls = {
    {"open", [](Args a) { reply_status(a, open(CString(a[0]), to_int(a[1]), to_int(a[2]))); }},
    {"close", [](Args a) { reply_status(a, close(to_int(a[0]))); }},
    {"read", sys_read},
    {"write", sys_write},
    {"readThrough", sys_read_through},
    {"lseek", sys_lseek},
    {"dup2", [](Args a) { reply_status(a, dup2(to_int(a[0]), to_int(a[1]))); }},
    {"fcntl", [](Args a) { reply_status(a, fcntl(to_int(a[0]), to_int(a[1]), to_int(a[2]))); }},
    {"pipe", sys_pipe},
    {"memfd", [](Args a) { reply_status(a, open_anonymous_file()); }},
    {"poll", [](Args a) { reply_poll(a, nullptr); }},
    {"pollOrSignal", sys_poll_or_signal},
    {"flock", [](Args a) { reply_status(a, flock(to_int(a[0]), to_int(a[1]))); }},
    {"fsync", [](Args a) { reply_status(a, fsync(to_int(a[0]))); }},
    {"ftruncate", [](Args a) { reply_status(a, ftruncate(to_int(a[0]), to_double(a[1]))); }},
    {"fchmod", [](Args a) { reply_status(a, fchmod(to_int(a[0]), to_int(a[1]))); }},
};
