// Finds which addresses a process reads and writes, by protecting their pages. This is slow and cannot
// be undone, so it is for a child of the build.
#pragma once
#include <stddef.h>

// `note` is given each address that is touched, and says whether that was news. A page that keeps
// bringing no news is no longer watched, and accesses in a row to one page count as one.
void trace_accesses(bool (*note)(const char* address));

// Calls must come in the order of their addresses.
void watch_memory(char* start, size_t size);
