#include "tools.h"

#include <malloc.h>
#include <node.h>
#include <sys/resource.h>

#include <algorithm>
#include <string_view>
#include <vector>

#include "failure.h"
#include "node-image.h"
#include "payload.h"
#include "sandbox.h"

namespace {

constexpr rlim_t megabyte = 1 << 20;

// These configure Node and the libraries in it. They are meant for the user's own programs.
bool is_setting_of_node(std::string_view entry) {
  static constexpr std::string_view prefixes[] = {"NODE_", "OPENSSL_", "SSL_CERT_", "UV_",
                                                  "ICU_",  "SIMDUTF_", "YARGS_"};
  return std::ranges::any_of(prefixes, [&](auto prefix) { return entry.starts_with(prefix); });
}

void hide_settings_of_node() {
  char** kept = environ;
  for (char** entry = environ; *entry; entry++)
    if (!is_setting_of_node(*entry)) *kept++ = *entry;
  *kept = nullptr;
  // An empty name keeps OpenSSL from reading the system's configuration too.
  setenv("OPENSSL_CONF", "", true);
}

// Node reserves far more addresses than it uses, and aborts if it cannot have them.
void fit_address_space() {
  rlimit space;
  if (getrlimit(RLIMIT_AS, &space) < 0 || space.rlim_cur >= 4096 * megabyte) return;
  if (space.rlim_cur < 768 * megabyte) die("the tools need 768 MB of address space; see `ulimit -v`");
  mallopt(M_ARENA_MAX, 1);
  v8::V8::SetFlagsFromString("--jitless");
}

void read_payload(const v8::FunctionCallbackInfo<v8::Value>& args) {
  auto data = payload::find(*v8::String::Utf8Value(args.GetIsolate(), args[0]));
  if (!data) return;
  v8::Local<v8::ArrayBuffer> copy = v8::ArrayBuffer::New(args.GetIsolate(), data->size());
  std::ranges::copy(*data, static_cast<char*>(copy->Data()));
  args.GetReturnValue().Set(copy);
}

// An empty root has no /proc/self/exe, so tools read the payload from memory too.
node::node_module payload_binding = {
    .nm_version = NODE_MODULE_VERSION,
    .nm_flags = node::ModuleFlags::kLinked,
    .nm_register_func = [](v8::Local<v8::Object> exports, v8::Local<v8::Value>,
                           void*) { NODE_SET_METHOD(exports, "read", read_payload); },
    .nm_modname = "payload",
};

}  // namespace

extern "C" int node_main(int argc, char** argv);

int run_tool(char* program, char* applet, char** args) {
  std::vector<char*> argv = {program, applet};
  while (*args) argv.push_back(*args++);
  argv.push_back(nullptr);

  hide_settings_of_node();
  initialize_node();
  fit_address_space();
  if (!jit_allowed()) v8::V8::SetFlagsFromString("--jitless");
  node::node_module_register(&payload_binding);
  return node_main(argv.size() - 1, argv.data());
}
