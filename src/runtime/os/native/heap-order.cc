#include "heap-order.h"

#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <algorithm>
#include <tuple>

#include "access-trace.h"
#include "heap.h"
#include "internals.h"
#include "pointer-search.h"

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

  Item* starting_at(const char* address) {
    Item* item = holding(address);
    return item && item->start == address ? item : nullptr;
  }

  void sort_by_address() { std::ranges::sort(items(), {}, &Item::start); }
}* table;

// Where the objects that are to be moved lie now.
std::span<char> area;

// An object that is in the table already keeps what is known of its use.
void list_live_objects() {
  static Item* end;
  Item* first = end = table->storage + table->count;
  for_each_old_object([](const OldObject& object) {
    if (!snapshot::holds(area, object.start)) return;
    if (end == std::end(table->storage)) die("the snapshot has too many objects");
    Item* known = table->starting_at(object.start);
    *end++ = known ? *known : Item{object};
  });
  table->count = std::copy(first, end, table->storage) - table->storage;
  table->sort_by_address();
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

// Gives each item a destination. Unused ones go by type, since scripts never touch most types at all.
void place(std::span<char> target) {
  std::ranges::sort(table->items(), {}, [](const Item& item) {
    return std::tuple(item.space, item.first_action, item.first_access, item.type, item.start);
  });
  snapshot::map_from(target.data());
  std::span<char> room;
  OldSpace space = {};
  for (Item& item : table->items()) {
    if (item.space != space) room = {};
    space = item.space;
    while (room.size() < item.size) {
      std::span<char> more = reserve_in(space);
      if (!snapshot::holds(target, more.data())) continue;
      bool is_adjacent = more.data() == room.data() + room.size();
      room = is_adjacent ? std::span(room.data(), room.size() + more.size()) : more;
    }
    item.destination = room.data();
    room = room.subspan(item.size);
  }
  table->sort_by_address();
}

// The originals become garbage. The collection frees their pages, and puts V8's accounts right.
void move_objects(std::span<char> target) {
  place(target);
  for (Item& item : table->items()) memcpy(item.destination, item.start, item.size);
  redirect_pointers([](char* address) {
    Item* item = snapshot::holds(area, address) ? table->starting_at(address) : nullptr;
    return item ? item->destination : address;
  });
  for (Item& item : table->items()) item.start = item.destination;
  table->sort_by_address();
  collect_all_garbage();
  release_spare_pages();
  for_each_old_object([](const OldObject& object) {
    if (snapshot::holds(area, object.start)) die("an object was still in use after it had been moved");
  });
  area = target;
}

// V8's own collector makes the first move, since no search could tell pointers from look-alikes yet.
void evacuate_to(std::span<char> target) {
  snapshot::map_from(target.data());
  v8::V8::SetFlagsFromString("--compact --compact-on-every-full-gc");
  collect_all_garbage();
  v8::V8::SetFlagsFromString("--no-compact --no-compact-on-every-full-gc");
  settle_young_space();  // Its pages would leave gaps among the others.
  area = target;
}

}  // namespace

void order_heap(v8::Local<v8::Array> actions) {
  void* memory = mmap(nullptr, sizeof(Table), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) out_of_memory();
  table = static_cast<Table*>(memory);
  release_spare_pages();
  evacuate_to(unmentioned_area());

  // A busy object hides its neighbours from the trace, until the first round has parted them.
  for (bool is_last : {false, true}) {
    list_live_objects();
    for (table->action = 0; table->action < actions->Length(); table->action++)
      trace_in_child(actions->Get(context(), table->action).ToLocalChecked());
    move_objects(is_last ? snapshot::home_space() : unmentioned_area());
  }
  // V8 keeps one empty page of each space, until it compacts.
  v8::V8::SetFlagsFromString("--compact");
  collect_all_garbage();
  release_spare_pages();
  munmap(table, sizeof(Table));
}
