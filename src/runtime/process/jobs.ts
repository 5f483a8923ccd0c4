import { Errno, Resource, Signal, Wait } from '../os/constants.ts';
import { sys, ungated } from '../os/sys.ts';
import type { CommandSite } from '../state/current-command.ts';
import { type Rules, Rule } from '../state/subshell-rules.ts';
import defer * as specs from './job-specs.ts';
import { speaksAsBash } from './reports.ts';
import type { ShellProcess } from './shell-process.ts';

export class Process {
  /** The status is null while the process runs. */
  status: number | null = null;
  /** The signal that ended or stopped it. */
  signal = 0;
  stopped = false;
  dumpedCore = false;

  /** A subshell that ran in place has pid 0. */
  constructor(readonly pid: number) {}

  static finished(status: number): Process {
    const process = new Process(0);
    process.status = status;
    return process;
  }

  record(raw: number): void {
    this.stopped = (raw & 0xff) === 0x7f;
    if (raw === 0xffff) return;
    this.signal = this.stopped ? (raw >> 8) & 0xff : raw & 0x7f;
    if (this.stopped) return;
    this.dumpedCore = (raw & 0x80) !== 0;
    this.status = this.signal === 0 ? (raw >> 8) & 0xff : 128 + this.signal;
  }
}

/** The processes of one pipeline. */
export class Job {
  readonly processes: Process[] = [];
  /** This is the job's number in the table, or 0. */
  id = 0;
  /** This is the job's process group, under job control. */
  group = 0;
  /** Orders jobs by when they were last started, stopped or resumed. */
  touched = 0;
  /** `disown -h` sets this, so that the job gets no SIGHUP from the shell. */
  keepsRunning = false;
  /** Whether the last stage did all its work before it had a process, which now only has to exit. */
  onlyExits = false;

  /** Runs when the job leaves the table. */
  onRemoved: (() => void) | null = null;

  /** A substitution has no site, and is outside job control. */
  constructor(
    readonly site: CommandSite | null,
    public background: boolean = false,
  ) {}

  get last(): Process {
    return this.processes[this.processes.length - 1];
  }

  get done(): boolean {
    return this.processes.every((process) => process.status !== null);
  }

  get running(): boolean {
    return this.processes.some((process) => process.status === null && !process.stopped);
  }

  statuses(): number[] {
    return this.processes.map((process) => process.status ?? 128 + process.signal);
  }
}

/** Process groups and the terminal. There is none unless `set -m` is in force. */
export interface JobControl {
  /** The shell calls this before it starts a process of the job. */
  beforeChild(job: Job): void;
  takeTerminal(): void;
  /** The group that a new process of the job joins (0 for its own), and the terminal or -1. */
  placement(job: Job): { group: number; terminal: number };
  /** Called in the shell once the process exists, and in a forked child with its own pid. */
  joined(job: Job, pid: number): void;
  /** A foreground job has ended or stopped. */
  leftForeground(job: Job): void;
  /** A job has started in the background. */
  announce(job: Job): void;
  /** Runs code whose processes stay in the shell's group, and cannot be stopped. */
  without<T>(action: () => T): T;
}

/** How many finished background jobs keep their status for a later `wait`. */
const remembered = 8192;

const fewDescriptors = 128;

export class Jobs {
  /** Background and stopped jobs, oldest first. */
  table: Job[] = [];
  /** Background processes that `wait PID` can ask for, even after their job has left the table. */
  readonly waitable = new Map<number, { process: Process; job: Job | null }>();
  /** `$!` */
  lastBackground = 0;
  control: JobControl | null = null;
  /** The table is the parent's: it can be listed, but not waited for. */
  inherited = false;
  /** The process substitutions of the last command that had any. */
  processSubs: Job[] = [];
  /** These triples of `resource, soft, hard` are limits that only children can live under. */
  childLimits: number[] = [];
  private readonly live = new Map<number, Process>();
  private ended = 0;
  private clock = 0;
  private areLimitsTight: boolean | null = null;

  static readonly rules: Rules<Jobs, 'live' | 'ended' | 'clock' | 'areLimitsTight' | 'shell'> = {
    table: Rule.ForksFirst,
    waitable: Rule.ForksFirst,
    lastBackground: Rule.ForksFirst,
    control: Rule.Restored,
    inherited: Rule.ForksFirst,
    processSubs: Rule.Restored,
    childLimits: Rule.ForksFirst,
    hasChildren: Rule.Derived,
    live: Rule.ForksFirst,
    ended: Rule.ForksFirst,
    clock: Rule.ForksFirst,
    areLimitsTight: Rule.Derived,
    shell: Rule.Fixed,
  };

  constructor(private readonly shell: ShellProcess) {}

  controlOf(job: Job): JobControl | null {
    return job.site === null ? null : this.control;
  }

  get hasChildren(): boolean {
    return this.live.size > 0;
  }

  /** Whether a subshell could run into a limit that would end the shell too, or starve it. */
  hasTightLimits(): boolean {
    const soft = (resource: Resource): number => {
      const limit = sys.getrlimit(resource);
      return typeof limit === 'number' ? Infinity : limit[0];
    };
    this.areLimitsTight ??=
      soft(Resource.FileSize) < Infinity || soft(Resource.OpenFiles) < fewDescriptors;
    return this.areLimitsTight;
  }

  limitsChanged(): void {
    this.areLimitsTight = null;
  }

  /** Records a child that has just started. A forked subshell has no `argv`. */
  adopt(pid: number, job: Job, argv: readonly string[] | null = null): Process {
    const process = new Process(pid);
    this.live.set(pid, process);
    job.processes.push(process);
    this.controlOf(job)?.joined(job, pid);
    // Writing a trace can collect children, so the process must be known by now.
    if (argv !== null) {
      this.shell.observers.tracer?.spawned(pid, argv);
      this.shell.observers.onSpawn?.(argv);
    }
    return process;
  }

  /** Gives a job a number and a place in the table. */
  list(job: Job): void {
    if (this.inherited) {
      this.table = [];
      this.inherited = false;
    }
    if (this.table.length >= 2 * remembered) this.table = this.table.filter((old) => !old.done);
    job.id = (this.table.at(-1)?.id ?? 0) + 1;
    this.table.push(job);
  }

  /** Makes the job the current one, unless another is stopped. */
  touch(job: Job): void {
    job.touched = ++this.clock;
  }

  /** Makes the newest of the running jobs the current one again. */
  touchRunning(): void {
    for (const job of this.table) if (job.running) this.touch(job);
  }

  remove(job: Job): boolean {
    const index = this.table.lastIndexOf(job);
    if (index >= 0) this.table.splice(index, 1)[0].onRemoved?.();
    return index >= 0;
  }

  /** Sets `$!`, and lets `wait` ask for each of the job's processes. */
  makeWaitable(job: Job, listed: boolean): void {
    this.lastBackground = job.last.pid;
    for (const process of job.processes) {
      this.waitable.set(process.pid, { process, job: listed ? job : null });
    }
  }

  /** Lets the job run on beside the shell. A process substitution is not `listed`. */
  leaveRunning(job: Job, listed: boolean): void {
    if (listed) this.list(job);
    this.makeWaitable(job, listed);
    for (const [pid, { process }] of this.waitable) {
      if (this.waitable.size <= 4 * remembered) break;
      if (process.status !== null) this.waitable.delete(pid);
    }
    if (listed) this.control?.announce(job);
    if (this.shell.traps.handlers.has(Signal.CHLD)) return;
    this.shell.traps.handle(Signal.CHLD, () => this.reap());
    this.reap();
  }

  /** Collects every child that has ended, without waiting. */
  reap(): void {
    for (;;) {
      const result = ungated.wait(-1, this.waitOptions() | Wait.NoHang);
      if (typeof result === 'number' || result[0] === 0) return;
      this.record(result[0], result[1]);
    }
  }

  /** How many children have ended since the last call. */
  takeEnded(): number {
    this.reap();
    const ended = this.ended;
    this.ended = 0;
    return ended;
  }

  /** Waits until some child changes state. False if a signal came first. */
  waitForAny(): boolean {
    return this.collect(sys.waitOrSignal(-1, this.waitOptions()));
  }

  /** Waits for a foreground job. Traps run only afterwards. */
  waitFor(job: Job): void {
    const { traps } = this.shell;
    const { pending } = this.shell.traps;
    if (job.running) {
      traps.catchFatal(Signal.INT);
      let interrupted = false;
      for (;;) {
        if (pending[Signal.INT] !== 0 && !traps.actions.has(Signal.INT)) {
          interrupted = true;
          pending[Signal.INT] = 0;
        }
        if (pending[0] !== 0 && job.running) traps.dieIfKilled();
        if (!job.running) break;
        this.collect(sys.wait(-1, this.waitOptions()));
      }
      // A child that survives Ctrl-C has given it a meaning of its own.
      const killed = job.processes.some((process) => process.signal === Signal.INT);
      if (interrupted && killed) {
        pending[Signal.INT] = 1;
        pending[0] = 1;
      }
    }
    if (job.site !== null && job.processes.length > 0) this.reportSignal(job, job.last);
    this.controlOf(job)?.leftForeground(job);
  }

  reportSignal(job: Job, { pid, signal, stopped, dumpedCore }: Process): void {
    const { shell } = this;
    if (signal === 0 || stopped || signal === Signal.INT || signal === Signal.PIPE) return;
    if (shell.nesting.isSubstitution) return;
    const name = sys.strsignal(signal);
    const core = dumpedCore ? '(core dumped) ' : '';
    if (signal === Signal.TERM || shell.setup.hasUser || !speaksAsBash(shell)) {
      return shell.printError(`${`${name} ${core}`.trimEnd()}\n`);
    }
    const message = `${`${pid}`.padStart(5)} ${name.padEnd(24)}${core}${specs.jobText(job)}`;
    shell.report({ site: job.site, message, hint: null });
  }

  enterSubshell(): void {
    this.inherited = true;
    this.control = null;
    // Clearing makes a new table even for an empty map, and a child pays for each page that it writes.
    if (this.live.size > 0) this.live.clear();
    if (this.waitable.size > 0) this.waitable.clear();
  }

  private waitOptions(): number {
    return this.control === null ? 0 : Wait.Stopped | Wait.Continued;
  }

  private collect(result: [pid: number, rawStatus: number] | number): boolean {
    if (typeof result !== 'number') this.record(result[0], result[1]);
    else if (result === -Errno.EINTR) return false;
    // There are no children, so someone else has collected them.
    else for (const pid of this.live.keys()) this.record(pid, 127 << 8);
    return true;
  }

  private record(pid: number, raw: number): void {
    const process = this.live.get(pid);
    process?.record(raw);
    const stopped = process?.stopped === true ? this.waitable.get(pid)?.job : null;
    if (stopped) this.touch(stopped);
    if (process === undefined || process.status === null) return;
    this.live.delete(pid);
    this.shell.observers.tracer?.ended(pid, process.status);
    if (this.shell.traps.actions.has(Signal.CHLD)) this.ended++;
  }
}
