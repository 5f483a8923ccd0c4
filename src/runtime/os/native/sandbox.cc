#include "sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

#include <string>

bool jit_allowed() {
  int everything = PROT_READ | PROT_WRITE | PROT_EXEC;
  void* page = mmap(nullptr, 1, everything, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return page != MAP_FAILED && munmap(page, 1) == 0;
}

// The system call comes first, since a chroot may lack the device.
bool fill_random(void* buffer, size_t size) {
  if (getrandom(buffer, size, GRND_NONBLOCK) == ssize_t(size)) return true;
  int fd = open("/dev/urandom", O_RDONLY | O_CLOEXEC);
  if (fd < 0) return false;
  ssize_t count = read(fd, buffer, size);
  close(fd);
  return count == ssize_t(size);
}

uint32_t random_bits() {
  uint32_t bits;
  if (fill_random(&bits, sizeof bits)) return bits;
  timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_nsec * 0x9e3779b1u;
}

int open_anonymous_file() {
  int fd = memfd_create("oils", MFD_CLOEXEC);
  if (fd >= 0 || errno == EMFILE) return fd;
  for (const char* folder : {(const char*)secure_getenv("TMPDIR"), "/tmp", "/var/tmp", "/dev/shm"}) {
    if (!folder) continue;
    std::string path = std::string(folder) + "/oils-XXXXXX";
    fd = mkostemp(path.data(), O_CLOEXEC);
    if (fd < 0) continue;
    unlink(path.c_str());
    break;
  }
  return fd;
}

extern "C" {

// OpenSSL calls this, and Node does not start if it fails.
int node_getentropy(void* buffer, size_t size) { return fill_random(buffer, size) ? 0 : -1; }

// Some sandboxes refuse clone3 with EPERM, but the C library tries clone only after ENOSYS.
int __wrap___clone3() {
  errno = ENOSYS;
  return -1;
}

// A static glibc that loads the system's NSS or iconv modules can crash. Refuse: /etc/passwd, DNS
// and UTF-8 are built in.
void* __wrap___libc_dlopen_mode(const char*, int) { return nullptr; }

// The C library would read /proc/self/exe at every start, for the sake of libraries that never load.
const char* __wrap__dl_get_origin() { return "/"; }
}
