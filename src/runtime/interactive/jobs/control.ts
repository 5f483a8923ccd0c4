/** Job control: a process group for each job, and the terminal for the one in the foreground. */

import type { Shell } from '../../interpreter/shell.ts';
import { Fcntl, Signal } from '../../os/constants.ts';
import { type Failure, sys, ungated } from '../../os/sys.ts';
import { firstPrivate, type PrivateFd } from '../../process/descriptors.ts';
import type { Job, JobControl } from '../../process/jobs.ts';
import { Abandon } from '../../value/errors.ts';
import { describeJob, markSeen, State, stateOf } from './listing.ts';

const stopSignals = [Signal.TSTP, Signal.TTIN, Signal.TTOU];
const MAX_WAITS_FOR_TERMINAL = 16;

/** The terminal on standard error or input, if this process may hand it on. */
function claimTerminal(shell: Shell): PrivateFd | null {
  const fd = [2, 0].find((candidate) => sys.tcgetpgrp(candidate) > 0);
  if (fd === undefined) return null;
  const inForeground = (): boolean => sys.tcgetpgrp(fd) === sys.getpgid(0);
  // An interactive shell that was started in the background stops until it is wanted.
  for (let i = 0; shell.setup.interactive && !inForeground() && i < MAX_WAITS_FOR_TERMINAL; i++) {
    sys.kill(0, Signal.TTIN);
  }
  if (!inForeground()) return null;
  return shell.fds.hide(sys.fcntl(fd, Fcntl.DuplicateCloseOnExec, firstPrivate));
}

export class Control implements JobControl {
  private readonly terminal: PrivateFd | null;
  private readonly originalGroup = sys.getpgid(0);
  /** The terminal's modes from before the foreground job, and those that stopped jobs left. */
  private shellModes: string | Failure = -1;
  private readonly jobModes = new WeakMap<Job, string | Failure>();

  constructor(private readonly shell: Shell) {
    this.terminal = claimTerminal(shell);
    if (this.terminal === null || !shell.setup.interactive) return;
    // tmux and some login programs start a shell with these ignored, yet its jobs must stop.
    for (const signal of stopSignals) shell.traps.shield(signal, true);
    sys.setpgid(0, 0);
    this.takeTerminal();
  }

  get hasTerminal(): boolean {
    return this.terminal !== null;
  }

  private get fd(): number {
    return this.terminal?.fd ?? -1;
  }

  beforeChild(job: Job): void {
    if (job.group === 0 && !job.background) this.shellModes = ungated.tcgetattr(this.fd);
  }

  placement(job: Job): { group: number; terminal: number } {
    return { group: job.group, terminal: job.background ? -1 : this.fd };
  }

  /** Shell and child both do this, as either may run first. */
  joined(job: Job, pid: number): void {
    const first = job.group === 0;
    job.group ||= pid;
    sys.setpgid(pid, job.group);
    if (first && !job.background) sys.tcsetpgrp(this.fd, job.group);
  }

  leftForeground(job: Job): void {
    if (job.group === 0) return;
    const { shell } = this;
    this.takeTerminal();
    if (!job.done) this.jobModes.set(job, sys.tcgetattr(this.fd));
    // Only a program that ends of its own accord, such as stty, may leave the modes changed.
    if (job.processes.some(({ signal }) => signal !== 0)) this.setModes(this.shellModes);
    if (stateOf(job) === State.Stopped) {
      if (job.id === 0) shell.jobs.list(job);
      this.shell.jobs.touch(job);
      if (shell.setup.interactive) shell.printError(`\n${describeJob(shell, job)}`);
    }
    if (job.id !== 0) markSeen(shell, job);
    if (shell.setup.interactive && shell.nesting.loopDepth > 0 && !job.done) {
      // The loop would only start the next job.
      shell.status.last = 128 + Signal.TSTP;
      throw new Abandon();
    }
    // Ctrl-C went to the job alone, but it is meant for the loop around it too.
    if (shell.setup.interactive && job.processes.some(({ signal }) => signal === Signal.INT)) {
      shell.traps.pending[Signal.INT] = 1;
      shell.traps.pending[0] = 1;
    }
  }

  announce(job: Job): void {
    this.shell.jobs.touchRunning();
    this.shell.jobs.touch(job);
    if (this.shell.setup.interactive) this.shell.printError(`[${job.id}] ${job.last.pid}\n`);
  }

  without<T>(action: () => T): T {
    const { jobs, traps, options } = this.shell;
    // A signal that is ignored but not listed as shielded stays ignored in children.
    const index = traps.shielded.indexOf(Signal.TSTP);
    const unlisted = index < 0 ? [] : traps.shielded.splice(index, 1);
    jobs.control = null;
    try {
      return action();
    } finally {
      if (options.monitor) jobs.control ??= this;
      traps.shielded.push(...unlisted);
    }
  }

  /** Lets a job run again; one in the foreground is then waited for. */
  resume(job: Job, background: boolean): void {
    job.background = background;
    this.shell.jobs.touch(job);
    if (!background) {
      this.shellModes = sys.tcgetattr(this.fd);
      this.setModes(this.jobModes.get(job) ?? -1);
      sys.tcsetpgrp(this.fd, job.group);
    }
    for (const process of job.processes) process.stopped = false;
    signalJob(job, Signal.CONT);
    if (!background) return this.shell.jobs.waitFor(job);
    markSeen(this.shell, job);
    this.shell.jobs.touchRunning();
  }

  /** Gives the terminal back to the group that the shell was started in. */
  end(): void {
    if (this.terminal === null) return;
    sys.tcsetpgrp(this.fd, this.originalGroup);
    sys.setpgid(0, this.originalGroup);
    this.shell.fds.discard(this.terminal);
  }

  takeTerminal(): void {
    ungated.tcsetpgrp(this.fd, ungated.getpgid(0));
  }

  private setModes(modes: string | Failure): void {
    if (typeof modes !== 'number') sys.tcsetattr(this.fd, modes);
  }
}

function signalJob(job: Job, signal: Signal): void {
  const alive = job.processes.filter(({ status }) => status === null).map(({ pid }) => pid);
  for (const pid of job.group === 0 || alive.length === 0 ? alive : [-job.group])
    sys.kill(pid, signal);
}

export function controlOf({ jobs }: Shell): Control | null {
  return jobs.control instanceof Control ? jobs.control : null;
}

/** Follows `set -m` and `set +m`. */
export function setJobControl(shell: Shell, on: boolean): void {
  shell.separate();
  controlOf(shell)?.end();
  shell.jobs.control = on ? new Control(shell) : null;
}

/** As the shell ends: a stopped job would never run again, so it is always hung up on. */
export function hangUp({ jobs }: Shell, all: boolean): void {
  for (const job of jobs.table) {
    const stopped = stateOf(job) === State.Stopped;
    if ((all || stopped) && !job.keepsRunning) signalJob(job, Signal.HUP);
    if (stopped) signalJob(job, Signal.CONT);
  }
}
