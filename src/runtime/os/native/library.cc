// Clocks, strings from bytes, and the formatting that must agree with the C library's.
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>

#include "bridge.h"
#include "compiler-thread.h"
#include "sandbox.h"

namespace {

double microseconds(clockid_t clock) {
  timespec time;
  clock_gettime(clock, &time);
  return time.tv_sec * 1e6 + time.tv_nsec / 1000;
}

void sys_uname(Args args) {
  utsname names;
  uname(&names);
  // The snapshot must not hold the name of the machine that made it.
  reply(args, tuple(snapshot::is_being_made() ? "localhost" : names.nodename, names.machine));
}

void sys_strftime(Args args) {
  // Children get their environment from the shell, so this changes nothing for them.
  args[2]->IsString() ? setenv("TZ", CString(args[2]), true) : unsetenv("TZ");
  tzset();
  double wanted = to_double(args[1]);
  time_t seconds = wanted > -0x1p63 && wanted < 0x1p63 ? wanted : 0;
  tm parts;
  if (!localtime_r(&seconds, &parts)) localtime_r(&(seconds = 0), &parts);

  // The leading space tells an empty result from one that does not fit.
  std::string format = " " + to_bytes(args[0]), text;
  for (size_t room = 256; room <= 1 << 24; room *= 16) {
    text.resize(room);
    if (size_t size = strftime(text.data(), room, format.c_str(), &parts))
      return reply(args, text.substr(1, size - 1));
  }
  reply(args, "");
}

bool is_float_format(const std::string& format) {
  size_t conversion = format.find_first_not_of("-+ #0'.123456789", 1);
  return format.starts_with('%') && conversion == format.size() - 1 &&
         strchr("eEfFgGaA", format.back());
}

void sys_format_float(Args args) {
  std::string format = to_bytes(args[0]), text = to_bytes(args[1]);
  expect(is_float_format(format), "one floating-point conversion");
  format.insert(format.size() - 1, "L");
  char *end, *formatted;
  long double number = strtold(text.c_str(), &end);
  if (asprintf(&formatted, format.c_str(), number) < 0) return reply(args, tuple("", end - text.data()));
  reply(args, tuple(formatted, end - text.data()));
  free(formatted);
}

void sys_text_of(Args args) {
  expect(args[0]->IsUint8Array(), "bytes");
  auto bytes = args[0].As<v8::Uint8Array>();
  size_t length = to_int(args[1]);
  expect(length <= bytes->Length(), "a length within the bytes");
  reply(args, std::string_view(static_cast<char*>(bytes->Buffer()->Data()) + bytes->ByteOffset(), length));
}

}  // namespace

const Calls library_calls = {
    {"now", [](Args a) { reply(a, microseconds(CLOCK_REALTIME)); }},
    {"monotonic", [](Args a) { reply(a, microseconds(CLOCK_MONOTONIC)); }},
    {"random", [](Args a) { reply(a, random_bits()); }},
    {"wakeOptimisers", [](Args) { wake_optimisers(); }},
    {"uname", sys_uname},
    {"strftime", sys_strftime},
    {"formatFloat", sys_format_float},
    {"textOf", sys_text_of},
    {"releaseWeakTargets", [](Args) { isolate->ClearKeptObjects(); }},
    {"strerror", [](Args a) { reply(a, strerror(to_int(a[0]))); }},
    {"strsignal", [](Args a) { reply(a, strsignal(to_int(a[0]))); }},
};
