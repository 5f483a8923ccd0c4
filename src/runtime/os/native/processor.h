// What V8 learns about the machine as it starts, and so what a snapshot takes for granted.
#pragma once
#include <stdint.h>
#include <sys/auxv.h>
#include <unistd.h>

#ifdef __x86_64__
#include <sys/platform/x86.h>
#endif

struct Processor {
  uint64_t features;
  int page_size;

  static Processor running() {
#ifdef __x86_64__
    uint64_t features = 0;
    const int used[] = {x86_cpu_SSSE3, x86_cpu_SSE4_1, x86_cpu_SSE4_2, x86_cpu_POPCNT,
                        x86_cpu_AVX,   x86_cpu_AVX2,   x86_cpu_FMA,    x86_cpu_F16C,
                        x86_cpu_BMI1,  x86_cpu_BMI2,   x86_cpu_LZCNT,  x86_cpu_LAHF64_SAHF64};
    for (int feature : used) features = features << 1 | x86_cpu_active(feature);
#else
    uint64_t features = getauxval(AT_HWCAP);
#endif
    return {features, getpagesize()};
  }

  bool can_run(const Processor& maker) const {
    return page_size == maker.page_size && (maker.features & ~features) == 0;
  }
};
