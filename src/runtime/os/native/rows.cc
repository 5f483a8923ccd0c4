// The two loops that look at every byte of a table.
#include "bridge.h"
#include "raw-values.h"

namespace {

bool find_tabs(std::string_view line, std::span<char> memory) {
  std::span<int32_t> offsets(reinterpret_cast<int32_t*>(memory.data()), memory.size() / sizeof(int32_t));
  bool is_padded = line.ends_with(' ');
  size_t at = 0;
  for (int32_t& offset : offsets.first(offsets.size() - 1)) {
    if ((at = line.find('\t', at)) == line.npos) return false;
    offset = at++;
    is_padded |= (offset > 0 && line[offset - 1] == ' ') || (at < line.size() && line[at] == ' ');
  }
  offsets.back() = line.size();
  return offsets[0] == 0 && !is_padded && line.find('\t', at) == line.npos;
}

void sys_find_tabs(Args args) {
  expect(args[1]->IsInt32Array() && !raw::bytes_of(args[1]).empty(), "room for offsets");
  raw::String line = raw::string_in(args[0]);
  if (const char* bytes = line.bytes())
    return args.GetReturnValue().Set(find_tabs({bytes, size_t(line.length())}, raw::bytes_of(args[1])));
  // The copy comes first, since making it may move the array.
  std::string copy = to_bytes(args[0]);
  args.GetReturnValue().Set(find_tabs(copy, raw::bytes_of(args[1])));
}

void sys_tabbed_rows(Args args) {
  std::string lines = to_bytes(args[0]), rows;
  char separator = to_int(args[1]);
  for (char& byte : lines) byte = byte == separator ? '\t' : byte;
  rows.reserve(2 * lines.size());
  for (size_t start = 0, end; (end = lines.find('\n', start)) != lines.npos; start = end + 1)
    rows.append(1, '\t').append(lines, start, end + 1 - start);
  reply(args, std::string_view(rows));
}

}  // namespace

const Calls row_calls = {
    {"findTabs", sys_find_tabs},
    {"tabbedRows", sys_tabbed_rows},
};
