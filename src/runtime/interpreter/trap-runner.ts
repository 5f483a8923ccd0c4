import type { Command } from '../../lang/syntax/commands.ts';
import type { Site } from '../../lang/text/source.ts';
import { statusAfterError } from '../process/reports.ts';
import { lastSignal } from '../process/signals.ts';
import { Hook } from '../process/traps.ts';
import type { CallFrame } from '../state/call-stack.ts';
import type { CommandSite } from '../state/current-command.ts';
import { lineOf } from '../state/line-numbers.ts';
import { type Rules, Rule } from '../state/subshell-rules.ts';
import { runText } from './evaluate.ts';
import type { Shell } from './shell.ts';

/** Runs the code of traps. process/traps.ts says which traps are set, and when they are due. */
export class TrapRunner {
  /** The command that the running trap interrupted, and the status before it. */
  interruptedSite: Site | null = null;
  private statusBefore = 0;
  statusBeforeReturn = 0;

  /** Commands whose failure does not set off ERR. */
  readonly exempt = new WeakSet<Command>();

  /** The last call of a function that failed, and the command in it that ran last. */
  private failedCall: Site | null = null;
  private lastInCall: Site | null = null;
  private frameOfTrap: CallFrame | null = null;

  static readonly rules: Rules<
    TrapRunner,
    'statusBefore' | 'failedCall' | 'lastInCall' | 'frameOfTrap' | 'shell'
  > = {
    interruptedSite: Rule.Balanced,
    statusBefore: Rule.Balanced,
    statusBeforeReturn: Rule.Restored,
    exempt: Rule.Derived,
    failedCall: Rule.Restored,
    lastInCall: Rule.Restored,
    frameOfTrap: Rule.Balanced,
    isRunning: Rule.Derived,
    shell: Rule.Fixed,
  };

  constructor(private readonly shell: Shell) {}

  get isRunning(): boolean {
    return this.shell.traps.running.size > 0;
  }

  runErr(): number {
    const site: Partial<CommandSite> | null = this.shell.current.site;
    if (!this.shell.traps.hooked || (site?.node && this.exempt.has(site.node))) return 0;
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
    const { last: status } = shell.status;
    shell.status.last = this.statusBeforeReturn;
    this.run(Hook.Return);
    shell.status.last = status;
  }

  /** Gives the status to exit with. */
  runExit(status: number): number {
    if (!this.shell.traps.actions.has(Hook.Exit)) return status;
    const { shell } = this;
    shell.status.last = status;
    shell.nesting.conditionDepth = 0;
    shell.nesting.tryDepth = 0;
    // Unlike other traps, it is traced at the level of the script.
    shell.nesting.traceDepth--;
    try {
      this.runShowing(Hook.Exit, this.lastCommand());
    } catch (error) {
      const failure = statusAfterError(shell, error);
      // bash keeps the status that it had, but in YSH no error ends in success.
      if (status === 0 && shell.options.parse_proc) return failure;
    }
    return status;
  }

  /** What `exit` or `return` gives when it has no operand. */
  defaultStatus(command: 'exit' | 'return'): number {
    if (!this.isRunning) return this.shell.status.last;
    const innermost = [...this.shell.traps.running].at(-1);
    const looksBack =
      command === 'exit'
        ? innermost === Hook.Exit
        : innermost !== Hook.Debug && this.frameOfTrap === this.shell.calls.frame;
    return looksBack ? this.statusBefore : this.shell.status.last;
  }

  /** Runs the trap, if there is one, leaving `$?` as it was. Gives the trap's status or Flow. */
  run(condition: number): number {
    const action = this.shell.traps.action(condition);
    if (action === null || this.shell.traps.running.has(condition)) return 0;
    const { shell, interruptedSite, statusBefore, frameOfTrap } = this;
    const { last: status } = shell.status;
    const { site } = shell.current;
    const position = shell.position.save();
    let hasFinished = false;
    shell.traps.running.add(condition);
    // The DEBUG trap does not watch its own commands, so they can take the fast path.
    if (condition === Hook.Debug) shell.refresh();
    this.interruptedSite ??= site;
    this.statusBefore = status;
    this.frameOfTrap = shell.calls.frame;
    shell.nesting.ending = false;
    try {
      const line = condition > lastSignal ? lineOf(site) : 1;
      const run = action.run ?? ((): number => runText(shell, action.text, line));
      const result = shell.observers.tracer?.trap(Hook[condition], run) ?? run();
      hasFinished = result >= 0;
      return result;
    } finally {
      shell.traps.running.delete(condition);
      if (condition === Hook.Debug) shell.refresh();
      this.interruptedSite = interruptedSite;
      this.statusBefore = statusBefore;
      this.frameOfTrap = frameOfTrap;
      const { last, stages } = shell.status;
      const { lastArg } = shell.params;
      shell.position.restore(position);
      // In bash, the commands of a trap set `$_` like any others.
      if (shell.dialect !== 'ysh') shell.params.lastArg = lastArg;
      // A trap that returns, breaks or fails hands on its own status.
      if (!hasFinished) Object.assign(shell.status, { last, stages });
    }
  }

  private lastCommand(): Site | null {
    const { site } = this.shell.current;
    return this.failedCall === site ? this.lastInCall : site;
  }
}
