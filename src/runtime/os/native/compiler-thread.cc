#include "compiler-thread.h"

#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/prctl.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>

#include "bridge.h"
#include "platform.h"
#include "signals.h"
#include "snapshot.h"

// Exported by Node, which does not ship the header.
namespace absl::base_internal {
int NumCPUs();
double NominalCPUFrequency();
}  // namespace absl::base_internal

using namespace v8;
using namespace std::chrono_literals;

namespace {

constexpr size_t stack_bytes = 8 << 20;

// Each of the two optimisers has one job, which lasts and works through a queue of functions.
SAVED JobTask* jobs[4];

std::mutex lock;
std::condition_variable changed;
pthread_t thread;
bool awake, started, working, was_interrupted;
std::atomic<bool> stopping;
std::span<char> untouched;

JobTask* job_with_work() {
  auto found = std::ranges::find_if(jobs, [](JobTask* job) { return job && job->GetMaxConcurrency(0) > 0; });
  return found == std::end(jobs) ? nullptr : *found;
}

struct Delegate : JobDelegate {
  explicit Delegate(bool joining) : joining(joining) {}
  bool ShouldYield() override { return !joining && stopping; }
  void NotifyConcurrencyIncrease() override {}
  uint8_t GetTaskId() override { return 0; }
  bool IsJoiningThread() const override { return joining; }
  bool joining;
};

// The shell may have begun to use the page, so this writes to it without changing it.
void touch_a_page(std::unique_lock<std::mutex>& held) {
  char* page = untouched.data();
  untouched = untouched.subspan(snapshot::huge_page);
  held.unlock();
  __atomic_fetch_add(page, 0, __ATOMIC_RELAXED);
  held.lock();
}

// The optimisers would spend two fifths of their time on faults in small pages.
void prefer_huge_page() {
  static void* padding;
  if (padding || snapshot::is_being_made()) return;
  mallopt(M_MMAP_THRESHOLD, 4 * snapshot::huge_page);
  char* block = static_cast<char*>(malloc(3 * snapshot::huge_page));
  mallopt(M_MMAP_THRESHOLD, snapshot::huge_page / 2);
  if (!block) return;
  char* page = block + -reinterpret_cast<uintptr_t>(block) % snapshot::huge_page;
  madvise(page, 2 * snapshot::huge_page, MADV_HUGEPAGE);
  // If `realloc` were the first to touch the page, it would hold the shell up while the kernel clears it.
  *static_cast<volatile char*>(page) = 0;
  // The space below the page stays taken, so that the next allocations fall within it.
  padding = realloc(block, page - block + 1);
}

void* work(void*) {
  prefer_huge_page();
  std::unique_lock held(lock);
  while (!stopping) {
    JobTask* job = job_with_work();
    if (!job) {
      untouched.empty() ? changed.wait(held) : touch_a_page(held);
      continue;
    }
    working = true;
    held.unlock();
    Delegate delegate(false);
    job->Run(&delegate);
    held.lock();
    working = false;
    changed.notify_all();
  }
  return nullptr;
}

// The kernel tends to wake a thread on the processor of its waker, where it would hold up the shell.
void keep_off_this_processor(pthread_attr_t& attributes) {
  cpu_set_t others;
  int own = sched_getcpu();
  // A filter of system calls might end the process for the attempt.
  if (prctl(PR_GET_SECCOMP) != 0 || own < 0 || sched_getaffinity(0, sizeof others, &others) != 0) return;
  CPU_CLR(own, &others);
  if (CPU_COUNT(&others) > 0) pthread_attr_setaffinity_np(&attributes, sizeof others, &others);
}

// Call this with the lock held. If no thread can be had, the code simply stays unoptimised.
void ensure_thread() {
  if (started) return;
  prepare_locks();
  // Taking memory from the kernel in small steps, or giving it back after each task, would interrupt the other thread too.
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
  mallopt(M_TOP_PAD, 2 << 20);
  SignalsHeld held;  // The thread inherits this, so signals interrupt only the shell's own calls.
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  keep_off_this_processor(attributes);
  started = pthread_create(&thread, &attributes, work, nullptr) == 0;
}

void announce_work() {
  wake_optimisers();
  std::unique_lock held(lock);
  was_interrupted = false;
  ensure_thread();
  changed.notify_all();
}

void await_idle(std::unique_lock<std::mutex>& held) {
  while (!changed.wait_for(held, 20ms, [] { return !working; })) {
    // The other thread may be waiting for this one to collect garbage.
    held.unlock();
    run_waiting_task();
    held.lock();
  }
}

// The collector makes jobs too, but only joins them, so they run on the shell's own thread.
class Job : public JobHandle {
 public:
  explicit Job(std::unique_ptr<JobTask> task) : task(std::move(task)) {}

  void NotifyConcurrencyIncrease() override {
    if (!is_shared()) share();
    if (task->GetMaxConcurrency(0) > 0) announce_work();
  }

  void Join() override {
    withdraw();
    Delegate delegate(true);
    while (task->GetMaxConcurrency(0) > 0) task->Run(&delegate);
    task.reset();
  }

  void Cancel() override {
    withdraw();
    task.reset();
  }

  void CancelAndDetach() override { Cancel(); }
  bool IsActive() override { return working || task->GetMaxConcurrency(0) > 0; }
  bool IsValid() override { return task != nullptr; }

 private:
  bool is_shared() const { return std::ranges::count(jobs, task.get()) > 0; }

  void share() {
    std::lock_guard held(lock);
    auto free = std::ranges::find(jobs, nullptr);
    if (free == std::end(jobs)) die("internal error: V8 has too many jobs");
    *free = task.get();
  }

  void withdraw() {
    if (!is_shared()) return;
    std::unique_lock held(lock);
    *std::ranges::find(jobs, task.get()) = nullptr;
    await_idle(held);
  }

  std::unique_ptr<JobTask> task;
};

}  // namespace

std::unique_ptr<JobHandle> make_job(std::unique_ptr<JobTask> task) { return std::make_unique<Job>(std::move(task)); }

void prepare_locks() {
  absl::base_internal::NumCPUs();
  absl::base_internal::NominalCPUFrequency();
}

void wake_optimisers() {
  if (awake || snapshot::is_being_made()) return;
  awake = true;
  V8::SetFlagsFromString("--sparkplug --invocation-count-for-maglev=200");
  // The thread gets ready while the shell is still making the first work for it.
  std::lock_guard held(lock);
  ensure_thread();
}

bool are_optimisers_awake() { return awake; }

void touch_in_background(std::span<char> huge_pages) {
  if (huge_pages.empty()) return;
  std::lock_guard held(lock);
  untouched = huge_pages;
  ensure_thread();
  changed.notify_all();
}

void stop_compiling() {
  if (!started) return;
  std::unique_lock held(lock);
  stopping = true;
  changed.notify_all();
  await_idle(held);
  held.unlock();
  pthread_join(thread, nullptr);
  stopping = false;
  started = false;
  untouched = {};
  was_interrupted = job_with_work() != nullptr;
}

void resume_compiling() {
  if (was_interrupted) announce_work();
}
