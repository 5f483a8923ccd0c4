import type { Command } from '../../lang/syntax/commands.ts';
import type { Site } from '../../lang/text/source.ts';
import type { CommandSite } from '../interpreter/compiler.ts';
import { runText, statusAfterError } from '../interpreter/evaluate.ts';
import { Reach, ShellError } from '../value/errors.ts';
import { Signal } from '../os/constants.ts';
import type { CallFrame } from '../state/call-stack.ts';
import { lineOf } from '../state/line-numbers.ts';
import { Registers } from '../state/registers.ts';
import { Dispositions, type TrapAction } from './dispositions.ts';
import { lastSignal } from './signals.ts';

/** The conditions that are not signals. */
export enum Hook {
  Exit = 0,
  Debug = 65,
  Err = 66,
  Return = 67,
}

/** What the shell does when a signal comes, and its EXIT, DEBUG, ERR and RETURN hooks. */
export class Traps extends Dispositions {
  /** A subshell lists its parent's traps until it sets one. */
  inherited: Map<number, TrapAction> | null = null;
  debugging = false;
  /** Whether any of DEBUG, ERR and RETURN is set. */
  hooked = false;
  /** The command that the running trap interrupted, and the status before it. */
  interruptedSite: Site | null = null;
  statusBefore: number | null = null;
  statusBeforeReturn = 0;
  /** Commands whose failure does not set off ERR. */
  readonly exempt = new WeakSet<Command>();
  /** The last call of a function that failed, and the command in it that ran last. */
  private failedCall: Site | null = null;
  private lastInCall: Site | null = null;
  private frameOfTrap: CallFrame | null = null;
  private readonly running = new Set<number>();

  /** Whether any code is waiting for a signal or for the end of the shell. */
  get armed(): boolean {
    if (this.actions.size === 0) return false;
    for (const action of this.actions.values()) if (action.text !== '') return true;
    return false;
  }

  set(condition: number, action: TrapAction | null): void {
    const isSignal = condition > 0 && condition <= lastSignal;
    if (isSignal && this.wasIgnored(condition) && !this.shell.interactive) return;
    if (action === null) this.actions.delete(condition);
    else this.actions.set(condition, action);
    if (isSignal) this.install(condition);
    if (condition === Hook.Exit && action !== null) this.catchFatalSignals();
    this.debugging = this.actions.has(Hook.Debug);
    this.hooked = this.debugging || this.actions.has(Hook.Err) || this.actions.has(Hook.Return);
    this.shell.refresh();
  }

  /** Acts on the signals that have come. Gives the Flow of a trap that returns or breaks, or 0. */
  dispatch(): number {
    this.checkMemory();
    const { pending, inPlace } = this.shell;
    // These traps are the parent's, so they wait for the subshell to end.
    if (inPlace !== null && this.armed) return 0;
    pending[0] = 0;
    for (let signal = 1; signal <= lastSignal; signal++) {
      if (pending[signal] === 0 || this.running.has(signal)) continue;
      pending[signal] = 0;
      const ended = signal === Signal.CHLD ? this.shell.jobs.takeEnded() : 1;
      if (!this.actions.has(signal)) this.handlers.get(signal)?.();
      for (let i = 0; i < ended && this.actions.has(signal); i++) {
        const flow = this.run(signal);
        // Other signals may have come meanwhile, or been passed over.
        pending[0] = 1;
        if (flow < 0) return flow;
      }
      // It may have come again while its trap ran.
      if (pending[signal] !== 0 && signal !== Signal.CHLD) signal--;
    }
    return 0;
  }

  /** For a blocking call that cannot run traps: acts only on signals that have none. */
  dieIfKilled(): void {
    this.checkMemory();
    const { pending, inPlace } = this.shell;
    if (inPlace !== null && this.armed) return;
    for (const [signal, handler] of this.handlers) {
      if (pending[signal] === 0 || this.actions.has(signal)) continue;
      pending[signal] = 0;
      handler();
    }
  }

  /** The first signal that has come and has a trap, or 0. */
  firstTrapped(): number {
    const trapped = (came: number, signal: number): boolean =>
      came !== 0 && signal > 0 && this.actions.has(signal) && !this.running.has(signal);
    return Math.max(0, this.shell.pending.findIndex(trapped));
  }

  runErr(): number {
    const site: Partial<CommandSite> | null = this.shell.site;
    if (!this.hooked || (site?.node && this.exempt.has(site.node))) return 0;
    return this.runShowing(Hook.Err, this.lastCommand());
  }

  /** Call as a function fails, while the command in it that ran last is still the running one. */
  noteFailedCall(call: Site | null): void {
    this.lastInCall = this.lastCommand();
    this.failedCall = call;
  }

  /** Runs a trap in which BASH_COMMAND shows `command`, and not the running one. */
  runShowing(condition: number, command: Site | null): number {
    const { interruptedSite } = this;
    this.interruptedSite ??= command;
    try {
      return this.run(condition);
    } finally {
      this.interruptedSite = interruptedSite;
    }
  }

  /** After `return N`, the trap sees the status from before it. */
  runReturn(): void {
    const { shell } = this;
    const { status } = shell;
    shell.status = this.statusBeforeReturn;
    this.run(Hook.Return);
    shell.status = status;
  }

  runExit(status: number): void {
    if (!this.actions.has(Hook.Exit)) return;
    const { shell } = this;
    [shell.status, shell.conditionDepth, shell.tryDepth] = [status, 0, 0];
    // Unlike other traps, it is traced at the level of the script.
    shell.traceDepth--;
    try {
      this.runShowing(Hook.Exit, this.lastCommand());
    } catch (error) {
      statusAfterError(shell, error);
    }
  }

  /** What `exit` or `return` gives when it has no operand. */
  defaultStatus(command: 'exit' | 'return'): number {
    if (this.statusBefore === null) return this.shell.status;
    const innermost = [...this.running].at(-1);
    const looksBack =
      command === 'exit'
        ? innermost === Hook.Exit
        : innermost !== Hook.Debug && this.frameOfTrap === this.shell.frame;
    return looksBack ? this.statusBefore : this.shell.status;
  }

  /** Runs the trap, if there is one, leaving `$?` as it was. Gives the trap's status or Flow. */
  run(condition: number): number {
    const action = this.actions.get(condition);
    if (action === undefined || this.running.has(condition)) return 0;
    const { shell, interruptedSite, statusBefore, frameOfTrap } = this;
    const { status, site } = shell;
    const registers = new Registers(shell);
    this.running.add(condition);
    this.interruptedSite ??= site;
    this.statusBefore = status;
    this.frameOfTrap = shell.frame;
    shell.ending = false;
    try {
      const line = condition > lastSignal ? lineOf(site) : 1;
      const run = action.run ?? ((): number => runText(shell, action.text, line));
      const result = shell.tracer?.trap(Hook[condition], run) ?? run();
      if (result >= 0) registers.restoreStatus();
      return result;
    } finally {
      this.running.delete(condition);
      this.interruptedSite = interruptedSite;
      this.statusBefore = statusBefore;
      this.frameOfTrap = frameOfTrap;
      registers.restorePlace();
    }
  }

  /** Takes away the hooks that a function does not inherit. Gives what puts them back. */
  suspendHooks(traced: boolean): () => void {
    const { errtrace, functrace } = this.shell.options;
    const hooks = [
      errtrace ? [] : [Hook.Err],
      functrace || traced ? [] : [Hook.Debug, Hook.Return],
    ];
    const saved = hooks.flat().map((hook) => [hook, this.actions.get(hook)] as const);
    for (const [hook] of saved) this.set(hook, null);
    return () => {
      for (const [hook, action] of saved) {
        if (action !== undefined && !this.actions.has(hook)) this.set(hook, action);
      }
    };
  }

  /** In a new process: ignored signals stay so, and all else returns to its default. */
  enterSubshell(): void {
    this.dropHandlers();
    this.running.clear();
    this.statusBefore = null;
    if (this.actions.size === 0) return;
    this.inherited ??= new Map(this.actions);
    this.suspendHooks(false);
    for (const [condition, action] of this.actions) {
      if (condition <= lastSignal && action.text !== '') this.set(condition, null);
    }
  }

  private lastCommand(): Site | null {
    const { site } = this.shell;
    return this.failedCall === site ? this.lastInCall : site;
  }

  private checkMemory(): void {
    const { pending } = this.shell;
    if (pending[Signal.OutOfMemory] === 0) return;
    pending[Signal.OutOfMemory] = 0;
    throw new ShellError('out of memory', { status: 2, reach: Reach.Shell });
  }
}
