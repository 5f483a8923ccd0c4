// The entry point: picks the engine for the applet that was asked for.
#include <string.h>

#include <optional>
#include <string_view>

#include "host.h"
#include "payload.h"
#include "snapshot.h"
#include "tools.h"

namespace {

enum class Engine { unknown, shell, node };

Engine engine_of(const char* applet) {
  auto name = applet ? payload::find("applet/", applet) : std::nullopt;
  return !name ? Engine::unknown : *name == "node" ? Engine::node : Engine::shell;
}

char* called_as(char* path) {
  char* name = basename(path);
  return *name == '-' ? name + 1 : name;  // a login shell
}

bool asks_for_tool(std::string_view applet, char** args) {
  return (applet == "osh" || applet == "ysh") && args[0] && !strcmp(args[0], "--tool") &&
         engine_of(args[1]) == Engine::node;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc == 0) return 2;
  if (snapshot::is_being_made()) make_snapshot(argv);
  if (payload::find("files/bundle/manifest.json")) run_shell(argv);

  char* applet = called_as(argv[0]);
  char** args = argv + 1;
  if (engine_of(applet) == Engine::unknown && *args) applet = *args++;

  if (asks_for_tool(applet, args)) return run_tool(argv[0], args[1], args + 2);
  if (engine_of(applet) == Engine::node) return run_tool(argv[0], applet, args);
  run_shell(argv);
}
