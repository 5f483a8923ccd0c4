#pragma once
#include "bridge.h"

// Operations on arrays, which src/lang/data/short-lists.ts describes.
extern const Calls list_calls;
