// Last words, for when JavaScript cannot speak.
#pragma once
#include <stdio.h>
#include <unistd.h>

[[noreturn]] inline void die(const char* what, const char* detail = "") {
  char line[4096];  // dprintf would call malloc, which may be what failed
  size_t length = snprintf(line, sizeof line, "oils-for-unix: %s%s\n", what, detail);
  if (write(STDERR_FILENO, line, length < sizeof line ? length : sizeof line - 1) < 0) _exit(2);
  _exit(2);
}

[[noreturn]] inline void out_of_memory() { die("out of memory"); }
