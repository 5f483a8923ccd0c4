#include "automata.h"

#include <algorithm>

#include "raw-values.h"

using namespace v8;

namespace {

// These are the places that ere-tables.ts names.
enum Header { learnt_entry, learnt_length, byte_columns, char_columns = byte_columns + 256 };
enum MoveField { move_to, move_flags, move_match, move_descents };
enum MoveFlag { fresh = 1, repeatable = 2 };
enum DescentField { descent_parent, descent_count, descent_saves };
constexpr int unknown = 0, dead = 0, text_end = 1, new_path = -1;

struct Mark {
  int at, move;
};

// No walk starts while another is under way.
std::vector<Mark> trail;

// Gives the first of the new marks.
[[gnu::noinline]] Mark* lengthen_trail() {
  size_t used = trail.size();
  trail.resize(2 * used + 256);
  return trail.data() + used;
}

class Walk {
 public:
  enum Outcome { matched, failed, declined };

  // The arguments start with the tables, the function that extends them, and the text.
  explicit Walk(Args args) : learn(args[1]), subject(args[2]) { look(args[0]); }

  std::string_view text() const { return {reinterpret_cast<const char*>(bytes), size_t(length)}; }
  int match_end() const { return trail[last_match].at; }

  // With `takes_any` it stops at the first match, and leaves no trail.
  Outcome run(int at, int state, bool takes_any) {
    if (!bytes || at < 0 || at > length) return declined;
    Mark* mark = trail.empty() ? lengthen_trail() : trail.data();
    int match = -1;
    while (state != dead) {
      int entry = skim(at, state), step = 1;
      if (entry == unknown) {
        // The loop's own variables stay in registers only if nothing takes their addresses.
        Step learnt = look_up_slowly(at, state);
        if (learnt.length == 0) return declined;
        entry = learnt.entry;
        step = learnt.length;
      }
      if (entry >= 0) {
        state = entry;
      } else {
        const int* move = tables - entry;
        int flags = move[move_flags];
        if (flags & repeatable && step == 1) at = end_of_repeats(at + 1, state, entry) - 1;
        if (flags & fresh && match < 0) mark = trail.data();
        if (move[move_match]) match = mark - trail.data();
        if (takes_any && match >= 0) break;
        if (!takes_any) *mark++ = {at, -entry};
        if (mark == std::to_address(trail.end())) mark = lengthen_trail();
        state = move[move_to];
      }
      at += step;
    }
    last_match = match;
    return match < 0 ? failed : matched;
  }

  // Gives the start of the match. `save` gets the slots of its groups, and the latest of each first.
  int trace_back(auto save) const {
    const Mark* mark = &trail[last_match];
    for (const int* descent = tables + tables[mark->move + move_match];;) {
      for (int i = 0; i < descent[descent_count]; i++) save(descent[descent_saves + i], mark->at);
      if (descent[descent_parent] == new_path) return mark->at;
      mark--;
      descent = tables + tables[mark->move + move_descents + descent[descent_parent]];
    }
  }

 private:
  // The text and the tables may move whenever JavaScript has run.
  void look(Local<Value> present_tables) {
    bytes = reinterpret_cast<const uint8_t*>(raw::flat_bytes(subject));
    length = raw::String{raw::address_of(subject)}.length();
    tables = reinterpret_cast<const int*>(raw::bytes_of(present_tables).data());
  }

  // Passes the bytes that have this entry.
  [[gnu::always_inline]] int end_of_repeats(int at, int state, int entry) const {
    // The processor can guess that the entry stays, and so need not wait for each look-up.
    const int *row = tables + state, *columns = tables + byte_columns;
    ptrdiff_t next = at;
    while (next < length && row[columns[bytes[next]]] == entry) next++;
    return next;
  }

  // Passes the bytes that only change the state, and gives the entry for what follows them.
  [[gnu::always_inline]] int skim(int& at, int& state) const {
    for (; at < length; at++) {
      int entry = tables[state + tables[byte_columns + bytes[at]]];
      if (entry <= 0) return entry;
      if (entry == state) at = end_of_repeats(at + 1, state, state) - 1;
      state = entry;
    }
    return tables[state + text_end];
  }

  // The entry for a character, and how many bytes that has. The length is 0 if the walk must give up.
  struct Step {
    int entry, length;
  };

  [[gnu::noinline]] Step look_up_slowly(int at, int state) {
    int step = at == length || bytes[at] < 0xc0 ? 1 : bytes[at] < 0xe0 ? 2 : bytes[at] < 0xf0 ? 3 : 4;
    if (step > 1 && at + step <= length) {
      uint32_t key = 0;
      for (int i = 0; i < step; i++) key = key << 8 | bytes[at + i];
      const int* known = tables + char_columns + 2 * (key * 0x9e3779b1 >> 24);
      if (uint32_t(known[0]) == key && tables[state + known[1]] != unknown) return {tables[state + known[1]], step};
    }
    HandleScope handles(isolate);
    Local<Value> given[] = {subject, to_js(at), to_js(state)}, extended;
    if (!learn.As<Function>()->Call(context(), learn, 3, given).ToLocal(&extended) || extended->IsNull()) return {};
    look(extended);
    return {tables[learnt_entry], bytes ? tables[learnt_length] : 0};
  }

  Local<Value> learn, subject;
  const uint8_t* bytes;
  const int* tables;
  int length, last_match;
};

void test_match(Args args) {
  Walk walk(args);
  Walk::Outcome outcome = walk.run(0, to_int(args[3]), true);
  if (outcome != Walk::declined) args.GetReturnValue().Set(outcome == Walk::matched);
}

void find_match(Args args) {
  Walk walk(args);
  Walk::Outcome outcome = walk.run(to_int(args[4]), to_int(args[3]), false);
  if (outcome == Walk::failed) args.GetReturnValue().SetNull();
  if (outcome != Walk::matched) return;
  constexpr raw::Address unset = raw::Internals::IntegralToSmi(-1);
  static std::vector<raw::Address> slots;
  slots.assign(std::max(to_int(args[5]), 2), unset);
  auto save = [](int slot, int at) {
    if (slots[slot] == unset) slots[slot] = raw::Internals::IntegralToSmi(at);
  };
  save(1, walk.match_end());
  save(0, walk.trace_back(save));
  if (raw::Address array = raw::new_array(slots)) return raw::reply(args, array);
  LocalVector<Value> items(isolate);
  for (raw::Address slot : slots) items.push_back(to_js(raw::Internals::SmiValue(slot)));
  reply(args, to_js(items));
}

void replace_matches(Args args) {
  constexpr size_t longest = 1 << 16;
  static std::string result;
  result.clear();
  Walk walk(args);
  int from = 0, state = to_int(args[3]);
  for (Walk::Outcome outcome; (outcome = walk.run(from, state, false)) != Walk::failed; from = walk.match_end()) {
    if (outcome == Walk::declined) return;
    raw::String replacement = raw::string_in(args[4]);
    int start = walk.trace_back([](int, int) {});
    if (start == walk.match_end() || result.size() + start - from + replacement.length() > longest) return;
    result += walk.text().substr(from, start - from);
    result.resize(result.size() + replacement.length());
    if (!replacement.gather(&*result.end() - replacement.length())) return;
  }
  if (from == 0) args.GetReturnValue().SetNonEmpty(args[2]);
  else if (walk.text().size() - from <= longest) raw::reply_text(args, result += walk.text().substr(from));
}

void find_spans(Args args) {
  constexpr size_t most = 256;
  raw::Address spans[most];
  size_t count = 0;
  Walk walk(args);
  int state = to_int(args[3]);
  for (int from = 0; from < int(walk.text().size()); from = walk.match_end()) {
    Walk::Outcome outcome = walk.run(from, state, false);
    if (outcome == Walk::failed) break;
    if (outcome == Walk::declined || count == most) return;
    int start = walk.trace_back([](int, int) {});
    if (start == walk.match_end()) return;
    for (int at : {start, walk.match_end()}) spans[count++] = raw::Internals::IntegralToSmi(at);
  }
  if (raw::Address array = raw::new_array({spans, count})) raw::reply(args, array);
}

}  // namespace

const Calls automaton_calls = {
    {"findMatch", find_match},
    {"findSpans", find_spans},
    {"replaceMatches", replace_matches},
    {"testMatch", test_match},
};
