// Where the pages of V8's heap come from. The first touch of 2 MB costs about twenty times less as
// one huge page than as 512 small ones, and a fork copies it as one entry. So the heap grows in
// huge pages, where the kernel allows them.
#pragma once
#include <v8-platform.h>

#include <span>

// Serves the ordinary pages of the heap, and passes other requests on.
v8::PageAllocator* make_page_allocator(v8::PageAllocator* others);

// Says that V8's next requests are for the young space. While the snapshot is being made, those
// pages go into `snapshot::young_space`, if they fit.
void expect_young_pages(size_t bytes);

// Says that V8's next requests are for pages of which it may only ever touch the first bytes.
void expect_idle_pages(size_t bytes);

// While the snapshot is being made: whether V8 holds any page of `snapshot::young_space`.
bool is_young_place_taken();

// Maps the huge pages that a growing heap will take next, and gives those that are new.
std::span<char> map_pages_ahead();
