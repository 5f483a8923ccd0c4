// The read-only files that the build attaches to the executable: the snapshot, code and the standard
// library. src/applets/tools/payload.ts writes the format.
#pragma once
#include <optional>
#include <string_view>
#include <vector>

namespace payload {

std::optional<std::string_view> find(std::string_view folder, std::string_view name = "");

// The names that start with `folder`, without it.
std::vector<std::string_view> list(std::string_view folder);

// True for the executable as it leaves the linker, which the build runs to make the snapshot.
bool is_empty();

void replace_with_file(const char* path);

}  // namespace payload
