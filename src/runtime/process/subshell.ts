import { Errno, Fcntl, Signal } from '../os/constants.ts';
import { door, type Doorkeeper } from '../os/door.ts';
import { sys, ungated } from '../os/sys.ts';
import type { Journal } from '../state/bindings.ts';
import type { Run } from '../state/flow.ts';
import type { UnforkedSubshell } from '../state/shell-state.ts';
import { Reach, ShellError } from '../value/errors.ts';
import { Capture } from './descriptor-plan.ts';
import { firstPrivate, type PrivateFd } from './descriptors.ts';
import { type Job, type JobControl, Process } from './jobs.ts';
import { statusAfterError } from './reports.ts';
import type { ShellProcess } from './shell-process.ts';
import { type Program, signalsIgnoredBy, spawnPlan } from './spawn-plan.ts';
import defer * as checking from './subshell-check.ts';
import { ignoredInBackground } from './traps.ts';
import { WayHome } from './way-home.ts';

export enum Role {
  /** This is a program's own process, in which its redirects are applied. */
  Program,
  /** This is `( … )` or the last stage of a pipeline. The shell has nothing to do until it ends. */
  Foreground,
  /** This is `$( … )`. */
  Captured,
  /** This is an earlier stage, so the shell has the later ones to start. */
  Stage,
  /** This is `… &`, a process substitution or a coprocess. */
  Background,
  /** This writes a here-document into a pipe. */
  Document,
}

const roleNames = ['', 'Subshells', 'Command subs', 'Pipelines', 'Background jobs', 'Writers'];

/** Unwinds the shell out of a subshell whose work a child process has taken over. */
class HandedOver extends Error {}
const handedOver = new HandedOver();

class CannotFork extends ShellError {
  constructor(failure: number) {
    super(`cannot fork: ${sys.strerror(-failure)}`, { status: 254, reach: Reach.Shell });
  }
}

const forkAttempts = 5;

/** How many microseconds a subshell may run before it forks, so that it can be signalled. */
const timeSlice = 20_000;
/** The same limit is shorter while the shell has other work waiting. */
const concurrentTimeSlice = 2_000;
const ticksPerLook = 16;

/**
 * A subshell starts out in the shell's own process, with a journal of what it changes. Before its
 * first step that could not be undone, or that a script could tell from a child's, it calls
 * `separate`, which forks: the child carries on from that point, and the shell rolls back. If its
 * last command is a program, that is spawned directly. So most subshells never fork.
 *
 * An unforked subshell has no children. When one inside it needs a process, it forks first.
 */
export class Subshell implements UnforkedSubshell, Doorkeeper {
  readonly opened: number[] = [];
  readonly capture: Capture | null;
  private outer: Subshell | null;
  private readonly journal: Journal;
  private readonly firstSerial: number;
  private readonly mark: number;
  /** The job control of the shell that started this subshell. */
  private readonly control: JobControl | null;
  /** The shell's end of the capture's pipe, once there is one. */
  private reader: PrivateFd | null = null;
  /** The directory to return to, once the subshell has left it. */
  private home: WayHome | null = null;
  /** The child that has taken over, and the arguments if it is a program. */
  private pid = 0;
  private argv: readonly string[] | null = null;
  private isChild = false;
  private ticks = 0;
  private deadline = 0;

  constructor(
    private readonly shell: ShellProcess,
    readonly role: Role,
    readonly job: Job,
    /** Whether all that the subshell has to do is to start a program. */
    private readonly namesProgram: boolean = false,
  ) {
    if (role !== Role.Program) shell.modes.sandbox?.check(roleNames[role]);
    this.outer = shell.inPlace;
    this.capture = role === Role.Captured ? new Capture() : null;
    this.journal = shell.vars.newJournal();
    this.firstSerial = shell.fds.serial;
    this.mark = shell.fds.mark;
    this.control = shell.jobs.control;
  }

  /** Whether a copy of the shell has taken over, rather than a program or nothing. */
  get hasForked(): boolean {
    return this.pid !== 0 && this.argv === null;
  }

  /** Whether the shell has other work that should go on meanwhile. */
  get isConcurrent(): boolean {
    return this.role >= Role.Stage || this.outer?.isConcurrent === true;
  }

  /**
   * Whether other processes may see what the subshell does. One that has been seen at work must be
   * there to be signalled; and a job in the background must not get ahead of the shell.
   */
  get allowsEffects(): boolean {
    if (this.role === Role.Background || this.isControlled) return false;
    if (this.outer !== null) return this.outer.allowsEffects;
    return this.role === Role.Program || !this.shell.traps.trapsSignals;
  }

  /** Whether the user can stop the subshell, or send it to the background, at any moment. */
  private get isControlled(): boolean {
    return this.role !== Role.Program && this.control !== null && this.job.site !== null;
  }

  /** Runs or starts `body`, and adds its process to the job. It closes the two pipe ends. */
  start(body: Run, input: PrivateFd | null = null, output: PrivateFd | null = null): void {
    const { shell, job } = this;
    const check = shell.setup.checksSubshells ? checking.beginCheck(shell) : null;
    const saved = shell.restored.save();
    const sink = this.capture ?? output;
    if (input !== null) shell.fds.addToPlan(0, input, true);
    if (sink !== null) shell.fds.addToPlan(1, sink, true);
    this.enter();
    let status = 0;
    try {
      status = this.statusOf(body);
      if (this.isChild) shell.exit(status);
    } catch (error) {
      if (error !== handedOver || this.outer !== null) throw error;
    } finally {
      this.leave(saved);
    }
    check?.();
    if (this.pid === 0 && !job.background && this.role !== Role.Background && !this.isControlled) {
      job.processes.push(Process.finished(status & 255));
      return;
    }
    // `$!` and the list of jobs need a real process.
    if (this.role === Role.Background) job.onlyExits = this.pid === 0;
    this.pid ||= this.withRetries(() => sys.spawnExit(status & 255));
    shell.jobs.adopt(this.pid, job, this.argv);
    if (this.argv === null) shell.observers.tracer?.forked(this.pid, this.role, job);
  }

  /** Collects what a child writes to the capture. Call this after `start`. */
  drain(): void {
    if (this.reader === null || this.capture === null) return;
    try {
      this.shell.observers.beforeCapture?.(this.reader.fd, this.pid);
      this.capture.text += this.shell.input.rest(this.reader.fd, false);
    } finally {
      this.shell.fds.discard(this.reader);
    }
  }

  onLeaving(step: () => void): void {
    this.journal.steps.push(step);
  }

  get mustReturn(): boolean {
    return this.home !== null || this.outer?.mustReturn === true;
  }

  keepDirectory(): void {
    if (!this.openHome()) this.separate();
  }

  adopt(fd: number): number {
    // A child would put a planned redirect on top of it.
    const isTaken = this.shell.fds.plan.changes(fd);
    const kept = isTaken ? ungated.fcntl(fd, Fcntl.DuplicateCloseOnExec, firstPrivate) : fd;
    if (isTaken) ungated.close(fd);
    if (kept >= 0) this.opened.push(kept);
    return kept;
  }

  beforeEffect(): void {
    if (!this.allowsEffects) this.separate();
  }

  /** Each turn of a loop and each call comes here, so that endless work ends up in a child. */
  tick(): void {
    if (++this.ticks % ticksPerLook !== 0) return;
    const now = sys.monotonic();
    this.deadline ||= now + (this.isConcurrent ? concurrentTimeSlice : timeSlice);
    if (now > this.deadline) this.separate();
  }

  /** The shell must act on a signal that has come. The subshell gets those that may be for both. */
  heedSignals(): void {
    const { traps } = this.shell;
    const signals = traps.urgentSignals();
    if (signals.length === 0) return;
    const shared = signals.filter((signal) => signal === Signal.INT || !traps.actions.has(signal));
    this.fork(this.shell.fds.mark, shared);
  }

  separate(): void {
    this.fork(this.shell.fds.mark, []);
  }

  /** Starts the program in the subshell's place. This returns only a failure, as a negated errno. */
  spawn(program: Program): number {
    const { shell } = this;
    this.outer?.fork(this.mark, []);
    this.outer = null;
    this.prepareForChild();
    const here = this.goHome();
    shell.fds.leaveFilesToProgram();
    const plan = spawnPlan(shell, this.job, this.control, here?.fd ?? -1);
    const pid = ungated.spawn(program.path, program.argv, program.environment, plan);
    this.comeBack(here, pid < 0);
    if (pid < 0) {
      shell.fds.takeFilesBack();
      // Even a child that failed to start has taken the terminal, which an earlier stage may need.
      if (this.job.site !== null && this.job.group === 0) this.control?.takeTerminal();
      return pid;
    }
    this.argv = program.argv;
    return this.handOver(pid);
  }

  private enter(): void {
    const { shell, role, job } = this;
    const { nesting, traps } = shell;
    this.makeCurrent(this);
    nesting.ending = true;
    nesting.isProgram = role === Role.Program;
    nesting.isSubstitution = job.site === null;
    nesting.tryDepth = 0;
    nesting.subshellDepth++;
    if (role === Role.Program) nesting.subshellOffset--;
    shell.setup.interactive = false;
    shell.jobs.control = null;
    traps.leaveToParent();
    if (role === Role.Background && job.site === null) traps.inherited = null;
    if (job.background && this.control === null && job.site?.node.kind !== 'simple') {
      traps.inherited = new Map(traps.inherited).set(Signal.INT, ignoredInBackground);
    }
    shell.refresh();
  }

  private leave(saved: readonly unknown[]): void {
    const { shell, home } = this;
    shell.fds.restore(this.mark);
    for (const fd of this.opened) ungated.close(fd);
    // A shell that has handed over is at home already.
    if (!this.hasHandedOver) home?.follow();
    home?.close();
    // The watchers of the variables may record further steps, so those are undone second.
    shell.vars.journal = null;
    shell.vars.rollBack(this.journal);
    for (const step of this.journal.steps.reverse()) step();
    this.makeCurrent(this.outer);
    shell.restored.restore(saved);
    shell.refresh();
  }

  private get hasHandedOver(): boolean {
    return this.pid !== 0 || this.outer?.hasHandedOver === true;
  }

  private makeCurrent(subshell: Subshell | null): void {
    this.shell.inPlace = subshell;
    this.shell.vars.journal = subshell?.journal ?? null;
    door.keeper = subshell?.hasHandedOver === false ? subshell : null;
  }

  private statusOf(body: Run): number {
    const { shell } = this;
    try {
      if (this.needsProcess()) this.separate();
      const status = body();
      return status < 0 ? shell.status.last : status;
    } catch (error) {
      if (error === handedOver || (error instanceof CannotFork && !this.isChild)) throw error;
      return statusAfterError(shell, error);
    }
  }

  /** Whether the script could tell from the very start that there is no child. */
  private needsProcess(): boolean {
    const { setup, jobs, traps, observers } = this.shell;
    if (setup.alwaysFork || jobs.hasTightLimits()) return true;
    if (traps.pending[0] !== 0 && traps.urgentSignals().length > 0) return true;
    if (this.role === Role.Program) return false;
    if (this.isControlled && !this.namesProgram) return true;
    return observers.tracer !== null || traps.actions.has(Signal.CHLD);
  }

  /** Returns only in the child. The planned redirects from `innerMark` on are an inner subshell's. */
  private fork(innerMark: number, signals: readonly number[]): void {
    const { shell } = this;
    this.outer?.fork(this.mark, signals);
    this.outer = null;
    this.prepareForChild();
    const here = this.goHome();
    let pid = 0;
    try {
      pid = this.withRetries(() => ungated.fork());
    } finally {
      this.comeBack(here, pid === 0);
    }
    if (pid !== 0) this.handOver(pid);
    this.becomeChild(innerMark);
    shell.observers.tracer?.forked(0, this.role, this.job);
    for (const signal of signals) ungated.kill(ungated.getpid(), signal);
  }

  private handOver(pid: number): never {
    this.pid = pid;
    door.keeper = null;
    throw handedOver;
  }

  private prepareForChild(): void {
    const { fds, input } = this.shell;
    input.release();
    if (this.job.site !== null) this.control?.beforeChild(this.job);
    if (this.capture === null || this.reader !== null) return;
    const [reader, writer] = fds.pipe();
    this.reader = reader;
    fds.plan.givePipe(this.capture, writer);
  }

  private openHome(): boolean {
    this.home ??= WayHome.fromHere(this.shell.fds);
    return this.home !== null && (this.outer?.openHome() ?? true);
  }

  /** The shell is back in its own directory before a child can look. Gives the one it has left. */
  private goHome(): WayHome | null {
    const here = this.home && WayHome.fromHere(this.shell.fds);
    this.home?.follow();
    return here;
  }

  private comeBack(here: WayHome | null, isWanted: boolean): void {
    if (isWanted) here?.follow();
    here?.close();
  }

  private withRetries(start: () => number): number {
    for (let attempt = 1; ; attempt++) {
      const pid = start();
      if (pid >= 0) return pid;
      if (pid !== -Errno.EAGAIN || attempt === forkAttempts) throw new CannotFork(pid);
      this.shell.jobs.reap();
      ungated.poll([], 0, 25 << attempt);
    }
  }

  private becomeChild(innerMark: number): void {
    const { shell, job, control } = this;
    const { fds, traps } = shell;
    const inner = shell.inPlace === this ? null : shell.inPlace;
    this.isChild = true;
    this.makeCurrent(null);
    if (this.reader !== null) fds.discard(this.reader);
    this.home?.close();
    if (job.site !== null) control?.joined(job, sys.getpid());
    fds.applyPlan(innerMark);
    fds.closeOlderThan(this.firstSerial, this.mark);
    shell.jobs.enterSubshell();
    traps.enterSubshell();
    for (const signal of signalsIgnoredBy(job, control)) traps.ignoreQuietly(signal);
    this.makeCurrent(inner);
    shell.refresh();
  }
}
