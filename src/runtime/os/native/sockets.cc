#include <netdb.h>
#include <string.h>
#include <sys/socket.h>

#include <algorithm>

#include "bridge.h"

using namespace v8;

namespace {

int connect_to(const addrinfo& address) {
  int fd = socket(address.ai_family, address.ai_socktype | SOCK_CLOEXEC, address.ai_protocol);
  if (fd < 0 || connect(fd, address.ai_addr, address.ai_addrlen) == 0) return fd;
  int reason = errno;
  close(fd);
  errno = reason;
  return -1;
}

void sys_connect(Args args) {
  addrinfo hints = {.ai_socktype = args[2]->IsTrue() ? SOCK_DGRAM : SOCK_STREAM}, *found;
  if (int error = getaddrinfo(CString(args[0]), CString(args[1]), &hints, &found))
    return reply(args, gai_strerror(error));
  int fd = -1;
  for (addrinfo* each = found; each && fd < 0; each = each->ai_next) fd = connect_to(*each);
  fd < 0 ? reply(args, strerror(errno)) : reply(args, fd);
  freeaddrinfo(found);
}

void sys_receive(Args args) {
  constexpr int most_descriptors = 16;
  std::string bytes(std::clamp(to_int(args[1]), 0, 1 << 20), '\0');
  iovec space = {bytes.data(), bytes.size()};
  alignas(cmsghdr) char control[CMSG_SPACE(most_descriptors * sizeof(int))];
  msghdr message = {
      .msg_iov = &space, .msg_iovlen = 1, .msg_control = control, .msg_controllen = sizeof control};
  ssize_t count = recvmsg(to_int(args[0]), &message, MSG_CMSG_CLOEXEC);
  if (count < 0) return reply_errno(args);

  LocalVector<Value> fds(isolate);
  for (cmsghdr* part = CMSG_FIRSTHDR(&message); part; part = CMSG_NXTHDR(&message, part)) {
    if (part->cmsg_level != SOL_SOCKET || part->cmsg_type != SCM_RIGHTS) continue;
    size_t received = (part->cmsg_len - CMSG_LEN(0)) / sizeof(int);
    for (int fd : std::span(reinterpret_cast<int*>(CMSG_DATA(part)), received))
      fds.push_back(to_js(fd));
  }
  reply(args, tuple(std::string_view(bytes.data(), count), to_js(fds)));
}

}  // namespace

const Calls socket_calls = {
    {"connect", sys_connect},
    {"receive", sys_receive},
};
