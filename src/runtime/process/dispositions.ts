import { Signal } from '../os/constants.ts';
import { Disposition, sys, ungated } from '../os/sys.ts';
import type { Run } from '../state/flow.ts';
import { Interrupt } from '../value/errors.ts';
import type { ShellProcess } from './shell-process.ts';

export interface TrapAction {
  /** An empty text makes the shell ignore the signal. */
  readonly text: string;
  /** Runs in place of the text, for a YSH block. */
  readonly run?: Run;
}

/** Signals that would end the shell before its EXIT trap could run. */
const fatalSignals = [1, 2, 6, 10, 12, 13, 14, 15, 24, 25, 26];

/** Which signals the process catches or ignores, for a trap or for the shell's own sake. */
export class Dispositions {
  /** The entry of each caught signal that has come is set, and so is entry 0. */
  pending: Uint8Array = new Uint8Array(65);
  readonly actions = new Map<number, TrapAction>();
  /** What the shell does, for its own sake, with a signal that has no trap. */
  readonly handlers = new Map<number, () => void>();
  /** Signals that the shell ignores for its own sake; children get the default. */
  readonly shielded: number[] = [];
  /** The fatal signal that is waiting, 0 if one may wait, and null if none may. */
  private held: number | null = null;
  private readonly quietlyIgnored = new Set<number>();
  private readonly ignoredOnEntry = new Map<number, boolean>();

  constructor(protected readonly shell: ShellProcess) {}

  /** POSIX: a script cannot trap or reset a signal that it was started ignoring. */
  wasIgnored(signal: number): boolean {
    let ignored = this.ignoredOnEntry.get(signal);
    ignored ??= ungated.sigaction(signal, Disposition.Query) === Disposition.Ignore;
    this.ignoredOnEntry.set(signal, ignored);
    return ignored;
  }

  handle(signal: number, handler: () => void): void {
    this.wasIgnored(signal);
    this.handlers.set(signal, handler);
    this.install(signal);
  }

  /** If `always`, children get the default even though the shell was started ignoring it. */
  shield(signal: number, always = false): void {
    if ((this.wasIgnored(signal) && !always) || this.shielded.includes(signal)) return;
    this.shielded.push(signal);
    this.install(signal);
  }

  catchFatalSignals(): void {
    for (const signal of fatalSignals) this.catchFatal(signal);
  }

  /** From now on the signal ends the shell between commands, and not at once. */
  catchFatal(signal: number): void {
    if (this.handlers.has(signal) || this.shielded.includes(signal)) return;
    if (this.wasIgnored(signal) || this.quietlyIgnored.has(signal)) return;
    this.handle(signal, () => {
      // After SIGPIPE the cleanup could only go on to report a failed write.
      if (this.held === 0 && signal !== Signal.PIPE) this.held = signal;
      else this.die(signal);
    });
  }

  /** The first fatal signal takes effect only after `run`, so that a cleanup is not cut short. */
  holdingFatal<T>(run: () => T): T {
    if (this.held !== null) return run();
    this.held = 0;
    try {
      return run();
    } finally {
      this.stopHolding();
    }
  }

  stopHolding(): void {
    const signal = this.held ?? 0;
    this.held = null;
    if (signal > 0) this.die(signal);
  }

  /** Ignores the signal, here and in children, until a trap is set for it. */
  ignoreQuietly(signal: number): void {
    this.wasIgnored(signal);
    this.quietlyIgnored.add(signal);

    sys.sigaction(signal, Disposition.Ignore);
  }

  /** Ends the shell by `signal`, so that its parent can tell. */
  die(signal: number): never {
    if (signal === Signal.INT && this.shell.setup.interactive) throw new Interrupt();

    this.shell.shutDown(this.shell.status.last);
    sys.sigaction(signal, Disposition.Default);
    sys.kill(sys.getpid(), signal);
    // Process 1 cannot be killed by a signal that it does not catch.
    return sys.exit(128 + signal);
  }

  enterMainShell(): void {
    this.shield(Signal.QUIT);
    if (this.shell.setup.pid !== 1) return;
    // The kernel drops the signals that process 1 does not catch, and makes orphans its children.
    for (const signal of [Signal.HUP, Signal.INT, Signal.TERM]) this.catchFatal(signal);
    this.handle(Signal.CHLD, () => this.shell.jobs.reap());
  }

  protected install(signal: number): void {
    const action = this.actions.get(signal);
    let disposition = Disposition.Default;
    if (action !== undefined) {
      // Ignoring SIGCHLD would lose the status of every child.
      const ignore = action.text === '' && signal !== Signal.CHLD;
      disposition = ignore ? Disposition.Ignore : Disposition.Catch;
    } else if (this.handlers.has(signal)) {
      disposition = Disposition.Catch;
    } else if (this.shielded.includes(signal)) {
      disposition = Disposition.Ignore;
    }
    ungated.sigaction(signal, disposition);
  }

  /** A new process calls this, to give up what the shell did for its own sake. */
  protected dropHandlers(): void {
    this.held = null;
    const changed = [...this.handlers.keys(), ...this.shielded.splice(0)];
    if (this.handlers.size > 0) this.handlers.clear();
    for (const signal of changed) {
      this.install(signal);
      // It came between the fork and now, when it should already have had its default effect.
      if (this.shell.traps.pending[signal] !== 0) sys.kill(sys.getpid(), signal);
    }
  }
}
