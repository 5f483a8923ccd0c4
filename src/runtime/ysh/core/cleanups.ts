/** Work that must be done when a proc ends, or else before the shell does. */

import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { asShellError } from '../../process/reports.ts';
import { ErrExit, type ShellError } from '../../value/errors.ts';
import { Attempt } from './attempt.ts';
import type { Frame } from './frame.ts';
import { yshOf } from './interpreter.ts';

interface Cleanup {
  /** The frame of the proc whose end runs it, or null if only the shell's end does. */
  readonly owner: Frame | null;
  readonly run: () => void;
}

type Failure = ShellError | ErrExit;

class Cleanups {
  private stack: Cleanup[] = [];

  constructor(private readonly shell: Shell) {}

  /** A forked shell starts without the hook, and leaves what it inherited to its parent. */
  private get own(): Cleanup[] {
    if (this.shell.traps.beforeExit === null) this.stack = [];
    return this.stack;
  }

  add(owner: Frame | null, run: () => void): Cleanup {
    const { traps } = this.shell;
    this.shell.separate();
    const cleanup = { owner, run };
    this.own.push(cleanup);
    // V8 would make a closure that is assigned straight to a field in its old space, and keep the frame too.
    const beforeExit = (status: number): number => this.runAll(status);
    const onEnd = (hasFailed: boolean): number => this.runOwnedBy(owner, hasFailed);
    traps.beforeExit ??= beforeExit;
    traps.catchFatalSignals();
    if (owner !== null) owner.onEnd ??= onEnd;
    return cleanup;
  }

  /** Runs `cleanup` after `action`, even if `exit` or a signal ends the shell within it. */
  guard<T>(action: () => T, cleanup: () => void): T {
    const entry = this.add(null, cleanup);
    try {
      return action();
    } finally {
      this.take((other) => other === entry)?.run();
    }
  }

  private take(isWanted: (cleanup: Cleanup) => boolean): Cleanup | null {
    const index = this.own.findLastIndex(isWanted);
    if (index < 0) return null;
    const [cleanup] = this.stack.splice(index, 1);
    if (this.stack.length === 0) this.shell.traps.beforeExit = null;
    return cleanup;
  }

  /** Runs them newest first. The first failure is given back, unless something failed before. */
  private runEach(isWanted: (cleanup: Cleanup) => boolean, hasFailed: boolean): Failure | null {
    let first: Failure | null = null;
    for (let next = this.take(isWanted); next !== null; next = this.take(isWanted)) {
      const failure = this.failureOf(next.run);
      if (failure === null) continue;
      if (first === null && !hasFailed) first = failure;
      else this.report(failure);
    }
    return first;
  }

  private runOwnedBy(frame: Frame | null, hasFailed: boolean): number {
    const failure = this.shell.traps.holdingFatal(() =>
      this.runEach(({ owner }) => owner === frame, hasFailed),
    );
    if (failure === null) return 0;
    if (failure instanceof ErrExit) return failure.status;
    throw failure;
  }

  private runAll(status: number): number {
    this.shell.nesting.ending = false;
    const failure = this.runEach(() => true, status !== 0);
    if (failure !== null) this.report(failure);
    return failure?.status ?? status;
  }

  /** A cleanup leaves `$?`, `_error`, a func's result and the place of an error as they were. */
  private failureOf(run: () => void): Failure | null {
    const ysh = yshOf(this.shell);
    const { lastError, returned } = ysh;
    const { last } = this.shell.status;
    const { site } = this.shell.current;
    const attempt = new Attempt(ysh);
    try {
      run();
      attempt.end(null);
      return null;
    } catch (thrown) {
      attempt.end(thrown);
      return thrown instanceof ErrExit ? thrown : asShellError(thrown);
    } finally {
      ysh.lastError = lastError;
      ysh.returned = returned;
      this.shell.status.last = last;
      this.shell.current.site = site;
    }
  }

  private report(failure: Failure): void {
    if (!(failure instanceof ErrExit)) return this.shell.report(failure);
    const message = `a deferred command failed with status ${failure.status}`;
    this.shell.report({ site: failure.site, message, hint: null });
  }
}

export const cleanupsOf = perShell((shell) => new Cleanups(shell));
