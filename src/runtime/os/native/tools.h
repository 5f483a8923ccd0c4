// The applets that run on the whole of Node.
#pragma once

// However it was called, a tool sees `PROGRAM APPLET ARGS...`.
int run_tool(char* program, char* applet, char** args);
