#include "bridge.h"

#include <algorithm>
#include <climits>
#include <cmath>

#include "raw-values.h"

using namespace v8;

SAVED Isolate* isolate;

double to_double(Local<Value> value) {
  expect(value->IsNumber(), "a number");
  return value.As<Number>()->Value();
}

int clamped_int(Local<Value> value) {
  double number = to_double(value);
  return std::isnan(number) ? INT_MAX : std::clamp<double>(number, INT_MIN, INT_MAX);
}

std::string to_bytes(Local<Value> value) {
  expect(value->IsString(), "a string");
  Local<String> text = value.As<String>();
  std::string bytes(text->Length(), '\0');
  text->WriteOneByteV2(isolate, 0, bytes.size(), reinterpret_cast<uint8_t*>(bytes.data()));
  return bytes;
}

// Array::Get is a general look-up of a property, and takes ten times as long.
Local<Value> item_at(Local<Value> array, uint32_t index) {
  auto items = raw::items_of(array);
  if (!items || index >= items->size()) return array.As<Array>()->Get(context(), index).ToLocalChecked();
  return Local<Value>::New(isolate, std::bit_cast<Local<Value>>(&(*items)[index]));
}

Local<Value> property(Local<Value> object, const char* name) {
  expect(object->IsObject(), "an object");
  return object.As<Object>()->Get(context(), to_js(name)).ToLocalChecked();
}

Local<String> to_js(std::string_view bytes) {
  if (bytes.size() > size_t(String::kMaxLength)) out_of_memory();
  auto data = reinterpret_cast<const uint8_t*>(bytes.data());
  return String::NewFromOneByte(isolate, data, NewStringType::kNormal, bytes.size()).ToLocalChecked();
}

Local<Array> to_js(LocalVector<Value>& items) {
  return Array::New(isolate, items.data(), items.size());
}

Local<DictionaryTemplate> Shape::get() {
  if (!cached) {
    auto made = DictionaryTemplate::New(isolate, {names.data(), names.size()});
    cached = new Global<DictionaryTemplate>(isolate, made);
  }
  return cached->Get(isolate);
}
