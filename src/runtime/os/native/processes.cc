#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <cmath>

#include "bridge.h"
#include "compiler-thread.h"
#include "heap.h"
#include "signals.h"
#include "warm-up.h"

using namespace v8;

namespace {

rlim_t to_limit(double number) { return number >= 0x1p64 ? RLIM_INFINITY : rlim_t(number); }
double from_limit(rlim_t limit) { return limit == RLIM_INFINITY ? HUGE_VAL : limit; }

int set_limit(int resource, double soft, double hard) {
  rlimit limit = {to_limit(soft), to_limit(hard)};
  return setrlimit(resource, &limit);
}

// An array of strings as a null-terminated C array.
struct CStrings {
  std::vector<std::string> storage;
  std::vector<char*> pointers;

  explicit CStrings(Local<Value> value) : storage(to_vector(value, to_bytes)) {
    pointers.reserve(storage.size() + 1);
    for (std::string& each : storage) pointers.push_back(each.data());
    pointers.push_back(nullptr);
  }
};

// In the place of a descriptor to copy, this stands for the next of the files to open.
constexpr int next_file = -2;

// The signal that would have stopped a child before its exec, or 0.
volatile sig_atomic_t early_stop;

// A child that stopped before its exec would hold the shell in vfork for ever. So it only notes the
// signal, which the shell then sends again. The exec removes the handler.
void put_off_stops() {
  for (int number : {SIGTSTP, SIGTTIN, SIGTTOU})
    if (signal(number, [](int stop) { early_stop = stop; }) == SIG_IGN) signal(number, SIG_IGN);
}

// The arguments of spawn and exec, copied out first: after vfork the child must not touch V8.
struct Program {
  CString path;
  CStrings argv, env, files;
  std::vector<int> file_flags, dups, ignored, defaults;
  std::vector<double> limits;
  int group, terminal, directory;

  explicit Program(Args args)
      : path(args[0]),
        argv(args[1]),
        env(args[2]),
        files(property(args[3], "files")),
        file_flags(to_vector(property(args[3], "fileFlags"), to_int)),
        dups(to_vector(property(args[3], "dups"), to_int)),
        ignored(to_vector(property(args[3], "ignored"), to_int)),
        defaults(to_vector(property(args[3], "defaults"), to_int)),
        limits(to_vector(property(args[3], "limits"), to_double)),
        group(to_int(property(args[3], "group"))),
        terminal(to_int(property(args[3], "terminal"))),
        directory(to_int(property(args[3], "directory"))) {}

  bool changes_signal(int number) const {
    return caught[number] || number == SIGCHLD || std::ranges::count(defaults, number) > 0 ||
           std::ranges::count(ignored, number) > 0;
  }

  // Returns only on failure, with the reason.
  int exec(const SignalsHeld& held, bool is_child) const {
    if (group >= 0) setpgid(0, group);
    if (terminal >= 0) tcsetpgrp(terminal, getpgrp());
    if (directory >= 0 && fchdir(directory) < 0) return errno;
    for (size_t i = 0, file = 0; i + 1 < dups.size(); i += 2) {
      int from = dups[i], to = dups[i + 1];
      bool opens = from == next_file && file < file_flags.size();
      if (opens) {
        from = open(files.pointers[file], file_flags[file], 0666);
        file++;
        if (from < 0) return errno;
      }
      if (from < 0) close(to);
      else if (from != to && dup2(from, to) < 0) return errno;
      if (opens && from != to) close(from);
    }
    for (int number = 1; number < NSIG; number++)
      if (caught[number]) signal(number, SIG_DFL);
    for (int number : defaults) signal(number, SIG_DFL);
    for (int number : ignored) signal(number, SIG_IGN);
    if (child_signal_was_ignored) signal(SIGCHLD, SIG_IGN);
    if (is_child) put_off_stops();
    for (size_t i = 0; i + 2 < limits.size(); i += 3) set_limit(limits[i], limits[i + 1], limits[i + 2]);
    held.release();
    execve(path, argv.pointers.data(), env.pointers.data());
    return errno;
  }
};

// Carries the reason that an exec failed from the child to the shell. After a true vfork they share
// their memory. Under qemu-user and some sandboxes they do not, and the reason goes through a pipe.
class ExecReport {
 public:
  explicit ExecReport(const Program& program) {
    if (shares_memory() || pipe2(ends, O_CLOEXEC) < 0) return;
    // The child's own descriptors must not land on the pipe.
    int highest = program.dups.empty() ? -1 : std::ranges::max(program.dups);
    if (ends[1] > highest) return;
    int moved = fcntl(ends[1], F_DUPFD_CLOEXEC, highest + 1);
    close(ends[1]);
    ends[1] = moved;
  }

  void send(int reason) {
    error = reason;
    if (ends[1] >= 0 && write(ends[1], &reason, sizeof reason) < 0) return;
  }

  // Gives 0 if the program is running.
  int receive() {
    if (ends[0] < 0) return error;
    close(ends[1]);
    int reason = 0;
    if (read(ends[0], &reason, sizeof reason) > 0) error = reason;
    close(ends[0]);
    return error;
  }

 private:
  // Always using the pipe would be simpler, but a program could see it among its parent's descriptors.
  static bool shares_memory() {
    static volatile enum { unknown, yes, no } answer = unknown;
    if (answer != unknown) return answer == yes;
    pid_t pid = vfork();
    if (pid == 0) {
      answer = yes;
      _exit(0);
    }
    if (pid > 0) waitpid(pid, nullptr, 0);
    if (pid > 0 && answer == unknown) answer = no;
    return answer == yes;
  }

  volatile int error = 0;
  int ends[2] = {-1, -1};
};

// Not posix_spawn: glibc's leaves signals 32 and 33 ignored in the child.
void sys_spawn(Args args) {
  stop_compiling();
  Program program(args);
  SignalsHeld held;
  ExecReport report(program);
  early_stop = 0;
  pid_t pid = vfork();
  if (pid == 0) {
    report.send(program.exec(held, true));
    _exit(127);
  }
  int refusal = errno;
  int error = report.receive();
  if (pid < 0) return reply(args, -refusal);
  if (!error && early_stop != 0) kill(pid, early_stop);
  if (!error) return reply(args, pid);
  waitpid(pid, nullptr, 0);
  reply(args, -error);
}

void sys_spawn_exit(Args args) {
  int status = to_int(args[0]);
  SignalsHeld held;
  pid_t pid = vfork();
  if (pid == 0) _exit(status);
  reply_status(args, pid);
}

// The shell may live on after a failed exec, and then needs its handlers back.
void sys_exec(Args args) {
  Program program(args);
  if (end_rehearsal(0)) return;
  SignalsHeld held;
  std::vector<std::pair<int, struct sigaction>> actions;
  for (int number = 1; number < NSIG; number++) {
    if (!program.changes_signal(number)) continue;
    sigaction(number, nullptr, &actions.emplace_back().second);
    actions.back().first = number;
  }
  int error = program.exec(held, false);
  for (auto& [number, action] : actions) sigaction(number, &action, nullptr);
  reply(args, -error);
}

void sys_exit(Args args) {
  int status = to_int(args[0]);
  if (end_rehearsal(status)) return;
  // The kernel would first free the memory, and whoever reads our output would wait for that.
  close(STDOUT_FILENO);
  _exit(status);
}

void sys_fork(Args args) {
  if (rehearses_fork()) return reply(args, 0);
  make_room_for_children();
  stop_compiling();
  SignalsHeld held;
  pid_t pid = fork();
  // Those signals were the parent's. Writing only when needed saves copying a page.
  if (pid == 0 && std::ranges::any_of(pending, [](uint8_t set) { return set; }))
    std::fill_n(pending, NSIG, 0);
  reply_status(args, pid);
}

void sys_credentials(Args args) {
  std::vector<gid_t> groups(std::max(getgroups(0, nullptr), 0));
  groups.resize(std::max(getgroups(groups.size(), groups.data()), 0));
  LocalVector<Value> ids(isolate);
  for (id_t id : {getuid(), geteuid(), getgid(), getegid()}) ids.push_back(to_js(id));
  for (id_t id : groups) ids.push_back(to_js(id));
  reply(args, to_js(ids));
}

void sys_drop_privileges(Args args) {
  uid_t user = getuid();
  gid_t group = getgid();
  reply_status(args, setresgid(group, group, group) < 0 ? -1 : setresuid(user, user, user));
}

void sys_getrlimit(Args args) {
  rlimit limit;
  if (getrlimit(to_int(args[0]), &limit) < 0) return reply_errno(args);
  reply(args, tuple(from_limit(limit.rlim_cur), from_limit(limit.rlim_max)));
}

void sys_setrlimit(Args args) {
  reply_status(args, set_limit(to_int(args[0]), to_double(args[1]), to_double(args[2])));
}

void sys_times(Args args) {
  auto micros = [](timeval time) { return time.tv_sec * 1e6 + time.tv_usec; };
  rusage self, children;
  getrusage(RUSAGE_SELF, &self);
  getrusage(RUSAGE_CHILDREN, &children);
  reply(args, tuple(micros(self.ru_utime), micros(self.ru_stime), micros(children.ru_utime),
                    micros(children.ru_stime)));
}

}  // namespace

const Calls process_calls = {
    {"fork", sys_fork},
    {"spawn", sys_spawn},
    {"spawnExit", sys_spawn_exit},
    {"exec", sys_exec},
    {"exit", sys_exit},
    {"getpid", [](Args a) { reply(a, getpid()); }},
    {"getppid", [](Args a) { reply(a, getppid()); }},
    {"getpgid", [](Args a) { reply_status(a, getpgid(to_int(a[0]))); }},
    {"setpgid", [](Args a) { reply_status(a, setpgid(to_int(a[0]), to_int(a[1]))); }},
    {"credentials", sys_credentials},
    {"dropPrivileges", sys_drop_privileges},
    {"getrlimit", sys_getrlimit},
    {"setrlimit", sys_setrlimit},
    {"times", sys_times},
};
