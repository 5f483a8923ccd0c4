// Last words, for when JavaScript cannot speak.
#pragma once
#include <stdio.h>
#include <unistd.h>

[[noreturn]] inline void die(const char* what, const char* detail = "") {
  dprintf(STDERR_FILENO, "oils-for-unix: %s%s\n", what, detail);
  _exit(2);
}

[[noreturn]] inline void out_of_memory() { die("out of memory"); }
