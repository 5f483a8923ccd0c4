import type { Message } from '../../lang/text/message.ts';
import type { Site } from '../../lang/text/source.ts';
import { sys } from '../os/sys.ts';
import { ShellState, type StateServices } from '../state/shell-state.ts';
import { FieldSet, Rule, type Rules } from '../state/subshell-rules.ts';
import { Exit } from '../value/errors.ts';
import { Descriptors } from './descriptors.ts';
import { Input } from './input.ts';
import { Jobs } from './jobs.ts';
import { Observers } from './observers.ts';
import { writeAll, writeOutput } from './output.ts';
import * as reports from './reports.ts';
import type { Program } from './spawn-plan.ts';
import type { Subshell } from './subshell.ts';
import { Hook, Traps } from './traps.ts';

/** What this layer needs from those above it. session/create.ts supplies it. */
export interface ProcessServices extends StateServices {
  /** Runs the trap of a signal, and gives its status or a Flow. */
  runTrap(signal: number): number;
  runExitTrap(status: number): number;
  /** Turns this process into a new shell, which runs a file that has no `#!` line. */
  becomeNewShell(program: Program): never;
}

/** A shell as a process: it adds descriptors, children and signals to the state. */
export abstract class ShellProcess extends ShellState {
  declare readonly services: ProcessServices;
  declare inPlace: Subshell | null;
  readonly input: Input = new Input(this);
  readonly fds: Descriptors = new Descriptors(this.input);
  readonly jobs: Jobs = new Jobs(this);
  readonly traps: Traps = new Traps(this);
  readonly observers = new Observers();
  /** The fields that a trap or a prompt must leave as they were. */
  abstract readonly position: FieldSet;
  /** The fields that are put back when a subshell ends. */
  abstract readonly restored: FieldSet;

  static override readonly rules: Rules<ShellProcess> = {
    ...ShellState.rules,
    input: Rule.Derived,
    fds: Rule.Part,
    jobs: Rule.Part,
    traps: Rule.Part,
    observers: Rule.Part,
    position: Rule.Fixed,
    restored: Rule.Fixed,
  };

  print(text: string): void {
    writeOutput(this, text);
  }

  printError(text: string): void {
    writeAll(this, 2, text);
  }

  report(problem: reports.Problem): void {
    reports.report(this, problem);
  }

  /** Reports a failure of the running builtin. */
  complain(message: string | Message, hint: string | null = null): void {
    reports.complain(this, message, hint);
  }

  warn(message: string | Message, site: Site | null = this.current.site): void {
    reports.warn(this, message, site);
  }

  /** This does not unwind first, since the EXIT trap sees the locals and redirects of the exit. */
  exit(status: number): never {
    if (this.inPlace !== null) throw new Exit(status);
    this.traps.stopHolding();
    return sys.exit(this.shutDown(status) & 255);
  }

  /** Does all that comes before the end of the process, and gives the status to exit with. */
  shutDown(wanted: number): number {
    const status = this.services.runExitTrap(this.traps.beforeExit?.(wanted) ?? wanted);
    const hooks = this.observers.atExit.splice(0);
    if (this.nesting.subshellDepth === 0) for (const hook of hooks) hook(status);
    this.input.release();
    return status;
  }

  protected override hasDebugTrap(): boolean {
    return this.traps.debugging && !this.traps.running.has(Hook.Debug);
  }
}
