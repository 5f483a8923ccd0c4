// A heap that grows spends most of its time in page faults, so it grows by huge pages.
#pragma once
#include <v8-platform.h>

v8::PageAllocator* with_huge_pages(v8::PageAllocator* ordinary);
