#pragma once
#include "bridge.h"

// Operations on strings, which src/lang/text/primitives.ts describes.
extern const Calls text_calls;

// The memory that `stage` fills and `unstage` reads.
v8::Local<v8::SharedArrayBuffer> share_stage();
