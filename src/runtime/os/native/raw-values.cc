#include "raw-values.h"

namespace raw {

SAVED Headers headers;

bool String::gather(char* to, int depth_left) const {
  if (const char* from = bytes()) return copy_bytes(to, from, length()), true;
  return form() == joined && depth_left > 0 && first().gather(to, depth_left - 1) &&
         second().gather(to + first().length(), depth_left - 1);
}

void learn_headers() {
  auto bytes = v8::Uint8Array::New(v8::ArrayBuffer::New(isolate, 99), 1, 98);
  headers.typed_array_type = Internals::GetInstanceType(address_of(bytes));
  if (bytes_of(bytes).data() != static_cast<char*>(bytes->Buffer()->Data()) + 1 || bytes_of(bytes).size() != 98)
    die("V8's arrays of bytes have another layout");
  v8::Local<v8::Array> array = tuple(std::string_view("sample"));
  headers.array_type = Internals::GetInstanceType(address_of(array));
  headers.sample_array = v8::api_internal::GlobalizeReference(reinterpret_cast<v8::internal::Isolate*>(isolate), address_of(array));
  headers.empty_list = words_of(address_of(array))[array_properties];
  Address* items = words_of(words_of(address_of(array))[array_items]);
  Address text = items[items_header_words];
  headers.list_class = items[items_class];
  headers.string_class = words_of(text)[0];
  headers.no_hash = Internals::ReadRawField<uint32_t>(text, word_size);
  Address half = address_of(to_js(0.5));
  headers.number_class = words_of(half)[0];
  if (!String{text}.is_plain() || items_of(array).value_or(Items()).size() != 1 || number_at(half) != 0.5)
    die("V8's values have another layout");
  Address newest = address_of(to_js(std::string_view("12345678")));
  if (young_block().top != words_of(newest) + 3) die("V8 allocates in another way");
  headers.empty_string = address_of(to_js(std::string_view("")));
  for (int code = 0; code < 256; code++) {
    char byte = code;
    headers.single_bytes[code] = address_of(to_js(std::string_view(&byte, 1)));
  }
}

}  // namespace raw
