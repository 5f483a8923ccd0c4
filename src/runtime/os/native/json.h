#pragma once
#include "bridge.h"

// The writing of ordinary data as JSON, which src/lang/data/plain-json.ts describes.
extern const Calls json_calls;
