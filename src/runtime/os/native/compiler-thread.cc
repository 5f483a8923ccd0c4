#include "compiler-thread.h"

#include <libplatform/libplatform.h>
#include <errno.h>
#include <pthread.h>
#include <unistd.h>

#include <deque>

#include "bridge.h"
#include "signals.h"
#include "snapshot.h"

using namespace v8;

namespace {

constexpr size_t stack_bytes = 8 << 20;
constexpr long millisecond = 1'000'000;

// Most processes end before they could gain from optimised code, so theirs is never made.
constexpr long least_cpu_time = 4 * millisecond;

SAVED Platform* foreground;
std::deque<std::unique_ptr<Task>> queue;
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
bool started, busy, paused;

bool wait_for_change(long nanoseconds) {
  timespec deadline;
  clock_gettime(CLOCK_MONOTONIC, &deadline);
  deadline.tv_nsec += nanoseconds;
  deadline.tv_sec += deadline.tv_nsec / (1000 * millisecond);
  deadline.tv_nsec %= 1000 * millisecond;
  return pthread_cond_clockwait(&changed, &lock, CLOCK_MONOTONIC, &deadline) == 0;
}

bool is_worth_it() {
  timespec used;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
  return used.tv_sec > 0 || used.tv_nsec >= least_cpu_time;
}

void* work(void*) {
  pthread_mutex_lock(&lock);
  for (long nap = millisecond; !is_worth_it(); nap += nap / 2) wait_for_change(nap);
  for (;;) {
    while (queue.empty() || paused) pthread_cond_wait(&changed, &lock);
    auto task = std::move(queue.front());
    queue.pop_front();
    busy = true;
    pthread_mutex_unlock(&lock);
    task->Run();
    task.reset();
    pthread_mutex_lock(&lock);
    busy = false;
    pthread_cond_broadcast(&changed);
  }
}

// If no thread can be had, the code simply stays unoptimised.
bool start_thread() {
  SignalsHeld held;  // The thread inherits this, so signals interrupt only the shell's own calls.
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  pthread_t thread;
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
    if (!started) started = start_thread();
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&lock);
  }

  void PostDelayedTaskOnWorkerThreadImpl(TaskPriority, std::unique_ptr<Task>, double,
                                         const SourceLocation&) override {}
};

// The task may be waiting for this thread to collect garbage. Call it with the lock held.
void wait_for_task() {
  if (wait_for_change(20 * millisecond)) return;
  pthread_mutex_unlock(&lock);
  platform::PumpMessageLoop(foreground, isolate);
  pthread_mutex_lock(&lock);
}

}  // namespace

Platform* make_platform() {
  foreground = platform::NewSingleThreadedDefaultPlatform().release();
  return new ShellPlatform;
}

pid_t fork_between_tasks() {
  if (!started) return fork();
  pthread_mutex_lock(&lock);
  paused = true;
  while (busy) wait_for_task();
  pid_t pid = fork();
  int error = errno;
  paused = false;
  if (pid == 0) {
    changed = PTHREAD_COND_INITIALIZER;
    started = !queue.empty() && start_thread();
  } else if (!queue.empty()) {
    pthread_cond_broadcast(&changed);
  }
  pthread_mutex_unlock(&lock);
  errno = error;
  return pid;
}

void finish_compiling() {
  pthread_mutex_lock(&lock);
  while (started && (busy || !queue.empty())) wait_for_task();
  pthread_mutex_unlock(&lock);
}
