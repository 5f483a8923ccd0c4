// Clocks, digests, strings from bytes, and the formatting and mathematics that must agree with the C library's.
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <time.h>

#include <optional>

#include "bridge.h"
#include "compiler-thread.h"
#include "sandbox.h"
#include "snapshot.h"

// These are from Node's copy of OpenSSL.
extern "C" {
void OPENSSL_cpuid_setup();
int SHA256_Init(void* state);
int SHA256_Update(void* state, const void* bytes, size_t size);
int SHA256_Final(char* digest, void* state);
}

namespace {

double microseconds(clockid_t clock) {
  timespec time;
  clock_gettime(clock, &time);
  return time.tv_sec * 1e6 + time.tv_nsec / 1000;
}

void sys_sha256(Args args) {
  // The snapshot must not remember which instructions the build machine has.
  if (!snapshot::is_being_made()) OPENSSL_cpuid_setup();
  std::string bytes = to_bytes(args[0]), hex;
  uint64_t state[16];
  char digest[32];
  SHA256_Init(state);
  SHA256_Update(state, bytes.data(), bytes.size());
  SHA256_Final(digest, state);
  for (uint8_t byte : digest) hex += {"0123456789abcdef"[byte >> 4], "0123456789abcdef"[byte & 15]};
  reply(args, hex);
}

void sys_uname(Args args) {
  utsname names;
  uname(&names);
  // The snapshot must not hold the name of the machine that made it.
  reply(args, tuple(snapshot::is_being_made() ? "localhost" : names.nodename, names.machine));
}

// The C library looks at the system's zone file whenever it is asked to, so that is done once a second.
void choose_zone(const std::optional<std::string>& zone) {
  static std::optional<std::string> chosen;
  static time_t chosen_at;
  time_t now = time(nullptr);
  if (zone == chosen && now == chosen_at) return;
  chosen = zone;
  chosen_at = now;
  // Children get their environment from the shell, so this changes nothing for them.
  zone ? setenv("TZ", zone->c_str(), true) : unsetenv("TZ");
  tzset();
}

tm local_time(v8::Local<v8::Value> time, v8::Local<v8::Value> zone) {
  choose_zone(zone->IsString() ? std::optional(to_bytes(zone)) : std::nullopt);
  double wanted = to_double(time);
  time_t seconds = wanted > -0x1p63 && wanted < 0x1p63 ? wanted : 0;
  tm parts;
  if (!localtime_r(&seconds, &parts)) localtime_r(&(seconds = 0), &parts);
  return parts;
}

void sys_strftime(Args args) {
  tm parts = local_time(args[1], args[2]);
  // The leading space tells an empty result from one that does not fit.
  std::string format = " " + to_bytes(args[0]), text;
  for (size_t room = 256; room <= 1 << 24; room *= 16) {
    text.resize(room);
    if (size_t size = strftime(text.data(), room, format.c_str(), &parts))
      return reply(args, text.substr(1, size - 1));
  }
  reply(args, "");
}

void sys_strptime(Args args) {
  std::string text = to_bytes(args[0]), format = to_bytes(args[1]);
  // `%s` gives a local time.
  choose_zone("UTC0");
  // These stay out of range unless the format settles them.
  tm t{.tm_wday = 8, .tm_yday = 367};
  const char* end = strptime(text.c_str(), format.c_str(), &t);
  if (!end) return reply(args, -EINVAL);
  reply(args, tuple(end - text.c_str(), t.tm_year + 1900, t.tm_mon, t.tm_mday, t.tm_hour, t.tm_min,
                    t.tm_sec, t.tm_wday, t.tm_yday));
}

struct MathFunction {
  std::string_view name;
  double (*apply)(double x, double y, double z);
};

#define MATH(name, ...) {#name, [](double x, double y, double z) { return (void)y, (void)z, name(__VA_ARGS__); }}
constexpr MathFunction math_functions[] = {
    MATH(acos, x),  MATH(acosh, x),  MATH(asin, x),     MATH(asinh, x),        MATH(atan, x),
    MATH(atanh, x), MATH(cbrt, x),   MATH(cos, x),      MATH(cosh, x),         MATH(erf, x),
    MATH(erfc, x),  MATH(exp, x),    MATH(exp10, x),    MATH(exp2, x),         MATH(expm1, x),
    MATH(j0, x),    MATH(j1, x),     MATH(lgamma, x),   MATH(log, x),          MATH(log10, x),
    MATH(log1p, x), MATH(log2, x),   MATH(logb, x),     MATH(rint, x),         MATH(significand, x),
    MATH(sin, x),   MATH(sinh, x),   MATH(tan, x),      MATH(tanh, x),         MATH(tgamma, x),
    MATH(y0, x),    MATH(y1, x),     MATH(atan2, x, y), MATH(copysign, x, y),  MATH(fdim, x, y),
    MATH(fmax, x, y), MATH(fmin, x, y), MATH(hypot, x, y), MATH(nextafter, x, y), MATH(pow, x, y),
    MATH(remainder, x, y), MATH(scalb, x, y), MATH(jn, int(x), y), MATH(yn, int(x), y), MATH(fma, x, y, z),
};
#undef MATH

void sys_math(Args args) {
  std::string name = to_bytes(args[0]);
  for (const MathFunction& function : math_functions) {
    if (function.name == name)
      return reply(args, function.apply(to_double(args[1]), to_double(args[2]), to_double(args[3])));
  }
  expect(false, "a function of math.h");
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

void sys_map_bytes(Args args) {
  int16_t table[256];
  expect(args[0]->IsString() && args[1]->IsInt16Array(), "a string and a table");
  expect(args[1].As<v8::Int16Array>()->CopyContents(table, sizeof table) == sizeof table, "256 entries");
  std::string text = to_bytes(args[0]);
  char* kept = text.data();
#pragma GCC unroll 8
  for (uint8_t byte : text) {
    int mapped = table[byte];
    *kept = mapped;
    kept += mapped >= 0;
  }
  reply(args, std::string_view(text.data(), kept));
}

}  // namespace

const Calls library_calls = {
    {"now", [](Args a) { reply(a, microseconds(CLOCK_REALTIME)); }},
    {"monotonic", [](Args a) { reply(a, microseconds(CLOCK_MONOTONIC)); }},
    {"random", [](Args a) { reply(a, random_bits()); }},
    {"wakeOptimisers", [](Args) { wake_optimisers(); }},
    {"uname", sys_uname},
    {"strftime", sys_strftime},
    {"utcOffset", [](Args a) { reply(a, int(local_time(a[0], a[1]).tm_gmtoff)); }},
    {"strptime", sys_strptime},
    {"math", sys_math},
    {"formatFloat", sys_format_float},
    {"mapBytes", sys_map_bytes},
    {"sha256", sys_sha256},
    {"strerror", [](Args a) { reply(a, strerror(to_int(a[0]))); }},
    {"strsignal", [](Args a) { reply(a, strsignal(to_int(a[0]))); }},
};
