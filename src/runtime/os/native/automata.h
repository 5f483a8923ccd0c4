#pragma once
#include "bridge.h"

// Walks the tables of a regular expression over a text. src/lang/pattern/ere-tables.ts describes both.
extern const Calls automaton_calls;
