import { Signal } from '../os/constants.ts';
import { Reach, ShellError } from '../value/errors.ts';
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
  /** The traps whose code is running now. */
  readonly running = new Set<number>();
  /** This runs what YSH has deferred, before the EXIT trap. It gives the status to exit with. */
  beforeExit: ((status: number) => number) | null = null;

  /** Whether any code is waiting for a signal or for the end of the shell. */
  get armed(): boolean {
    if (this.beforeExit !== null) return true;
    if (this.actions.size === 0) return false;
    for (const action of this.actions.values()) if (action.text !== '') return true;
    return false;
  }

  set(condition: number, action: TrapAction | null): void {
    const isSignal = condition > 0 && condition <= lastSignal;
    if (isSignal && this.wasIgnored(condition) && !this.shell.setup.interactive) return;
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
    const { inPlace } = this.shell;
    const { pending } = this.shell.traps;
    // These traps are the parent's, so they wait for the subshell to end.
    if (inPlace !== null && this.armed) return 0;
    pending[0] = 0;
    for (let signal = 1; signal <= lastSignal; signal++) {
      if (pending[signal] === 0 || this.running.has(signal)) continue;
      pending[signal] = 0;
      const ended = signal === Signal.CHLD ? this.shell.jobs.takeEnded() : 1;
      if (!this.actions.has(signal)) this.handlers.get(signal)?.();
      for (let i = 0; i < ended && this.actions.has(signal); i++) {
        const flow = this.shell.services.runTrap(signal);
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
    const { inPlace } = this.shell;
    const { pending } = this.shell.traps;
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
    return Math.max(0, this.shell.traps.pending.findIndex(trapped));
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
    this.beforeExit = null;

    if (this.actions.size === 0) return;
    this.inherited ??= new Map(this.actions);
    this.suspendHooks(false);
    for (const [condition, action] of this.actions) {
      if (condition <= lastSignal && action.text !== '') this.set(condition, null);
    }
  }

  private checkMemory(): void {
    const { pending } = this.shell.traps;
    if (pending[Signal.OutOfMemory] === 0) return;
    pending[Signal.OutOfMemory] = 0;
    throw new ShellError('out of memory', { status: 2, reach: Reach.Shell });
  }
}
