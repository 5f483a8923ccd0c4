#include "compiler-thread.h"

#include <libplatform/libplatform.h>
#include <pthread.h>
#include <unistd.h>

#include <deque>

#include "bridge.h"
#include "signals.h"
#include "snapshot.h"

using namespace v8;

namespace {

constexpr size_t stack_bytes = 8 << 20;
constexpr long patience_nanos = 20'000'000;

SAVED Platform* foreground;
std::deque<std::unique_ptr<Task>> queue;
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
pthread_t thread;
bool running, stopping;

void* work(void*) {
  pthread_mutex_lock(&lock);
  while (!stopping) {
    if (queue.empty()) {
      pthread_cond_wait(&changed, &lock);
      continue;
    }
    auto task = std::move(queue.front());
    queue.pop_front();
    pthread_mutex_unlock(&lock);
    task->Run();
    task.reset();
    pthread_mutex_lock(&lock);
  }
  pthread_mutex_unlock(&lock);
  return nullptr;
}

// If no thread can be had, the code simply stays unoptimised.
bool start_thread() {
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
    pthread_mutex_lock(&lock);
    queue.push_back(std::move(task));
    if (!running) running = start_thread();
    pthread_cond_signal(&changed);
    pthread_mutex_unlock(&lock);
  }

  void PostDelayedTaskOnWorkerThreadImpl(TaskPriority, std::unique_ptr<Task>, double,
                                         const SourceLocation&) override {}
};

bool joined_in_time() {
  timespec deadline;
  clock_gettime(CLOCK_REALTIME, &deadline);
  deadline.tv_nsec += patience_nanos;
  deadline.tv_sec += deadline.tv_nsec / 1'000'000'000;
  deadline.tv_nsec %= 1'000'000'000;
  return pthread_timedjoin_np(thread, nullptr, &deadline) == 0;
}

}  // namespace

Platform* make_platform() {
  foreground = platform::NewSingleThreadedDefaultPlatform().release();
  return new ShellPlatform;
}

void stop_compiler_thread() {
  if (!running) return;
  pthread_mutex_lock(&lock);
  stopping = true;
  pthread_cond_signal(&changed);
  pthread_mutex_unlock(&lock);
  // The thread may be waiting for this one to collect garbage.
  while (!joined_in_time()) platform::PumpMessageLoop(foreground, isolate);
  running = stopping = false;
}

void finish_compiling() {
  for (stop_compiler_thread(); !queue.empty(); stop_compiler_thread()) {
    resume_compiler_thread();
    usleep(1000);
  }
}

void resume_compiler_thread() {
  if (!queue.empty()) running = start_thread();
}
