/** Ends a slow completion or prompt once the user is waiting to go on. */

import type { Shell } from '../interpreter/shell.ts';
import { Errno, Poll, Signal } from '../os/constants.ts';
import { Disposition, sys } from '../os/sys.ts';
import { Interrupt } from '../value/errors.ts';
import { namesIn, readText } from './files.ts';
import { controlOf } from './jobs/control.ts';

const WITHOUT_WAITING = 1;
/** These index the fields of /proc/PID/stat that follow the name. */
const GROUP_FIELD = 2;
const START_FIELD = 19;
const LOOKS = 6;
/** Input that lies unread for so many milliseconds ends the work. */
const PATIENCE = 300;
/** Keys that were typed before the work began count on its result, so they wait longer. */
const PATIENCE_AHEAD = 3000;
/** A prompt that is quicker than this is never watched, and so costs no process. */
const QUICK_PROMPT = 100;

interface Kin {
  pid: number;
  group: number;
  startedAt: number;
}

function kinOf(pid: number): Kin {
  const fields = readText(`/proc/${pid}/stat`)?.replace(/.*\) /s, '').split(' ') ?? [];
  return { pid, group: Number(fields[GROUP_FIELD]), startedAt: Number(fields[START_FIELD]) };
}

/** Older processes of the shell's group, such as the `tee` of `exec > >(tee log)`, are spared. */
function interruptSince(first: Kin, shellPid: number): void {
  const group = sys.getpgid(0);
  const isNewer = ({ pid, startedAt }: Kin): boolean =>
    startedAt > first.startedAt || (startedAt === first.startedAt && pid >= first.pid);
  const others = namesIn('/proc')
    .map(Number)
    .filter((pid) => pid > 0 && pid !== sys.getpid());
  sys.kill(shellPid, Signal.INT);
  for (const kin of others.map(kinOf))
    if (kin.group === group && isNewer(kin)) sys.kill(kin.pid, Signal.INT);
}

/** A picker such as fzf reads its keys, so only input that stays unread is a sign of waiting. */
function watchInput(shellPid: number, firstPid: number, patience: number): never {
  // A program that is just starting can miss a signal, so the watch goes on after Ctrl-C and after its own.
  sys.sigaction(Signal.INT, Disposition.Ignore);
  const first = kinOf(firstPid || sys.getpid());
  for (let unread = 0; sys.getppid() === shellPid; sys.poll([], 0, patience / LOOKS)) {
    unread = sys.poll([0], Poll.In, 0) === 0 ? unread + 1 : 0;
    if (unread <= LOOKS) continue;
    interruptSince(first, shellPid);
    unread = 0;
  }
  return sys.exit(0);
}

/** The shell is busy with the work itself, so a child watches, and does what Ctrl-C would do. */
export class Watch {
  private watcher = 0;
  /** Without a process group of its own, or with a trap, the signal would have other effects. */
  private readonly isAllowed: boolean;
  private readonly patience = sys.poll([0], Poll.In, 0) === 0 ? PATIENCE_AHEAD : PATIENCE;

  constructor(private readonly shell: Shell) {
    const hasGroup = shell.setup.interactive && controlOf(shell)?.hasTerminal === true;
    this.isAllowed = hasGroup && !shell.traps.actions.has(Signal.INT);
  }

  /** `firstPid` is the first process of the work, if it has one already. */
  start(firstPid = 0): void {
    if (!this.isAllowed || this.watcher !== 0 || !this.shell.setup.interactive) return;
    this.watcher = sys.fork();
    if (this.watcher === 0) watchInput(this.shell.setup.pid, firstPid, this.patience);
  }

  /** Gives null if the work was ended by Ctrl-C or by the watcher. */
  over<T>(work: () => T): T | null {
    const { shell } = this;
    const { last, stages } = shell.status;
    const { pending } = shell.traps;
    try {
      const result = work();
      return this.isAllowed && pending[Signal.INT] !== 0 ? null : result;
    } catch (error) {
      if (!(error instanceof Interrupt) || !shell.setup.interactive) throw error;
      shell.status.last = last;
      shell.status.stages = stages;
      return null;
    } finally {
      this.stop();
      if (this.isAllowed) pending[Signal.INT] = 0;
    }
  }

  /** Like `over`, but the watcher starts only once a `$(…)` has proved slow. */
  overPrompt<T>(work: () => T): T | null {
    const { observers } = this.shell;
    observers.beforeCapture = (fd, pid) => {
      if (this.watcher !== 0 || !this.shell.setup.interactive) return;
      // With no events to wait for, this returns when the pipe is closed.
      if (sys.poll([fd], 0, QUICK_PROMPT) !== 0) this.start(pid);
    };
    try {
      return this.over(work);
    } finally {
      observers.beforeCapture = null;
    }
  }

  private stop(): void {
    if (this.watcher <= 0 || sys.getpid() !== this.shell.setup.pid) return;
    // The shell may have collected the watcher along with its jobs, and the number may be reused.
    const state = sys.wait(this.watcher, WITHOUT_WAITING);
    if (typeof state === 'number' || state[0] !== 0) return;
    sys.kill(this.watcher, Signal.KILL);
    while (sys.wait(this.watcher, 0) === -Errno.EINTR);
  }
}
