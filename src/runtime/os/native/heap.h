// When V8 collects the whole heap, and what happens when the heap is full.
#pragma once

// Call this once, on a new isolate.
void watch_heap();

// Takes what is in the heap now as the part that the executable brings, which costs no memory.
void note_saved_heap();
