#include "raw-values.h"

#include <algorithm>

namespace raw {
namespace {

// The words of an array, and those that come before its items.
enum ArrayWord { array_class, array_properties, array_items, array_length, array_words };
enum ItemsWord { items_class, items_length, items_header_words };

// V8 gives much larger objects pages of their own.
constexpr size_t longest_object = 1 << 15;

// These are in V8's read-only space, so they never move.
SAVED Address string_class, list_class, empty_list, empty_string, single_bytes[256];
SAVED uint32_t no_hash;
SAVED int array_type;

// The collector keeps this handle up to date.
SAVED Address* sample_array;

Address tagged(Address* words) { return reinterpret_cast<Address>(words) + v8::internal::kHeapObjectTag; }

struct Block {
  Address *start, *top, *limit;
};

Block& young_block() {
  return *reinterpret_cast<Block*>(reinterpret_cast<Address>(isolate) + Internals::kNewAllocationInfoOffset);
}

Address* allocate(size_t words) {
  Block& block = young_block();
  if (size_t(block.limit - block.top) < words) return nullptr;
  block.top += words;
  return block.top - words;
}

}  // namespace

SAVED int typed_array_type;

bool String::gather(char* to, int depth_left) const {
  if (const char* from = bytes()) return copy_bytes(to, from, length()), true;
  return form() == joined && depth_left > 0 && first().gather(to, depth_left - 1) &&
         second().gather(to + first().length(), depth_left - 1);
}

std::optional<Items> items_of(v8::Local<v8::Value> array) {
  expect(has_type(array, array_type), "an array");
  Address* words = words_of(address_of(array));
  Address* items = words_of(words[array_items]);
  if (items[items_class] != list_class) return {};
  return Items{items + items_header_words, size_t(Internals::SmiValue(words[array_length]))};
}

void learn_headers() {
  auto bytes = v8::Uint8Array::New(v8::ArrayBuffer::New(isolate, 99), 1, 98);
  typed_array_type = Internals::GetInstanceType(address_of(bytes));
  if (bytes_of(bytes).data() != static_cast<char*>(bytes->Buffer()->Data()) + 1 || bytes_of(bytes).size() != 98)
    die("V8's arrays of bytes have another layout");
  v8::Local<v8::Array> array = tuple(std::string_view("sample"));
  array_type = Internals::GetInstanceType(address_of(array));
  sample_array = v8::api_internal::GlobalizeReference(reinterpret_cast<v8::internal::Isolate*>(isolate), address_of(array));
  empty_list = words_of(address_of(array))[array_properties];
  Address* items = words_of(words_of(address_of(array))[array_items]);
  Address text = items[items_header_words];
  list_class = items[items_class];
  string_class = words_of(text)[0];
  no_hash = Internals::ReadRawField<uint32_t>(text, word_size);
  if (!String{text}.is_plain() || items_of(array).value_or(Items()).size() != 1) die("V8's values have another layout");
  Address newest = address_of(to_js(std::string_view("12345678")));
  if (young_block().top != words_of(newest) + 3) die("V8 allocates in another way");
  empty_string = address_of(to_js(std::string_view("")));
  for (int code = 0; code < 256; code++) {
    char byte = code;
    single_bytes[code] = address_of(to_js(std::string_view(&byte, 1)));
  }
}

Address new_string(std::string_view bytes) {
  // V8 knows the shortest strings by their addresses.
  if (bytes.size() < 2) return bytes.empty() ? empty_string : single_bytes[uint8_t(bytes[0])];
  if (bytes.size() > longest_object) return 0;
  size_t size = 2 + (bytes.size() + word_size - 1) / word_size;
  Address* words = allocate(size);
  if (!words) return 0;
  words[0] = string_class;
  words[1] = no_hash | bytes.size() << 32;
  words[size - 1] = 0;
  copy_bytes(reinterpret_cast<char*>(words + 2), bytes.data(), bytes.size());
  return tagged(words);
}

Address new_array(Items first, Items second) {
  size_t count = first.size() + second.size();
  Address* array = count * word_size > longest_object ? nullptr : allocate(array_words + (count ? items_header_words + count : 0));
  if (!array) return 0;
  array[array_class] = words_of(*sample_array)[array_class];
  array[array_properties] = array[array_items] = empty_list;
  array[array_length] = Internals::IntegralToSmi(int(count));
  if (count == 0) return tagged(array);
  Address* list = array + array_words;
  array[array_items] = tagged(list);
  list[items_class] = list_class;
  list[items_length] = array[array_length];
  std::ranges::copy(second, std::ranges::copy(first, list + items_header_words).out);
  return tagged(array);
}

}  // namespace raw
