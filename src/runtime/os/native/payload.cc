#include "payload.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>

#include "failure.h"

// An empty table, alone in the last segment of the file, where the build can grow it.
asm(".pushsection .payload, \"a\"; attached_payload: .long 0; .popsection");
extern "C" const char attached_payload[];

namespace payload {
namespace {

const char* start = attached_payload;

struct Entry {
  uint32_t name_offset, name_size, data_offset, data_size;

  std::string_view name() const { return {start + name_offset, name_size}; }
  std::string_view data() const { return {start + data_offset, data_size}; }
};

std::span<const Entry> entries() {
  auto count = reinterpret_cast<const uint32_t*>(start);
  return {reinterpret_cast<const Entry*>(count + 1), *count};
}

}  // namespace

std::optional<std::string_view> find(std::string_view folder, std::string_view name) {
  std::string path = std::string(folder).append(name);
  auto all = entries();
  auto found = std::ranges::lower_bound(all, std::string_view(path), {}, &Entry::name);
  if (found == all.end() || found->name() != path) return std::nullopt;
  return found->data();
}

std::vector<std::string_view> list(std::string_view folder) {
  std::vector<std::string_view> names;
  for (const Entry& entry : entries())
    if (entry.name().starts_with(folder)) names.push_back(entry.name().substr(folder.size()));
  return names;
}

bool is_empty() { return *reinterpret_cast<const uint32_t*>(attached_payload) == 0; }

void replace_with_file(const char* path) {
  int fd = open(path, O_RDONLY);
  void* mapped = mmap(nullptr, lseek(fd, 0, SEEK_END), PROT_READ, MAP_PRIVATE, fd, 0);
  if (mapped == MAP_FAILED) die("cannot read ", path);
  close(fd);
  start = static_cast<const char*>(mapped);
}

}  // namespace payload
