#include "heap.h"

#include <algorithm>
#include <utility>

#include "bridge.h"
#include "compiler-thread.h"
#include "heap-pages.h"
#include "internals.h"
#include "signals.h"

using namespace v8;

namespace {

constexpr size_t megabyte = 1 << 20;

// A heap that has grown by less than this fits any cgroup, so a short run never asks for the limit.
constexpr size_t least_growth = 4 * megabyte;

// A full collection walks the whole snapshot, so even a heap that keeps little may grow by this much.
constexpr size_t usual_growth = 160 * megabyte;

// The stack, the young space, the optimisers and the pages of the snapshot that a run writes to.
constexpr size_t other_memory = 24 * megabyte;

SAVED size_t saved_size, size_after_collection;

bool has_grown;

// Whether much of the young space outlived the last collection, as when a script gathers data.
bool is_keeping = true;
size_t size_before_scavenge, size_after_scavenge, young_before_scavenge;

// While all survivors go straight to the old space, the second half of the young space is never
// touched. Some of them die soon after, so that pays only until they could have filled that half.
size_t promoted_in_doubt;
bool has_second_half;

// While over half of the young space survives, copying it is most of a script's time. So the next few
// collections adopt its pages unseen, and the one after them looks whether that still pays. A small
// heap can afford more garbage, so there a quarter is enough.
constexpr size_t small_heap = 32 * megabyte;
constexpr int most_adoptions = 4;
int adoptions_granted, adoptions_left;
bool is_adopting;

bool promotes_all() { return is_keeping || promoted_in_doubt < young_before_scavenge; }

size_t heap_size() {
  HeapStatistics statistics;
  isolate->GetHeapStatistics(&statistics);
  return statistics.used_heap_size() + statistics.external_memory();
}

HeapSpaceStatistics young_space() {
  constexpr size_t new_space = 1;
  HeapSpaceStatistics young;
  isolate->GetHeapSpaceStatistics(&young, new_space);
  return young;
}

// V8 does not count what comes from the young space against its own limits, and knows nothing of this cgroup.
bool needs_full_collection(size_t size) {
  if (size < size_after_collection + least_growth) return false;
  size_t growth = size - size_after_collection, kept = std::max(size_after_collection, saved_size) - saved_size;
  if (growth > std::max(usual_growth, 2 * kept)) return true;
  static const uint64_t limit = uv_get_constrained_memory();
  if (limit == 0) return false;
  size_t taken = kept + other_memory;
  size_t spare = limit > taken ? limit - taken : 0;
  // Past the limit there must be swap, and collecting at every step would take quadratic time.
  return growth > std::max(spare / 3, taken / 8);
}

void collect_everything(Isolate*, void*) {
  if (needs_full_collection(heap_size()))
    isolate->RequestGarbageCollectionForTesting(Isolate::kFullGarbageCollection);
}

// V8 first doubles the half that is in use, and then makes the idle half as large.
void enlarge() {
  expect_young_pages(snapshot::huge_page);
  expect_idle_pages((std::exchange(has_second_half, true) ? 1 : 2) * snapshot::huge_page);
  enlarge_young_space();
  expect_young_pages(0);
}

// V8 would copy each survivor twice: within the young space, and then out of it.
void before_scavenge(Isolate*, GCType, GCCallbackFlags) {
  if (snapshot::is_being_made()) return;
  young_before_scavenge = young_space().space_used_size();
  size_before_scavenge = heap_size();
  if (!std::exchange(has_second_half, true)) expect_idle_pages(young_space().space_size());
  bool is_nearly_full = young_space().space_available_size() < young_before_scavenge / 4;
  is_adopting = adoptions_left > 0 && is_nearly_full && adopt_young_pages();
  if (!is_adopting && promotes_all()) age_young_space();
}

void after_adoption(size_t size) {
  adoptions_left--;
  size_after_scavenge = size;
  touch_in_background(map_pages_ahead());
}

void after_scavenge(size_t size) {
  size_t freed = size_before_scavenge - std::min(size, size_before_scavenge);
  is_keeping = freed < young_before_scavenge * 7 / 8;
  bool is_heap_small = size < saved_size + small_heap;
  bool would_adoption_pay = freed < young_before_scavenge * (is_heap_small ? 3 : 2) / 4;
  adoptions_granted = would_adoption_pay ? std::min(adoptions_granted + 2, most_adoptions) : 0;
  adoptions_left = adoptions_granted;
  if (is_keeping) touch_in_background(map_pages_ahead());
  // Large objects lie outside the young space, so only the growth of the whole heap counts them.
  size_t previous = std::exchange(size_after_scavenge, size);
  if (young_space().space_used_size() > 0) return;
  if (!is_keeping && previous > 0 && size > previous) promoted_in_doubt += size - previous;
  reuse_young_half();
}

void after_collection(Isolate*, GCType type, GCCallbackFlags) {
  if (snapshot::is_being_made()) return;
  resume_compiling();
  size_t size = heap_size();
  if (type == kGCTypeScavenge) is_adopting ? after_adoption(size) : after_scavenge(size);
  if (type == kGCTypeMarkSweepCompact) size_after_collection = size;
  else if (needs_full_collection(size)) isolate->RequestInterrupt(collect_everything, nullptr);
}

// Lends the shell some room in which to report the error and run its EXIT trap.
size_t on_heap_nearly_full(void*, size_t limit, size_t initial_limit) {
  constexpr int out_of_memory_flag = 32;
  pending[out_of_memory_flag] = pending[0] = 1;
  return std::max(limit, initial_limit + initial_limit / 4);
}

}  // namespace

void watch_heap() {
  isolate->AddGCPrologueCallback(before_scavenge, kGCTypeScavenge);
  isolate->AddNearHeapLimitCallback(on_heap_nearly_full, nullptr);
  isolate->AddGCEpilogueCallback(after_collection, GCType(kGCTypeScavenge | kGCTypeMarkSweepCompact));
}

void on_young_space_nearly_full() {
  // A hot loop would soon fill the larger space too.
  if (has_grown || are_optimisers_awake() || snapshot::is_being_made()) return;
  has_grown = true;
  // V8 is in the middle of an allocation.
  isolate->RequestInterrupt([](Isolate*, void*) { enlarge(); }, nullptr);
}

void make_room_for_children() {
  constexpr size_t wanted_room = megabyte / 2;
  if (snapshot::is_being_made() || young_space_room() >= wanted_room) return;
  if (std::exchange(has_grown, true)) isolate->RequestGarbageCollectionForTesting(Isolate::kMinorGarbageCollection);
  else enlarge();
}

// A collection asks for the idle half if there is none, and makes it the one in use.
void settle_young_space() {
  release_spare_pages();
  if (is_young_place_taken()) {
    isolate->RequestGarbageCollectionForTesting(Isolate::kMinorGarbageCollection);
    release_spare_pages();
  }
  expect_young_pages(snapshot::huge_page);
  isolate->RequestGarbageCollectionForTesting(Isolate::kMinorGarbageCollection);
  release_spare_pages();
}

void collect_all_garbage() {
  isolate->RequestGarbageCollectionForTesting(Isolate::kFullGarbageCollection);
  if (young_space().space_used_size() > 0) die("a full collection has left young objects");
}

void note_saved_heap() {
  saved_size = size_after_collection = heap_size();
}
