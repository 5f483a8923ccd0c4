import type { Source } from '../../lang/text/source.ts';
import { ShellProcess } from '../process/shell-process.ts';
import type { Commands } from '../state/commands.ts';
import type { Run } from '../state/flow.ts';
import type { Scope } from '../state/scope.ts';
import { FieldSet, Rule, type Rules } from '../state/subshell-rules.ts';
import { Caches } from './caches.ts';
import type { Builtin, Invokable } from './callees.ts';
import { Compiler } from './compiler.ts';
import { reactToFailure } from './errexit.ts';
import type { Services } from './services.ts';
import { TrapRunner } from './trap-runner.ts';

/** A shell that can run code. Constructing it touches nothing outside, so a snapshot can hold it. */
export class Shell extends ShellProcess {
  declare readonly services: Services;
  declare readonly commands: Commands<Builtin, Invokable>;
  readonly trapRunner: TrapRunner = new TrapRunner(this);
  readonly caches = new Caches();
  /** The state of YSH and of the interactive shell, which `perShell` makes on first use. */
  readonly extensions = new Map<object, unknown>();
  readonly position: FieldSet = new FieldSet(this, [Rule.Position]);
  readonly restored: FieldSet = new FieldSet(this, [Rule.Position, Rule.Restored]);

  static override readonly rules: Rules<Shell> = {
    ...ShellProcess.rules,
    trapRunner: Rule.Part,
    caches: Rule.Derived,
    // Each is made on first use, and only builtins and expressions that fork first change them.
    extensions: Rule.Derived,
  };

  /** With `fromData`, the source is a variable's value, and so may not run commands. */
  compilerFor(source: Source, scope: Scope = this.vars.scope, fromData: boolean = false): Compiler {
    return new Compiler(this, source, scope, fromData);
  }

  override refresh(): void {
    const { xtrace, xtrace_rich: isRich } = this.options;
    this.observers.tracer = xtrace && isRich ? this.services.ysh.tracerOf(this) : null;
    super.refresh();
  }

  /** Ends a command. Gives its status, or the Flow of a trap that ran. */
  finish(status: number): number {
    this.status.set(status);
    return (status | this.traps.pending[0]) === 0 ? 0 : this.conclude(status);
  }

  /** This is the part of `finish` that reacts to failure and to signals. */
  conclude(status: number): number {
    if (this.traps.pending[0] !== 0) {
      const flow = this.traps.dispatch();
      if (flow < 0) return flow;
    }
    return status === 0 || this.nesting.conditionDepth > 0 ? status : reactToFailure(this, status);
  }

  /** Runs a command whose failure is being tested. Whoever catches an error resets the depth. */
  test(condition: Run): number {
    const { nesting } = this;
    nesting.conditionDepth++;
    const status = condition();
    nesting.conditionDepth--;
    return status;
  }
}
