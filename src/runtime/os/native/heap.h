// When V8 collects the whole heap, and what happens when the heap is full.
#pragma once
#include <stdint.h>

// From Node's copy of libuv. Gives the memory limit of this process's cgroup, or 0.
extern "C" uint64_t uv_get_constrained_memory();

// Call this once, on a new isolate.
void watch_heap();

// The first collection costs far more than a larger young space, which most scripts never fill.
void on_young_space_nearly_full();

// If the young space were nearly full at a fork, each child would have to enlarge or collect it.
void make_room_for_children();

// Moves the empty young space into `snapshot::young_space`. It has no second half until it is collected.
void settle_young_space();

// Afterwards every object is in an old space.
void collect_all_garbage();

// Takes what is in the heap now as the part that the executable brings, which costs no memory.
void note_saved_heap();
