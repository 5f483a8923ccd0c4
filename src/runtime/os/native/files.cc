#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "bridge.h"
#include "payload.h"

using namespace v8;

namespace {

constexpr std::string_view stat_names[] = {"mode",  "size",  "uid",        "gid",   "device",
                                           "inode", "mtime", "mtimeNanos", "atime", "atimeNanos"};
constexpr std::string_view entries_names[] = {"names", "types"};
SAVED constinit Shape stat_shape = {stat_names}, entries_shape = {entries_names};

// The result of the last call to stat.
struct stat info;

void reply_stat(Args args, int result) {
  if (result < 0) return reply_errno(args);
  reply(args, stat_shape.make(info.st_mode, info.st_size, info.st_uid, info.st_gid, info.st_dev,
                              std::to_string(info.st_ino), info.st_mtim.tv_sec,
                              info.st_mtim.tv_nsec, info.st_atim.tv_sec, info.st_atim.tv_nsec));
}

void sys_mode(Args args) {
  reply_status(args, stat(CString(args[0]), &info) < 0 ? -1 : info.st_mode);
}

void sys_access(Args args) {
  reply_status(args, faccessat(AT_FDCWD, CString(args[0]), to_int(args[1]), AT_EACCESS));
}

void sys_readdir(Args args) {
  DIR* directory = opendir(CString(args[0]));
  if (!directory) return reply_errno(args);
  LocalVector<Value> names(isolate), types(isolate);
  while (dirent* entry = readdir(directory)) {
    std::string_view name = entry->d_name;
    if (name == "." || name == "..") continue;
    names.push_back(to_js(name));
    types.push_back(to_js(entry->d_type));
  }
  closedir(directory);
  reply(args, entries_shape.make(to_js(names), to_js(types)));
}

void reply_allocated(Args args, char* result) {
  reply_string(args, result);
  free(result);
}

void sys_embedded(Args args) {
  auto data = payload::find("files/", to_bytes(args[0]));
  data ? reply(args, *data) : reply(args, -ENOENT);
}

void sys_embedded_paths(Args args) {
  LocalVector<Value> paths(isolate);
  for (std::string_view path : payload::list("files/")) paths.push_back(to_js(path));
  reply(args, to_js(paths));
}

}  // namespace

const Calls file_calls = {
    {"stat", [](Args a) { reply_stat(a, stat(CString(a[0]), &info)); }},
    {"lstat", [](Args a) { reply_stat(a, lstat(CString(a[0]), &info)); }},
    {"fstat", [](Args a) { reply_stat(a, fstat(to_int(a[0]), &info)); }},
    {"mode", sys_mode},
    {"access", sys_access},
    {"readdir", sys_readdir},
    {"realpath", [](Args a) { reply_allocated(a, realpath(CString(a[0]), nullptr)); }},
    {"chdir", [](Args a) { reply_status(a, chdir(CString(a[0]))); }},
    {"fchdir", [](Args a) { reply_status(a, fchdir(to_int(a[0]))); }},
    {"getcwd", [](Args a) { reply_allocated(a, getcwd(nullptr, 0)); }},
    {"umask", [](Args a) { reply(a, umask(to_int(a[0]))); }},
    {"mkdir", [](Args a) { reply_status(a, mkdir(CString(a[0]), to_int(a[1]))); }},
    {"unlink", [](Args a) { reply_status(a, unlink(CString(a[0]))); }},
    {"rename", [](Args a) { reply_status(a, rename(CString(a[0]), CString(a[1]))); }},
    {"embedded", sys_embedded},
    {"embeddedPaths", sys_embedded_paths},
};
