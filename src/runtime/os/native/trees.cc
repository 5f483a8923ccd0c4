// The calls that the utilities need to inspect and change trees of files. Those that take a
// directory's descriptor let a walk stay inside its tree while others rename things.
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "bridge.h"

using namespace v8;

namespace {

constexpr std::string_view status_names[] = {
    "mode",  "size",       "uid",   "gid",        "device", "inode",  "mtime",     "mtimeNanos",
    "atime", "atimeNanos", "ctime", "ctimeNanos", "links",  "blocks", "rawDevice"};
SAVED constinit Shape status_shape = {status_names};

int link_flag(Local<Value> follow) { return follow->IsTrue() ? 0 : AT_SYMLINK_NOFOLLOW; }

// An id of -1 leaves the owner or the group as it is.
uint32_t to_id(Local<Value> value) { return int64_t(to_double(value)); }

void sys_status_at(Args args) {
  struct stat s;
  if (fstatat(to_int(args[0]), CString(args[1]), &s, link_flag(args[2])) < 0) return reply_errno(args);
  reply(args, status_shape.make(s.st_mode, s.st_size, s.st_uid, s.st_gid, s.st_dev,
                                std::to_string(s.st_ino), s.st_mtim.tv_sec, s.st_mtim.tv_nsec,
                                s.st_atim.tv_sec, s.st_atim.tv_nsec, s.st_ctim.tv_sec,
                                s.st_ctim.tv_nsec, s.st_nlink, s.st_blocks, s.st_rdev));
}

void sys_open_directory_at(Args args) {
  int flags = O_RDONLY | O_DIRECTORY | O_CLOEXEC | (args[2]->IsTrue() ? 0 : O_NOFOLLOW);
  reply_status(args, openat(to_int(args[0]), CString(args[1]), flags));
}

void sys_names_in(Args args) {
  alignas(dirent64) char buffer[1 << 15];
  LocalVector<Value> names(isolate);
  ssize_t size;
  while ((size = getdents64(to_int(args[0]), buffer, sizeof buffer)) > 0) {
    for (ssize_t at = 0; at < size;) {
      auto entry = reinterpret_cast<dirent64*>(buffer + at);
      std::string_view name = entry->d_name;
      if (name != "." && name != "..") names.push_back(to_js(name));
      at += entry->d_reclen;
    }
  }
  size < 0 ? reply_errno(args) : reply(args, to_js(names));
}

void sys_readlink(Args args) {
  char target[PATH_MAX];
  ssize_t size = readlink(CString(args[0]), target, sizeof target);
  size < 0 ? reply_errno(args) : reply(args, std::string_view(target, size));
}

void sys_remove_at(Args args) {
  reply_status(args, unlinkat(to_int(args[0]), CString(args[1]), args[2]->IsTrue() ? AT_REMOVEDIR : 0));
}

void sys_link(Args args) {
  int flags = args[2]->IsTrue() ? AT_SYMLINK_FOLLOW : 0;
  reply_status(args, linkat(AT_FDCWD, CString(args[0]), AT_FDCWD, CString(args[1]), flags));
}

void sys_chmod_at(Args args) {
  CString name(args[1]);
  int directory = to_int(args[0]), mode = to_int(args[2]), flags = link_flag(args[3]);
  int result = fchmodat(directory, name, mode, flags);
  // The C library needs /proc to refuse a link, and an empty container has none.
  struct stat s;
  if (result < 0 && errno == EOPNOTSUPP && fstatat(directory, name, &s, flags) == 0 && !S_ISLNK(s.st_mode))
    result = fchmodat(directory, name, mode, 0);
  reply_status(args, result);
}

void sys_chown_at(Args args) {
  reply_status(args, fchownat(to_int(args[0]), CString(args[1]), to_id(args[2]), to_id(args[3]), link_flag(args[4])));
}

void sys_set_times(Args args) {
  std::vector<double> n = to_vector(args[1], to_double);
  expect(n.size() == 4, "two times");
  timespec times[] = {{time_t(n[0]), long(n[1])}, {time_t(n[2]), long(n[3])}};
  reply_status(args, utimensat(AT_FDCWD, CString(args[0]), times, link_flag(args[2])));
}

void sys_copy_attributes(Args args) {
  CString from(args[0]), to(args[1]);
  std::string names(XATTR_LIST_MAX, '\0'), value(XATTR_SIZE_MAX, '\0');
  ssize_t size = llistxattr(from, names.data(), names.size());
  int result = 0;
  for (const char* name = names.data(); name < names.data() + std::max<ssize_t>(size, 0); name += strlen(name) + 1) {
    ssize_t length = lgetxattr(from, name, value.data(), value.size());
    if (length < 0 || lsetxattr(to, name, value.data(), length, 0) < 0) result = -errno;
  }
  reply(args, result);
}

// tee(2) copies from one pipe to another and leaves the first as it was.
void sys_peek_finished_pipe(Args args) {
  pollfd hangup = {to_int(args[0]), 0, 0};
  int size, ends[2];
  for (int left = to_int(args[1]);; left--) {
    bool finished = poll(&hangup, 1, left > 0) > 0 && (hangup.revents & POLLHUP);
    if (ioctl(hangup.fd, FIONREAD, &size) < 0) return reply_errno(args);
    if (finished) break;
    // A writer that has half filled the pipe would soon have to wait for us.
    if (left <= 0 || size >= 1 << 15) return reply(args, -EAGAIN);
  }
  if (size == 0) return reply(args, "");
  if (pipe2(ends, O_CLOEXEC) < 0) return reply_errno(args);
  std::string bytes(size, '\0');
  bool whole = tee(hangup.fd, ends[1], size, SPLICE_F_NONBLOCK) == size && read(ends[0], bytes.data(), size) == size;
  close(ends[0]);
  close(ends[1]);
  whole ? reply(args, bytes) : reply(args, -EAGAIN);
}

void sys_system_names(Args args) {
  utsname n;
  uname(&n);
  reply(args, tuple(n.sysname, snapshot::is_being_made() ? "localhost" : n.nodename, n.release, n.version, n.machine));
}

void sys_copy_bytes(Args args) {
  expect(args[0]->IsString() && args[1]->IsUint8Array(), "a string and bytes");
  auto text = args[0].As<String>();
  auto bytes = args[1].As<Uint8Array>();
  expect(size_t(text->Length()) <= bytes->Length(), "room for the string");
  text->WriteOneByteV2(isolate, 0, text->Length(), static_cast<uint8_t*>(bytes->Buffer()->Data()) + bytes->ByteOffset());
}

}  // namespace

const Calls tree_calls = {
    {"statusAt", sys_status_at},
    {"openDirectoryAt", sys_open_directory_at},
    {"namesIn", sys_names_in},
    {"readlink", sys_readlink},
    {"removeAt", sys_remove_at},
    {"link", sys_link},
    {"symlink", [](Args a) { reply_status(a, symlink(CString(a[0]), CString(a[1]))); }},
    {"mknod", [](Args a) { reply_status(a, mknod(CString(a[0]), to_int(a[1]), dev_t(to_double(a[2])))); }},
    {"chmodAt", sys_chmod_at},
    {"chownAt", sys_chown_at},
    {"setTimes", sys_set_times},
    {"copyAttributes", sys_copy_attributes},
    {"peekFinishedPipe", sys_peek_finished_pipe},
    {"systemNames", sys_system_names},
    {"copyBytes", sys_copy_bytes},
};
