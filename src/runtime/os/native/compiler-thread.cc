#include "compiler-thread.h"

#include <libplatform/libplatform.h>
#include <malloc.h>
#include <pthread.h>

#include <condition_variable>
#include <deque>

#include "bridge.h"
#include "signals.h"
#include "snapshot.h"

using namespace v8;
using namespace std::chrono_literals;

namespace {

constexpr size_t stack_bytes = 8 << 20;

SAVED Platform* foreground;

std::mutex lock;
std::condition_variable changed;
std::deque<std::unique_ptr<Task>> queue;
pthread_t thread;
bool started, busy, ending;

bool is_idle() { return !busy && queue.empty(); }

void* work(void*) {
  std::unique_lock held(lock);
  for (;;) {
    changed.wait(held, [] { return !queue.empty() || ending; });
    if (queue.empty()) return nullptr;
    auto task = std::move(queue.front());
    queue.pop_front();
    busy = true;
    held.unlock();
    task->Run();
    task.reset();
    held.lock();
    busy = false;
    changed.notify_all();
  }
}

// If no thread can be had, the code simply stays unoptimised.
bool start_thread() {
  // Giving memory back to the kernel after each task would interrupt the other thread too.
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
  SignalsHeld held;  // The thread inherits this, so signals interrupt only the shell's own calls.
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  return pthread_create(&thread, &attributes, work, nullptr) == 0;
}

class ShellPlatform : public Platform {
  int NumberOfWorkerThreads() override { return 1; }
  double MonotonicallyIncreasingTime() override { return foreground->MonotonicallyIncreasingTime(); }
  double CurrentClockTimeMillis() override { return foreground->CurrentClockTimeMillis(); }
  PageAllocator* GetPageAllocator() override { return foreground->GetPageAllocator(); }
  TracingController* GetTracingController() override { return foreground->GetTracingController(); }

  std::shared_ptr<TaskRunner> GetForegroundTaskRunner(Isolate* of, TaskPriority priority) override {
    return foreground->GetForegroundTaskRunner(of, priority);
  }

  std::unique_ptr<JobHandle> CreateJobImpl(TaskPriority priority, std::unique_ptr<JobTask> job,
                                           const SourceLocation&) override {
    return platform::NewDefaultJobHandle(this, priority, std::move(job), 1);
  }

  void PostTaskOnWorkerThreadImpl(TaskPriority, std::unique_ptr<Task> task,
                                  const SourceLocation&) override {
    std::unique_lock held(lock);
    queue.push_back(std::move(task));
    if (!started) started = start_thread();
    changed.notify_all();
    // Tasks that overlap would leave the saved memory full of gaps.
    if (snapshot::is_being_made()) changed.wait_for(held, 2s, is_idle);
  }

  void PostDelayedTaskOnWorkerThreadImpl(TaskPriority, std::unique_ptr<Task>, double,
                                         const SourceLocation&) override {}
};

}  // namespace

Platform* make_platform() {
  foreground = platform::NewSingleThreadedDefaultPlatform().release();
  return new ShellPlatform;
}

void finish_compiling() {
  if (!started) return;
  std::unique_lock held(lock);
  while (!changed.wait_for(held, 20ms, is_idle)) {
    // The task may be waiting for this thread to collect garbage.
    held.unlock();
    platform::PumpMessageLoop(foreground, isolate);
    held.lock();
  }
  ending = true;
  changed.notify_all();
  held.unlock();
  pthread_join(thread, nullptr);
  started = ending = false;
}
