/** Ends a slow completion or prompt once the user is waiting to go on. */

import type { Shell } from '../interpreter/shell.ts';
import { Errno, Poll, Signal } from '../os/constants.ts';
import { Disposition, sys } from '../os/sys.ts';
import { Interrupt } from '../value/errors.ts';
import { controlOf } from './jobs/control.ts';

const WITHOUT_WAITING = 1;
const LOOKS = 6;
/** Input that lies unread for so many milliseconds ends the work. */
const PATIENCE = 300;
/** Keys that were typed before the work began count on its result, so they wait longer. */
const PATIENCE_AHEAD = 3000;
/** A prompt that is quicker than this is never watched, and so costs no process. */
const QUICK_PROMPT = 100;

/** A picker such as fzf reads its keys, so only input that stays unread is a sign of waiting. */
function watchInput(parent: number, patience: number): never {
  sys.sigaction(Signal.INT, Disposition.Default);
  for (let unread = 0; sys.getppid() === parent; sys.poll([], 0, patience / LOOKS)) {
    unread = sys.poll([0], Poll.In, 0) === 0 ? unread + 1 : 0;
    if (unread > LOOKS) sys.kill(0, Signal.INT);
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

  start(): void {
    if (!this.isAllowed || this.watcher !== 0 || !this.shell.setup.interactive) return;
    this.watcher = sys.fork();
    if (this.watcher === 0) watchInput(this.shell.setup.pid, this.patience);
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
    observers.beforeCapture = (fd) => {
      // With no events to wait for, this returns when the pipe is closed.
      if (this.watcher === 0 && sys.poll([fd], 0, QUICK_PROMPT) !== 0) this.start();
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
