// Finds the pointers to V8's objects by their bits alone, wherever they are in the snapshot's memory.
// A number or an instruction can look like a pointer, but not like one into an area whose addresses
// occurred nowhere before objects were put there.
#pragma once
#include <span>

// Gives an area of the snapshot's region that nothing seems to point into.
std::span<char> unmentioned_area();

// `new_place` is given all that looks like the address of an object, and says where that is now.
void redirect_pointers(char* (*new_place)(char* address));
