#include "lists.h"

#include "raw-values.h"

namespace {

void concat_short(Args args) {
  auto left = raw::items_of(args[0]), right = raw::items_of(args[1]);
  if (!left || !right) return;
  if (raw::Address array = raw::new_array(*left, *right)) raw::reply(args, array);
}

void slice_short(Args args) {
  auto items = raw::items_of(args[0]);
  int start = to_int(args[1]), end = to_int(args[2]);
  if (!items || start < 0 || end < start || size_t(end) > items->size()) return;
  if (raw::Address array = raw::new_array(items->subspan(start, end - start))) raw::reply(args, array);
}

}  // namespace

const Calls list_calls = {
    {"concatShort", concat_short},
    {"sliceShort", slice_short},
};
