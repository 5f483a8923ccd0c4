#include "heap-order.h"

#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <algorithm>
#include <tuple>

#include "access-trace.h"
#include "heap.h"
#include "internals.h"

namespace {

constexpr uint32_t never = UINT32_MAX;

struct Item : OldObject {
  uint32_t first_action = never, first_access = 0;
  char* destination = nullptr;
};

// The table is shared with the children. It lies outside the snapshot's region, so it is neither
// saved nor searched for pointers. Except during `place`, its items are in the order of their addresses.
struct Table {
  uint32_t action, accesses, count;
  Item storage[1 << 20];

  std::span<Item> items() { return {storage, count}; }

  Item* holding(const char* address) {
    auto after = std::ranges::upper_bound(items(), address, {}, &Item::start);
    if (after == items().begin() || address >= after[-1].start + after[-1].size) return nullptr;
    return &after[-1];
  }
}* table;

void sort_by_address() { std::ranges::sort(table->items(), {}, &Item::start); }

// An object that is in the table already keeps what is known of its use.
void list_live_objects() {
  static Item* end;
  Item* first = end = table->storage + table->count;
  for_each_old_object([](const OldObject& object) {
    if (end == std::end(table->storage)) die("the snapshot has too many objects");
    Item* known = table->holding(object.start);
    *end++ = known && known->start == object.start ? *known : Item{object};
  });
  table->count = std::copy(first, end, table->storage) - table->storage;
  sort_by_address();
}

// Says whether the access was news.
bool note_access(const char* address) {
  Item* item = table->holding(address);
  if (!item || item->first_action <= table->action) return false;
  item->first_action = table->action;
  item->first_access = table->accesses++;
  return true;
}

void trace_in_child(v8::Local<v8::Value> action) {
  pid_t child = fork();
  if (child == 0) {
    trace_accesses(note_access);
    for (Item& item : table->items()) watch_memory(item.start, item.size);
    _exit(action.As<v8::Function>()->Call(context(), action, 0, nullptr).IsEmpty());
  }
  int status = -1;
  waitpid(child, &status, 0);
  if (status != 0) die("a rehearsal failed while its use of the heap was traced");
}

// Gives each item a destination above `floor`, in the order in which the items stand.
void place(const char* floor) {
  std::span<char> room;
  OldSpace space = {};
  for (Item& item : table->items()) {
    if (item.space != space) room = {};
    space = item.space;
    while (room.size() < item.size) {
      std::span<char> more = reserve_in(space);
      if (more.data() < floor) continue;
      bool is_adjacent = more.data() == room.data() + room.size();
      room = is_adjacent ? std::span(room.data(), room.size() + more.size()) : more;
    }
    item.destination = room.data();
    room = room.subspan(item.size);
  }
  sort_by_address();
}

// Gives the distance that the object moves, if the word points to one.
ptrdiff_t shift_of(uint64_t pointer) {
  constexpr uint64_t strong_or_weak_tag = 3;
  auto start = reinterpret_cast<char*>(pointer & ~strong_or_weak_tag);
  if (start < table->items().front().start || start > table->items().back().start) return 0;
  Item* item = table->holding(start);
  return item && item->start == start ? item->destination - start : 0;
}

// The table through which functions are called has a pointer to code above a count of parameters.
uint64_t moved(uint64_t word) {
  constexpr int count_bits = 16;
  if (ptrdiff_t shift = word & v8::internal::kHeapObjectTag ? shift_of(word) : 0) return word + shift;
  return uint16_t(word) == 0 ? word : word + (shift_of(word >> count_bits) << count_bits);
}

// Nothing but a pointer has the 64 bits of an object's tagged address, so types do not matter.
void update_pointers(std::span<char> memory, bool is_code) {
  size_t step = is_code ? 1 : sizeof(uint64_t);
  for (size_t at = 0; at + sizeof(uint64_t) <= memory.size(); at += step) {
    uint64_t word;
    memcpy(&word, &memory[at], sizeof word);
    uint64_t now = !is_code ? moved(word) : word & v8::internal::kHeapObjectTag ? word + shift_of(word) : word;
    if (now != word) memcpy(&memory[at], &now, sizeof now);
  }
}

// The originals become garbage. The collection frees their pages, and puts V8's accounts right.
void move_objects(const char* floor) {
  place(floor);
  for (Item& item : table->items()) memcpy(item.destination, item.start, item.size);
  snapshot::for_each_mapping(update_pointers);
  for (Item& item : table->items()) item.start = item.destination;
  sort_by_address();
  collect_all_garbage();
  release_spare_pages();
}

}  // namespace

void order_heap(v8::Local<v8::Array> actions) {
  void* memory = mmap(nullptr, sizeof(Table), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) out_of_memory();
  table = static_cast<Table*>(memory);
  collect_all_garbage();
  settle_young_space();  // Its pages would leave gaps among the others.

  // A busy object hides its neighbours from the trace, until the first round has parted them. That
  // round moves everything to higher addresses, and the second back into the gap.
  for (int round = 0; round < 2; round++) {
    list_live_objects();
    for (table->action = 0; table->action < actions->Length(); table->action++)
      trace_in_child(actions->Get(context(), table->action).ToLocalChecked());
    const char* floor = round == 0 ? table->items().back().start : nullptr;
    std::ranges::sort(table->items(), {}, [](const Item& item) {
      return std::tuple(item.space, item.first_action, item.first_access, item.type, item.start);
    });
    move_objects(floor);
  }
  munmap(table, sizeof(Table));
}
