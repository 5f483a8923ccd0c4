import { Signal } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { type Rules, Rule } from '../state/subshell-rules.ts';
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

/** A compound command under `&` lists this as its trap for INT, but its own subshells do not. */
export const ignoredInBackground: TrapAction = { text: '' };

/** The DEBUG, ERR and RETURN traps. Each call of a function may swap them, so they never change. */
export interface Hooks {
  readonly debug: TrapAction | null;
  readonly err: TrapAction | null;
  readonly return: TrapAction | null;
}

const noHooks: Hooks = { debug: null, err: null, return: null };

function hooksOf(
  debug: TrapAction | null,
  err: TrapAction | null,
  onReturn: TrapAction | null,
): Hooks {
  return (debug ?? err ?? onReturn) === null ? noHooks : { debug, err, return: onReturn };
}

type Inherited = 'shell' | 'quietlyIgnored' | 'ignoredOnEntry' | 'held';

/** What the shell does when a signal comes, and its EXIT, DEBUG, ERR and RETURN hooks. */
export class Traps extends Dispositions {
  /** A subshell lists its parent's traps until it sets one. */
  inherited: ReadonlyMap<number, TrapAction> | null = null;
  hooks = noHooks;
  /** This runs what YSH has deferred, before the EXIT trap. It gives the status to exit with. */
  beforeExit: ((status: number) => number) | null = null;
  /** The traps whose code is running now. */
  running = new Set<number>();

  static readonly rules: Rules<Traps, Inherited> = {
    inherited: Rule.Restored,
    hooks: Rule.Restored,
    beforeExit: Rule.Restored,
    running: Rule.Restored,
    actions: Rule.ForksFirst,
    shielded: Rule.ForksFirst,
    quietlyIgnored: Rule.ForksFirst,
    // A handler that is added only does, a moment later, what the signal would have done.
    handlers: Rule.Derived,
    held: Rule.Derived,
    pending: Rule.Derived,
    ignoredOnEntry: Rule.Derived,
    hooked: Rule.Derived,
    debugging: Rule.Derived,
    armed: Rule.Derived,
    trapsSignals: Rule.Derived,
    shell: Rule.Fixed,
  };

  get hooked(): boolean {
    return this.hooks !== noHooks;
  }

  get debugging(): boolean {
    return this.hooks.debug !== null;
  }

  /** Whether any code is waiting for a signal, a command or the end of the shell. */
  get armed(): boolean {
    if (this.beforeExit !== null) return true;
    return [...this.listed().values()].some(({ text }) => text !== '');
  }

  /** Whether the shell would outlive some signal that ends its children. */
  get trapsSignals(): boolean {
    for (const [signal, { text }] of this.actions)
      if (signal !== Hook.Exit && text !== '') return true;
    return false;
  }

  action(condition: number): TrapAction | null {
    if (condition <= lastSignal) return this.actions.get(condition) ?? null;
    const { hooks } = this;
    return condition === Hook.Debug
      ? hooks.debug
      : condition === Hook.Err
        ? hooks.err
        : hooks.return;
  }

  /** Gives every trap that is set. */
  listed(): Map<number, TrapAction> {
    const all = new Map(this.actions);
    for (let hook = Hook.Debug; this.hooked && hook <= Hook.Return; hook++) {
      const action = this.action(hook);
      if (action !== null) all.set(hook, action);
    }
    return all;
  }

  set(condition: number, action: TrapAction | null): void {
    if (condition > lastSignal) {
      const pick = (hook: Hook): TrapAction | null =>
        hook === condition ? action : this.action(hook);
      return this.setHooks(hooksOf(pick(Hook.Debug), pick(Hook.Err), pick(Hook.Return)));
    }
    this.shell.separate();
    const isSignal = condition !== Hook.Exit;
    if (isSignal && this.wasIgnored(condition) && !this.shell.setup.interactive) return;
    this.store(condition, action);
    if (!isSignal && action !== null) this.catchFatalSignals();
  }

  /** Gives the signals that have come, other than those that the shell can see to later. */
  urgentSignals(): number[] {
    const signals: number[] = [];
    const { pending } = this;
    for (let signal = pending.indexOf(1, 1); signal > 0; signal = pending.indexOf(1, signal + 1)) {
      const canWait = signal === Signal.CHLD || signal === Signal.WINCH;
      if (!canWait && signal !== Signal.OutOfMemory) signals.push(signal);
    }
    return signals;
  }

  /** Acts on the signals that have come. Gives the Flow of a trap that returns or breaks, or 0. */
  dispatch(): number {
    this.checkMemory();
    this.shell.inPlace?.heedSignals();
    // What is left is the parent's business, and can wait for the subshell to end.
    if (this.shell.inPlace !== null) return 0;
    const { pending } = this;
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

  /** Acts only on signals that have no trap. A blocking call that cannot run traps uses this. */
  dieIfKilled(): void {
    this.checkMemory();
    this.shell.inPlace?.heedSignals();
    if (this.shell.inPlace !== null) return;
    const { pending } = this;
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

  /** Takes away the hooks that a function or a subshell does not inherit. Gives those. */
  suspendHooks(traced: boolean): Hooks {
    const { errtrace, functrace } = this.shell.options;
    const { hooks } = this;
    const keepsDebug = functrace || traced;
    if (errtrace && keepsDebug) return noHooks;
    if (!errtrace && !keepsDebug) {
      this.setHooks(noHooks);
      return hooks;
    }
    const onlyErr = hooksOf(null, hooks.err, null);
    const allButErr = hooksOf(hooks.debug, null, hooks.return);
    this.setHooks(errtrace ? onlyErr : allButErr);
    return errtrace ? allButErr : onlyErr;
  }

  /** Puts back the hooks that `suspendHooks` gave, except where new ones have been set since. */
  resumeHooks(suspended: Hooks): void {
    const { hooks } = this;
    if (hooks === noHooks) return this.setHooks(suspended);
    if (suspended === noHooks) return;
    this.setHooks(
      hooksOf(
        hooks.debug ?? suspended.debug,
        hooks.err ?? suspended.err,
        hooks.return ?? suspended.return,
      ),
    );
  }

  /** A subshell calls this as it starts. It changes only fields that are restored afterwards. */
  leaveToParent(): void {
    this.beforeExit = null;

    // A hook that is running must not set itself off again in the subshell.
    if (this.running.size > 0)
      this.running = new Set([...this.running].filter((condition) => condition > lastSignal));
    if (this.inherited?.get(Signal.INT) === ignoredInBackground)
      this.inherited = new Map([...this.inherited].filter(([signal]) => signal !== Signal.INT));
    if (this.actions.size > 0 || this.hooked) this.inherited ??= this.listed();
    if (this.hooked) this.suspendHooks(false);
  }

  /** A new process calls this. Ignored signals stay so, and all others return to their default. */
  enterSubshell(): void {
    this.dropHandlers();
    for (const [condition, action] of this.actions) {
      if (action.text === '') continue;
      this.store(condition, null);
      // It came between the fork and now, when it should already have had its default effect.
      if (condition !== Hook.Exit && this.pending[condition] !== 0)
        sys.kill(sys.getpid(), condition);
    }
  }

  private store(condition: number, action: TrapAction | null): void {
    if (action === null) this.actions.delete(condition);
    else this.actions.set(condition, action);
    if (condition !== Hook.Exit) this.install(condition);
  }

  private setHooks(hooks: Hooks): void {
    const wasDebugging = this.debugging;
    this.hooks = hooks;
    if (wasDebugging !== this.debugging) this.shell.refresh();
  }

  private checkMemory(): void {
    const { pending } = this.shell.traps;
    if (pending[Signal.OutOfMemory] === 0) return;
    pending[Signal.OutOfMemory] = 0;
    throw new ShellError('out of memory', { status: 2, reach: Reach.Shell });
  }
}
