// Ways around what an old kernel lacks, or what a sandbox forbids.
#pragma once
#include <stddef.h>
#include <stdint.h>

// Hardened services (systemd's MemoryDenyWriteExecute, SELinux) forbid memory that a JIT could use.
bool jit_allowed();

// Fills the buffer from the kernel's generator, and says whether it could.
bool fill_random(void* buffer, size_t size);

// Gives bits from the kernel's generator, or failing that from the clock.
uint32_t random_bits();

// Opens a close-on-exec file that has no name, or gives -1.
int open_anonymous_file();
