// Runs the shell's JavaScript on bare, single-threaded V8.
#pragma once
#include <string_view>

// Restores the snapshot of `profile` and calls its `main(argv, env, pending)`.
[[noreturn]] void run_shell(char** argv, std::string_view profile);

// `snapshot|code-cache PAYLOAD PROFILE OUTPUT`; see build/snapshots.ts.
[[noreturn]] void run_build_step(char** argv);
