#include "platform.h"

#include <libplatform/libplatform.h>

#include <mutex>

#include "compiler-thread.h"
#include "heap-pages.h"
#include "heap.h"
#include "snapshot.h"

using namespace v8;

namespace {

SAVED Platform* standard;

std::mutex lock;
std::vector<std::unique_ptr<Task>> waiting;

// The shell has no event loop, so a task that needs one is dropped. V8 then does the work when it must.
class Runner : public TaskRunner {
  bool IdleTasksEnabled() override { return false; }
  bool NonNestableTasksEnabled() const override { return true; }
  bool NonNestableDelayedTasksEnabled() const override { return true; }

  void PostTaskImpl(std::unique_ptr<Task> task, const SourceLocation&) override {
    std::lock_guard held(lock);
    waiting.push_back(std::move(task));
  }

  // The first such task is an offer to collect the young space, when that is 80% full.
  void PostNonNestableTaskImpl(std::unique_ptr<Task>, const SourceLocation&) override {
    on_young_space_nearly_full();
  }
};

class ShellPlatform : public Platform {
  std::shared_ptr<TaskRunner> runner = std::make_shared<Runner>();
  PageAllocator* pages = make_page_allocator(standard->GetPageAllocator());

  int NumberOfWorkerThreads() override { return 1; }
  double MonotonicallyIncreasingTime() override { return standard->MonotonicallyIncreasingTime(); }
  double CurrentClockTimeMillis() override { return standard->CurrentClockTimeMillis(); }
  PageAllocator* GetPageAllocator() override { return pages; }
  TracingController* GetTracingController() override { return standard->GetTracingController(); }

  std::shared_ptr<TaskRunner> GetForegroundTaskRunner(Isolate*, TaskPriority) override { return runner; }

  std::unique_ptr<JobHandle> CreateJobImpl(TaskPriority, std::unique_ptr<JobTask> task,
                                           const SourceLocation&) override {
    return make_job(std::move(task));
  }

  // With the flags of build/snapshot.ts, V8 needs no task of this kind to run.
  void PostTaskOnWorkerThreadImpl(TaskPriority, std::unique_ptr<Task>, const SourceLocation&) override {}
  void PostDelayedTaskOnWorkerThreadImpl(TaskPriority, std::unique_ptr<Task>, double,
                                         const SourceLocation&) override {}
};

}  // namespace

Platform* make_platform() {
  standard = platform::NewSingleThreadedDefaultPlatform().release();
  return new ShellPlatform;
}

void run_waiting_task() {
  std::unique_lock held(lock);
  if (waiting.empty()) return;
  auto task = std::move(waiting.back());
  waiting.pop_back();
  held.unlock();
  task->Run();
}
