// Runs the shell's JavaScript on bare, single-threaded V8.
#pragma once

// Calls the global `main(argv, env, pending)`.
[[noreturn]] void run_shell(char** argv);

// The build's step: `PROGRAM PAYLOAD OUTPUT` calls the global `warmUp()` and saves the snapshot.
[[noreturn]] void make_snapshot(char** argv);
