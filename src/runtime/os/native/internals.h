// What the public API of V8 does not reach. This depends on the pinned version.
#pragma once
#include "bridge.h"

// Grows the young space by --semi-space-growth-factor, without collecting it.
void enlarge_young_space();

// Unlike V8's statistics, this leaves the block in use alone, which would cost a child a dozen page faults.
size_t young_space_room();

// Makes the collection that is about to start move all that it keeps to the old space.
void age_young_space();

// Before a collection starts, makes every young object old where it lies, whether it is alive or not.
// The collection then has nothing to trace or copy, and the young space goes on in new pages. Gives false,
// with nothing changed, after a start from source, or if there is a young ArrayBuffer: a collection
// frees any that it has not traced.
bool adopt_young_pages();

// After a collection that has left the young space empty, goes on in the half that was just in use.
void reuse_young_half();

// The rest is for the warm-up.

// The two spaces of long-lived objects, by V8's numbers. The trusted one has what describes code.
enum class OldSpace { plain = 2, trusted = 5 };

struct OldObject {
  char* start;
  size_t size;
  int type;
  OldSpace space;
};

// This leaves out machine code, and objects so large that they have pages of their own.
void for_each_old_object(void (*visit)(const OldObject&));

// Allocates as large a block as the space allows. It is free again after the next full collection.
std::span<char> reserve_in(OldSpace space);

// Frees the idle half of the young space, and the pages that V8 keeps for reuse.
void release_spare_pages();

// Keeps every hidden class alive for good. Optimised code and type feedback hold them weakly, so
// a full collection would otherwise discard what is known about each type that has no object left.
// Gives one object of each class that is new since the last call.
v8::Local<v8::Array> keep_hidden_classes();

// Forgets which closure each call has reached. The interpreter is made of closures that call each
// other, and code that counts on the one that the warm-up happened to use is soon abandoned.
void forget_closure_targets();

// Gives a closure of each function that has been called without optimised code since
// `forget_calls`, each only once. The closures are for `optimise_now`, and must never run.
v8::Local<v8::Array> newly_called_functions();
void forget_calls();

// Compiles the function with TurboFan, for all of its closures.
void optimise_now(v8::Local<v8::Value> function);

// Sends every function back to its bytecode.
void discard_optimised_code();
