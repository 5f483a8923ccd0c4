#pragma once
#include "bridge.h"

// Searches the table that src/lang/data/key-table.ts describes.
void find_key(Args args);
