"""Types at shells on pseudo-terminals, for bench/prompt. Each shell reads the file `rc`.

typist.py cpu RUNS SHELL...   a line for each shell: microseconds of CPU for the first prompt, for
                              a later one after a builtin or after programs, and for a key
typist.py echo SHELL KEYS     the median and the longest wait for an echo, after KEYS are typed
"""

import os
import pty
import select
import shutil
import signal
import statistics
import sys
import termios
import time

PROMPT_END = b"@@"
COMMANDS = ["true", "cd .", "echo {}", "x={}"] * 10
PROGRAM_COMMANDS = ["ls", "cat rc", "ls | wc -l", "uname"] * 10
LINE = "git commit -m zyx987; make -j4 qvw"
PATIENCE = 20

# A shell that has been silent for this many seconds is taken to be waiting for a key.
PAUSE = 0.003
TYPISTS_PAUSE = 0.05


class Session:
    """A shell that has shown its first prompt. Every session starts with the same history."""

    def __init__(self, shell):
        shutil.copy("old-history", "history")
        self.terminal, other_end = pty.openpty()
        termios.tcsetwinsize(other_end, (24, 80))
        # With fork, the shell would be charged for throwing away a copy of Python.
        opening = [(os.POSIX_SPAWN_OPEN, fd, os.ttyname(other_end), os.O_RDWR, 0) for fd in range(3)]
        argv = [shell, "--rcfile", "rc"]
        self.pid = os.posix_spawn(shell, argv, os.environ, file_actions=opening, setsid=True)
        os.close(other_end)
        self.await_text(PROMPT_END)
        self.await_silence(PAUSE)

    def await_text(self, wanted):
        shown = b""
        while wanted not in shown:
            if not select.select([self.terminal], [], [], PATIENCE)[0]:
                sys.exit(f"the shell showed {shown} and not {wanted}")
            shown += os.read(self.terminal, 65536)

    def await_silence(self, seconds):
        while select.select([self.terminal], [], [], seconds)[0]:
            os.read(self.terminal, 65536)

    def press(self, keys, answer, pause=PAUSE):
        """Gives the seconds that the answer took."""
        start = time.perf_counter()
        os.write(self.terminal, keys.encode())
        self.await_text(answer)
        took = time.perf_counter() - start
        self.await_silence(pause)
        return took

    def own_cpu(self):
        """This is the clock that clock_getcpuclockid names, which counts all threads."""
        return time.clock_gettime(~self.pid << 3 | 2)

    def end(self):
        """Gives the CPU time of the children that the shell has waited for."""
        os.kill(self.pid, signal.SIGKILL)
        os.waitid(os.P_PID, self.pid, os.WEXITED | os.WNOWAIT)
        own = self.own_cpu()
        usage = os.wait4(self.pid, 0)[2]
        os.close(self.terminal)
        return usage.ru_utime + usage.ru_stime - own


def measure_programs(shell, first_children):
    session = Session(shell)
    first = session.own_cpu()
    for command in PROGRAM_COMMANDS:
        session.press(command + " >/dev/null\r", PROMPT_END)
    own = session.own_cpu() - first
    return (own + session.end() - first_children) / len(PROGRAM_COMMANDS)


def measure_cpu(shell):
    # The children's time is known only at the end, so those of the start-up need a session apart.
    first_children = Session(shell).end()
    session = Session(shell)
    first = session.own_cpu()
    for number, command in enumerate(COMMANDS):
        session.press(command.format(number) + "\r", PROMPT_END)
    later = session.own_cpu() - first
    for key in LINE:
        session.press(key, key.encode())
    keys = session.own_cpu() - first - later
    later_children = session.end() - first_children
    after_builtin = (later + later_children) / len(COMMANDS)
    after_programs = measure_programs(shell, first_children)
    return first + first_children, after_builtin, after_programs, keys / len(LINE)


def report_cpu(runs, *shells):
    # The shells take turns, so that a change in the machine's load falls on all.
    rounds = [[measure_cpu(shell) for shell in shells] for _ in range(int(runs))]
    for results in zip(*rounds):
        print(*(round(statistics.median(times) * 1e6) for times in zip(*results)))


def report_echo(shell, opening):
    session = Session(shell)
    session.press(opening, b"", TYPISTS_PAUSE)
    waits = [session.press(key, key.encode(), TYPISTS_PAUSE) for key in LINE]
    session.end()
    print(round(statistics.median(waits) * 1e6), round(max(waits) * 1e6))


if __name__ == "__main__":
    {"cpu": report_cpu, "echo": report_echo}[sys.argv[1]](*sys.argv[2:])
