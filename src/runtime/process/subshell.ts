import { Errno, Open, Signal } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import type { Journal } from '../state/bindings.ts';
import type { Cell } from '../state/cell.ts';
import type { Run } from '../state/flow.ts';
import type { UnforkedSubshell } from '../state/shell-state.ts';
import { Exit, Reach, ShellError } from '../value/errors.ts';
import type { PrivateFd } from './descriptors.ts';
import { type Job, Process } from './jobs.ts';
import { statusAfterError } from './reports.ts';
import type { ShellProcess } from './shell-process.ts';

export enum Role {
  /** `( … )` and the last stage of a pipeline: the shell has nothing to do until it ends. */
  Foreground,
  /** `$( … )` */
  Captured,
  /** An earlier stage: the shell has the later ones to start. */
  Stage,
  /** `… &`, a process substitution or a coprocess. */
  Background,
}

const roleNames = ['Subshells', 'Command subs', 'Pipelines', 'Background jobs'];

/** Unwinds the shell out of a subshell whose work a child process has taken over. */
class HandedOver extends Error {}
const handedOver = new HandedOver();

/** What an empty pipe is sure to take without blocking. */
const pipeCapacity = 4096;
const forkAttempts = 5;

/** The output of a command substitution that has no pipe yet. */
interface Capture {
  text: string;
}

/**
 * A subshell starts out in the shell's own process, with a journal of what it changes. Before its
 * first step that could not be undone, or that could keep the shell from other work, it calls
 * `separate`, which forks: the child carries on from that point, and the shell rolls back. If its
 * last command is a program, that is spawned directly. So most subshells never fork.
 */
export class Subshell implements UnforkedSubshell {
  /** Where standard output goes, if not to descriptor 1. */
  capture: Capture | null;
  private readonly outer: Subshell | null;
  private readonly journal: Journal;
  private readonly undo: (() => void)[] = [];
  private readonly firstSerial: number;
  private reader: PrivateFd | null = null;
  private roomInPipe = pipeCapacity;
  private isChild = false;
  private pipeGuarded = false;

  constructor(
    private readonly shell: ShellProcess,
    readonly role: Role,
    readonly job: Job,
  ) {
    shell.modes.sandbox?.check(roleNames[role]);
    if (shell.inPlace?.concurrent === true) shell.separate();
    this.outer = shell.inPlace;
    const inherited = role === Role.Foreground ? (this.outer?.capture ?? null) : null;
    this.capture = role === Role.Captured ? { text: '' } : inherited;
    this.journal = shell.vars.newJournal();
    this.firstSerial = shell.fds.serial;
  }

  get concurrent(): boolean {
    return this.role >= Role.Stage;
  }

  /** Runs or starts `body`, and adds its process to the job. */
  start(body: Run): void {
    const { shell } = this;
    const saved = shell.restored.save();
    const outerJournal = shell.vars.journal;
    const mark = shell.fds.mark;
    shell.inPlace = this;
    shell.vars.journal = this.journal;
    shell.nesting.ending = true;
    shell.nesting.tryDepth = 0;
    shell.nesting.subshellDepth++;
    shell.refresh();
    try {
      this.runBody(body);
    } finally {
      shell.fds.restore(mark);
      shell.vars.journal = outerJournal;
      // Any subshell will do here: watchers only ask whether a change is real.
      shell.inPlace = this;
      shell.vars.rollBack(this.journal);
      // Watchers may have changed options again, so these come second.
      shell.inPlace = null;
      for (const step of this.undo.reverse()) step();
      shell.inPlace = this.outer;
      shell.restored.restore(saved);
      shell.refresh();
    }
  }

  /** Collects what a child writes to the capture. Call it after `start`, with all pipes closed. */
  drain(): void {
    if (this.reader === null || this.capture === null) return;
    this.capture.text += this.shell.input.rest(this.reader.fd);
    this.shell.fds.discard(this.reader);
  }

  onLeaving(step: () => void): void {
    this.undo.push(step);
  }

  keepDirectory(): void {
    const { fds } = this.shell;
    const opened = fds.hide(sys.open('.', Open.Path | Open.CloseOnExec, 0));
    if (opened === null) return this.separate();
    this.onLeaving(() => {
      sys.fchdir(opened.fd);
      fds.discard(opened);
    });
  }

  hasChanged(cell: Cell): boolean {
    return cell.depth > 0 || this.journal.originals.has(cell) || !!this.outer?.hasChanged(cell);
  }

  /** Returns only in the child. */
  separate(): void {
    const writer = this.openPipe();
    this.shell.input.release();
    const pid = this.withRetries(() => sys.fork());
    this.shell.observers.tracer?.forked(pid, this.role, this.job);
    if (pid === 0) return this.becomeChild(writer);
    if (writer !== null) this.shell.fds.discard(writer);
    this.handOver(pid);
  }

  /** Before spawning the last command: makes descriptor 1 lead to the capture. */
  connectOutput(): void {
    const writer = this.openPipe();
    if (writer === null) return;
    this.shell.fds.connect(writer, 1);
    this.shell.fds.discard(writer);
  }

  /** Whether output that reaches descriptor 1 would miss the capture. */
  get needsPipe(): boolean {
    return this.capture !== null && this.reader === null;
  }

  handOver(pid: number): never {
    this.shell.jobs.adopt(pid, this.job);
    throw handedOver;
  }

  /** Before a loop or a read, which may take any time. A signal might be meant for the child. */
  beforeWaiting(): void {
    if (this.concurrent || this.shell.traps.armed) this.separate();
  }

  /** Before writing to a descriptor: a closed pipe must end only the subshell. */
  beforeWriting(): void {
    if (this.concurrent) return this.separate();
    if (this.pipeGuarded) return;
    this.pipeGuarded = true;
    const { traps } = this.shell;
    if (traps.actions.get(Signal.PIPE)?.text !== '') traps.catchFatal(Signal.PIPE);
  }

  brokenPipe(): void {
    const { pending } = this.shell.traps;
    if (pending[Signal.PIPE] === 0) return;
    pending[Signal.PIPE] = 0;
    throw new Exit(128 + Signal.PIPE);
  }

  /** Takes the text if output is captured; else prepares for its writing. */
  absorb(text: string): boolean {
    if (this.needsPipe && this.capture !== null) {
      this.capture.text += text;
      return true;
    }
    this.roomInPipe -= text.length;
    if (this.role !== Role.Stage || this.roomInPipe < 0) this.beforeWriting();
    return false;
  }

  /** A stage's output goes elsewhere from now on, so no room is known to be there. */
  forgetPipe(): void {
    this.roomInPipe = 0;
  }

  private runBody(body: Run): void {
    const { shell } = this;
    try {
      const status = this.statusOf(body);
      // `$!` needs a real process.
      if (this.role === Role.Background) this.job.onlyExits = true;
      if (this.isChild) shell.exit(status);
      if (this.job.background || this.role === Role.Background)
        this.handOver(this.withRetries(() => sys.spawnExit(status & 255)));
      this.job.processes.push(Process.finished(status & 255));
    } catch (error) {
      if (error !== handedOver) throw error;
    }
  }

  private statusOf(body: Run): number {
    const { shell } = this;
    try {
      const { jobs, traps } = shell;
      const { alwaysFork, interactive } = shell.setup;
      if (
        alwaysFork ||
        interactive ||
        shell.observers.tracer !== null ||
        jobs.control !== null ||
        traps.hooked ||
        traps.actions.has(Signal.CHLD)
      )
        this.separate();
      const status = body();
      return status < 0 ? shell.status.last : status;
    } catch (error) {
      if (error === handedOver || (error instanceof CannotFork && !this.isChild)) throw error;
      return statusAfterError(shell, error);
    }
  }

  private openPipe(): PrivateFd | null {
    if (!this.needsPipe) return null;
    const [reader, writer] = this.shell.fds.pipe();
    this.reader = reader;
    return writer;
  }

  private withRetries(start: () => number): number {
    for (let attempt = 1; ; attempt++) {
      const pid = start();
      if (pid >= 0) return pid;
      if (pid !== -Errno.EAGAIN || attempt === forkAttempts) throw new CannotFork(pid);
      this.shell.jobs.reap();
      sys.poll([], 0, 25 << attempt);
    }
  }

  private becomeChild(writer: PrivateFd | null): void {
    const { shell } = this;
    const { fds, jobs } = shell;
    this.isChild = true;
    if (writer !== null && this.reader !== null) {
      fds.vacate(1);
      sys.dup2(writer.fd, 1);
      fds.discard(writer);
      fds.discard(this.reader);
    }
    fds.closeOlderThan(this.firstSerial);
    if (this.hasChanged(shell.vars.find('PATH'))) shell.commands.forgetPaths();
    const controlled = jobs.control !== null;
    jobs.controlOf(this.job)?.joined(this.job, sys.getpid());
    jobs.enterSubshell();
    shell.vars.journal = null;
    shell.inPlace = null;
    shell.setup.interactive = false;
    shell.traps.enterSubshell();
    if (this.role === Role.Background && this.job.site === null) shell.traps.inherited = null;
    shell.refresh();
    // The shell could not tell that a substitution had stopped, and would wait for ever.
    if (controlled && this.job.site === null) shell.traps.ignoreQuietly(Signal.TSTP);
    if (!this.job.background || controlled) return;
    for (const signal of keyboardSignals) shell.traps.ignoreQuietly(signal);
    if (this.job.site?.node.kind !== 'simple')
      (shell.traps.inherited ??= new Map()).set(Signal.INT, { text: '' });
  }
}

/** Background commands ignore these when there is no job control. */
export const keyboardSignals = [Signal.INT, Signal.QUIT];

class CannotFork extends ShellError {
  constructor(failure: number) {
    super(`cannot fork: ${sys.strerror(-failure)}`, { status: 254, reach: Reach.Shell });
  }
}
