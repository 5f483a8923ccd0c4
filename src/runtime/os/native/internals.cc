#include "internals.h"

#include <algorithm>
#include <bit>
#include <unordered_set>

#include "raw-values.h"

using raw::page_mask;
using v8::internal::Address;
using v8::internal::Internals;

// build/relink.ts finds these in Node's table of symbols.
extern "C" {
extern const int v8dbg_type_Map__MAP_TYPE, v8dbg_type_FeedbackVector__FEEDBACK_VECTOR_TYPE,
    v8dbg_type_FeedbackCell__FEEDBACK_CELL_TYPE, v8dbg_type_Hole__HOLE_TYPE;
void start_walk(void* walk, Address heap, int filter) asm(
    "_ZN2v88internal18HeapObjectIteratorC1EPNS0_4HeapENS1_20HeapObjectsFilteringE");
Address next_object(void* walk) asm("_ZN2v88internal18HeapObjectIterator4NextEv");
void end_walk(void* walk) asm("_ZN2v88internal18HeapObjectIteratorD1Ev");
int size_of(const Address* object, Address map) asm("_ZNK2v88internal10HeapObject11SizeFromMapENS0_6TaggedINS0_3MapEEE");
Address new_closure(int count, Address* last_argument, v8::Isolate*) asm("_ZN2v88internal18Runtime_NewClosureEiPmPNS0_7IsolateE");
Address optimise(int count, Address* last_argument, v8::Isolate*) asm(
    "_ZN2v88internal29Runtime_OptimizeTurbofanEagerEiPmPNS0_7IsolateE");
void deoptimise_all(v8::Isolate*) asm("_ZN2v88internal11Deoptimizer13DeoptimizeAllEPNS0_7IsolateE");
void expand_new_space(Address heap) asm("_ZN2v88internal4Heap18ExpandNewSpaceSizeEv");
void reduce_new_space(Address heap) asm("_ZN2v88internal4Heap18ReduceNewSpaceSizeEv");
void release_pooled_pages(Address allocator) asm("_ZN2v88internal15MemoryAllocator30ReleasePooledChunksImmediatelyEv");
void set_age_mark(Address space) asm("_ZN2v88internal17SemiSpaceNewSpace34SetAgeMarkAndBelowAgeMarkPageFlagsEv");
size_t room_in(Address space) asm("_ZNK2v88internal17SemiSpaceNewSpace9AvailableEv");
void before_flip(Address space) asm("_ZN2v88internal17SemiSpaceNewSpace25GarbageCollectionPrologueEv");
void flip_halves(Address space) asm("_ZN2v88internal17SemiSpaceNewSpace16EvacuatePrologueEv");
void after_flip(Address space) asm("_ZN2v88internal17SemiSpaceNewSpace25GarbageCollectionEpilogueEv");
void stop_other_thread(Address* scope, Address heap) asm("_ZN2v88internal21IsolateSafepointScopeC1EPNS0_4HeapE");
void resume_other_thread(Address* scope) asm("_ZN2v88internal21IsolateSafepointScopeD1Ev");
void end_allocation(Address heap) asm("_ZN2v88internal4Heap35FreeMainThreadLinearAllocationAreasEv");
void fill_current_page(Address space) asm("_ZN2v88internal17SemiSpaceNewSpace25FillCurrentPageForTestingEv");
bool go_to_next_page(Address space) asm("_ZN2v88internal17SemiSpaceNewSpace12AddFreshPageEv");
Address first_page(Address space) asm("_ZN2v88internal17SemiSpaceNewSpace10first_pageEv");
void remove_page(Address space, Address page) asm("_ZN2v88internal17SemiSpaceNewSpace10RemovePageEPNS0_12PageMetadataE");
void make_page_old(Address page) asm("_ZN2v88internal12PageMetadata15ConvertNewToOldEPS1_");
Address first_large_page(Address space) asm("_ZN2v88internal16LargeObjectSpace10first_pageEv");
void flip_large_pages(Address space) asm("_ZN2v88internal19NewLargeObjectSpace4FlipEv");
void make_large_page_old(Address old_space, Address page) asm(
    "_ZN2v88internal19OldLargeObjectSpace21PromoteNewLargeObjectEPNS0_17LargePageMetadataE");
bool is_in_space(Address heap, Address object, OldSpace) asm(
    "_ZNK2v88internal4Heap7InSpaceENS0_6TaggedINS0_10HeapObjectEEENS0_15AllocationSpaceE");
const Address* new_filler(v8::Isolate*, int size, int alignment, uint8_t kind, int origin) asm(
    "_ZN2v88internal7Factory15NewFillerObjectEiNS0_19AllocationAlignmentENS0_14AllocationTypeENS0_16AllocationOriginE");
const Address* megamorphic_symbol(v8::Isolate*) asm("_ZN2v88internal11FactoryBaseINS0_7FactoryEE18megamorphic_symbolEv");
}

namespace {

constexpr int page_header_size = 64, page_metadata_offset = 8, metadata_heap_offset = 64, heap_young_space_offset = 216;
constexpr int heap_allocator_offset = 1920, heap_old_large_offset = 248, heap_young_large_offset = 264;
constexpr int heap_buffers_offset = 1912, first_young_buffer_offset = 16, next_page_offset = 264;
constexpr int vector_length_offset = 8, vector_calls_offset = 12;

Address word_at(Address address) { return *reinterpret_cast<Address*>(address); }

// A collection can start where there is no context, so this keeps what the warm-up found.
SAVED Address heap_offset;

// The page of any object leads to the heap, which is a member of the isolate.
Address heap() {
  if (heap_offset != 0) return reinterpret_cast<Address>(isolate) + heap_offset;
  Address object = v8::internal::ValueHelper::ValueAsAddress(*context());
  Address found = word_at(word_at((object & ~page_mask) + page_metadata_offset) + metadata_heap_offset);
  heap_offset = found - reinterpret_cast<Address>(isolate);
  if (heap_offset > 1 << 18) die("V8's pages have another layout");
  return found;
}

Address young_space() { return word_at(heap() + heap_young_space_offset); }

// This includes the dead objects that have not been collected yet.
void for_each_object(auto visit) {
  Address walk[32];
  start_walk(walk, heap(), 0);
  while (Address object = next_object(walk)) visit(object);
  end_walk(walk);
}

std::vector<Address> objects_of_type(int type) {
  std::vector<Address> found;
  for_each_object([&](Address object) {
    if (Internals::GetInstanceType(object) == type) found.push_back(object);
  });
  return found;
}

Address* keep(Address object) {
  return v8::api_internal::GlobalizeReference(reinterpret_cast<v8::internal::Isolate*>(isolate), object);
}

std::span<Address> words_of(Address object) {
  auto start = reinterpret_cast<Address*>(object - v8::internal::kHeapObjectTag);
  return {start, size_of(&object, Internals::LoadMap(object)) / sizeof(Address)};
}

std::span<Address> slots_of(Address vector) {
  return words_of(vector).last(Internals::ReadRawField<int>(vector, vector_length_offset));
}

void drop(std::vector<Address*>& handles) {
  for (Address* handle : handles) v8::api_internal::DisposeGlobal(handle);
  handles.clear();
}

std::vector<Address*> reported, optimised;

// Each function that has run has a vector of type feedback.
std::vector<Address> feedback_vectors() { return objects_of_type(v8dbg_type_FeedbackVector__FEEDBACK_VECTOR_TYPE); }

int& calls_in(Address vector) {
  return *reinterpret_cast<int*>(vector - v8::internal::kHeapObjectTag + vector_calls_offset);
}

v8::Local<v8::Value> to_local(Address object) {
  return v8::Local<v8::Value>::New(isolate, std::bit_cast<v8::Local<v8::Value>>(&object));
}

// The closures that were called may be gone, but all those of one function share their code.
v8::Local<v8::Value> closure_for(Address vector) {
  Address* slots = slots_of(vector).data();
  Address cell_and_function[] = {slots[-1], slots[-3]};
  if (Internals::GetInstanceType(slots[-1]) != v8dbg_type_FeedbackCell__FEEDBACK_CELL_TYPE)
    die("V8's feedback has another layout");
  return to_local(new_closure(2, &cell_and_function[1], isolate));
}

// V8 makes an object literal by copying a template, whose holes JavaScript must never see.
bool is_template(Address object) {
  return std::ranges::any_of(words_of(object), [](Address word) {
    return Internals::HasHeapObjectTag(word) && Internals::GetInstanceType(word) == v8dbg_type_Hole__HOLE_TYPE;
  });
}

// All the closures of one function expression share a feedback cell.
bool is_closure_target(Address feedback) {
  using namespace v8::internal;
  bool is_weak = (feedback & kHeapObjectTagMask) == kWeakHeapObjectTag;
  bool is_cleared = uint32_t(feedback) == kWeakHeapObjectTag;
  Address object = feedback - kWeakHeapObjectTag + kHeapObjectTag;
  return is_weak && !is_cleared && Internals::GetInstanceType(object) == v8dbg_type_FeedbackCell__FEEDBACK_CELL_TYPE;
}

}  // namespace

void enlarge_young_space() {
  v8::HandleScope handles(isolate);
  expand_new_space(heap());
}

void for_each_old_object(void (*visit)(const OldObject&)) {
  for_each_object([&](Address object) {
    auto words = words_of(object);
    for (OldSpace space : {OldSpace::plain, OldSpace::trusted})
      if (is_in_space(heap(), object, space))
        visit({reinterpret_cast<char*>(words.data()), words.size_bytes(), Internals::GetInstanceType(object), space});
  });
}

std::span<char> reserve_in(OldSpace space) {
  constexpr int half_a_page = (page_mask + 1 - page_header_size) / 2;
  constexpr uint8_t plain_kind = 1, trusted_kind = 8;
  v8::HandleScope handles(isolate);
  Address block = *new_filler(isolate, half_a_page, 0, space == OldSpace::plain ? plain_kind : trusted_kind, 0);
  if (!is_in_space(heap(), block, space)) die("V8's spaces have other numbers");
  return {reinterpret_cast<char*>(block - v8::internal::kHeapObjectTag), half_a_page};
}

void release_spare_pages() {
  v8::HandleScope handles(isolate);
  Address allocator = word_at(heap() + heap_allocator_offset);
  if (word_at(allocator) != reinterpret_cast<Address>(isolate)) die("V8's heap has another layout");
  reduce_new_space(heap());
  release_pooled_pages(allocator);
}

size_t young_space_room() { return room_in(young_space()); }

void age_young_space() {
  if (heap_offset != 0) set_age_mark(young_space());
}

bool adopt_young_pages() {
  if (heap_offset == 0 || word_at(word_at(heap() + heap_buffers_offset) + first_young_buffer_offset) != 0) return false;
  Address safepoint, space = young_space();
  stop_other_thread(&safepoint, heap());
  end_allocation(heap());
  // An old page must be objects and fillers from end to end.
  do fill_current_page(space);
  while (go_to_next_page(space));
  Address next = first_page(space);
  before_flip(space);
  flip_halves(space);
  while (Address page = next) {
    next = word_at(page + next_page_offset);
    remove_page(space, page);
    make_page_old(page);
  }
  after_flip(space);
  // Nothing records that those pages point to a young large object, so it cannot stay young.
  Address large = word_at(heap() + heap_young_large_offset);
  flip_large_pages(large);
  while (Address page = first_large_page(large)) make_large_page_old(word_at(heap() + heap_old_large_offset), page);
  resume_other_thread(&safepoint);
  return true;
}

void reuse_young_half() {
  if (heap_offset == 0) return;
  for (auto step : {before_flip, flip_halves, after_flip}) step(young_space());
}

v8::Local<v8::Array> keep_hidden_classes() {
  static std::vector<Address*> kept;
  std::unordered_set<Address> known;
  for (Address* handle : kept) known.insert(*handle);
  for (Address map : objects_of_type(v8dbg_type_Map__MAP_TYPE))
    if (!known.contains(map)) kept.push_back(keep(map));

  v8::LocalVector<v8::Value> samples(isolate);
  for (Address object : objects_of_type(Internals::kJSObjectType)) {
    Address map = Internals::LoadMap(object);
    if (!known.contains(map) && !is_template(object) && known.insert(map).second) samples.push_back(to_local(object));
  }
  return to_js(samples);
}

void forget_closure_targets() {
  for (Address vector : feedback_vectors())
    for (Address& slot : slots_of(vector))
      if (is_closure_target(slot)) slot = *megamorphic_symbol(isolate);
}

v8::Local<v8::Array> newly_called_functions() {
  std::unordered_set<Address> known;
  for (Address* handle : reported) known.insert(*handle);
  size_t first = reported.size();
  for (Address vector : feedback_vectors())
    if (calls_in(vector) > 0 && !known.contains(vector)) reported.push_back(keep(vector));

  v8::LocalVector<v8::Value> functions(isolate);
  for (Address* vector : std::span(reported).subspan(first)) functions.push_back(closure_for(*vector));
  return to_js(functions);
}

void forget_calls() {
  drop(reported);
  for (Address vector : feedback_vectors()) calls_in(vector) = 0;
}

void optimise_now(v8::Local<v8::Value> function) {
  // V8 discards the code when the closure that it was compiled for dies.
  optimise(1, optimised.emplace_back(keep(*std::bit_cast<Address*>(function))), isolate);
}

void discard_optimised_code() {
  deoptimise_all(isolate);
  drop(optimised);
}
