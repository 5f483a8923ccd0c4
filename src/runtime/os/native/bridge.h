// Values between C and JavaScript. Strings hold one byte per code unit, and a failed call returns
// the negated errno. ../sys.ts describes each call.
#pragma once
#include <errno.h>
#include <v8.h>

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "failure.h"
#include "snapshot.h"

using Args = const v8::FunctionCallbackInfo<v8::Value>&;

struct Call {
  const char* name;
  v8::FunctionCallback run;
};
using Calls = std::initializer_list<Call>;

extern const Calls descriptor_calls, socket_calls, file_calls, process_calls, signal_calls,
    terminal_calls, tree_calls, row_calls, library_calls;

extern v8::Isolate* isolate;
inline v8::Local<v8::Context> context() { return isolate->GetCurrentContext(); }

// A wrong argument is a bug in the shell; stop before it corrupts memory.
inline void expect(bool ok, const char* what) {
  if (!ok) die("internal error: a system call expected ", what);
}

int clamped_int(v8::Local<v8::Value> value);

// Scripts can name any number. Clamping leaves it to the kernel to refuse an absurd one.
inline int to_int(v8::Local<v8::Value> value) {
  using namespace v8::internal;
  Address address = ValueHelper::ValueAsAddress(*value);
  return Internals::HasHeapObjectTag(address) ? clamped_int(value) : Internals::SmiValue(address);
}

double to_double(v8::Local<v8::Value> value);
std::string to_bytes(v8::Local<v8::Value> value);
v8::Local<v8::Value> item_at(v8::Local<v8::Value> array, uint32_t index);
v8::Local<v8::Value> property(v8::Local<v8::Value> object, const char* name);

template <typename Item>
std::vector<Item> to_vector(v8::Local<v8::Value> value, Item (*convert)(v8::Local<v8::Value>)) {
  expect(value->IsArray(), "an array");
  std::vector<Item> items(value.As<v8::Array>()->Length());
  for (uint32_t i = 0; i < items.size(); i++) items[i] = convert(item_at(value, i));
  return items;
}

// A string argument for a C function, alive until the end of the statement.
struct CString : std::string {
  explicit CString(v8::Local<v8::Value> value) : std::string(to_bytes(value)) {}
  operator const char*() const { return c_str(); }
};

v8::Local<v8::String> to_js(std::string_view bytes);
v8::Local<v8::Array> to_js(v8::LocalVector<v8::Value>& items);
inline v8::Local<v8::Number> to_js(double number) { return v8::Number::New(isolate, number); }
inline v8::Local<v8::Value> to_js(v8::Local<v8::Value> value) { return value; }

template <typename... Items>
v8::Local<v8::Array> tuple(Items... items) {
  v8::Local<v8::Value> values[] = {to_js(items)...};
  return v8::Array::New(isolate, values, sizeof...(items));
}

// Makes objects that all have the same properties, and so one hidden class.
struct Shape {
  std::span<const std::string_view> names;
  v8::Global<v8::DictionaryTemplate>* cached = nullptr;

  template <typename... Items>
  v8::Local<v8::Object> make(Items... items) {
    v8::MaybeLocal<v8::Value> values[] = {v8::Local<v8::Value>(to_js(items))...};
    return get()->NewInstance(context(), values);
  }

  v8::Local<v8::DictionaryTemplate> get();
};

template <typename Result>
void reply(Args args, Result result) {
  args.GetReturnValue().Set(to_js(result));
}

inline void reply_errno(Args args) { args.GetReturnValue().Set(-errno); }

// Replies with the result of a C function that gives -1 on failure.
inline void reply_status(Args args, int result) {
  args.GetReturnValue().Set(result < 0 ? -errno : result);
}

// Likewise for one that gives null.
inline void reply_string(Args args, const char* result) {
  result ? reply(args, result) : reply_errno(args);
}
