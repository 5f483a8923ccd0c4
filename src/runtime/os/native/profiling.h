// What a profile of the shell needs from V8. docs/performance.md says how to use each.
#pragma once

// Lists the address, size and name of each function's machine code, in the form that perf reads.
void write_code_map(const char* path);

// Has V8 write a line to this descriptor whenever it abandons optimised code, or makes more.
void log_bailouts_to(int fd);
