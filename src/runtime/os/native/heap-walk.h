// What the warm-up does to V8's own objects, which the public API does not reach. This depends on
// the pinned version of V8, and runs only in the build.
#pragma once
#include "bridge.h"

// Keeps every hidden class alive for good. Optimised code and type feedback hold them weakly, so
// a full collection would otherwise discard what is known about each type that has no object left.
// Gives one object of each class that is new since the last call.
v8::Local<v8::Array> keep_hidden_classes();

// Forgets which closure each call has reached. The interpreter is made of closures that call each
// other, and code that counts on the one that the warm-up happened to use is soon abandoned.
void forget_closure_targets();

// Gives a closure of each function that has been called since `forget_calls`, unless an earlier
// call of this gave it. The closures are for `optimise_now`, and must never run.
v8::Local<v8::Array> newly_called_functions();
void forget_calls();

// Compiles the function with TurboFan, for all of its closures.
void optimise_now(v8::Local<v8::Value> function);
