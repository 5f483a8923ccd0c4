import { Access, Errno, Fcntl, Open } from '../os/constants.ts';
import { door } from '../os/door.ts';
import { sys, ungated } from '../os/sys.ts';
import { type Rules, Rule } from '../state/subshell-rules.ts';
import { fail, ShellError } from '../value/errors.ts';
import {
  DescriptorPlan,
  numberOf,
  type Target,
  isPrivate,
  type Origin,
} from './descriptor-plan.ts';
import type { Input } from './input.ts';

/** Scripts own the descriptors below this one. */
export const firstPrivate = 10;

/** A descriptor of the shell's own. Its number changes if a script asks for that number. */
export interface PrivateFd {
  fd: number;
  /** Orders descriptors by age. */
  serial: number;
  /** The bytes that have gone into a pipe that the shell made. It is null for any other file. */
  filled: number | null;
  /** Whether neither a read nor a write can block. */
  neverBlocks: boolean;
}

/** What `restore` does with a descriptor. */
enum Undo {
  /** It brings back the copy, or closes the descriptor if there is no copy. */
  Revert,
  /** It closes the descriptor, even if the command is `exec`. */
  Close,
  /** The process ends with the command, so nothing was saved. */
  Nothing,
}

/** A redirect that is in force. */
interface Replaced {
  readonly fd: number;
  undo: Undo;
  readonly copy: PrivateFd | null;
  readonly closeOnExec: boolean;
  /** Whether this process opened the file for the redirect, and only to read it. */
  isOwnInput: boolean;
}

/** Redirects that can be undone, and the descriptors that scripts must not see. */
export class Descriptors {
  /** How many private descriptors there have ever been. */
  serial = 0;
  /** The plan's steps come after all those of `replaced`, since a real change forks first. */
  readonly plan = new DescriptorPlan();
  private readonly hidden = new Map<number, PrivateFd>();
  private readonly replaced: Replaced[] = [];

  static readonly rules: Rules<Descriptors, 'hidden' | 'replaced' | 'input'> = {
    serial: Rule.Derived,
    mark: Rule.Balanced,
    plan: Rule.Balanced,
    // The shell's descriptors are hidden from scripts, and a subshell's pipes are handed on.
    hidden: Rule.Derived,
    replaced: Rule.ForksFirst,
    input: Rule.Fixed,
  };

  constructor(private readonly input: Input) {}

  /** Takes over a newly opened descriptor. Gives null if the opening failed. */
  hide(fd: number): PrivateFd | null {
    if (fd < 0) return null;
    if (fd >= firstPrivate) return this.register(fd);
    const moved = ungated.fcntl(fd, Fcntl.DuplicateCloseOnExec, firstPrivate);
    if (moved < 0) return this.register(fd);
    ungated.close(fd);
    return this.register(moved);
  }

  /** Keeps the descriptor open in subshells, which otherwise close those of their parent. */
  shareWithSubshells(hidden: PrivateFd): void {
    hidden.serial = Infinity;
  }

  discard(hidden: PrivateFd): void {
    if (this.hidden.get(hidden.fd) !== hidden) return;
    this.hidden.delete(hidden.fd);
    this.input.releaseIfUsing(hidden.fd);
    ungated.close(hidden.fd);
  }

  pipe(): [reader: PrivateFd, writer: PrivateFd] {
    const ends = ungated.pipe();
    if (typeof ends === 'number')
      throw new ShellError(`cannot make a pipe: ${sys.strerror(-ends)}`);
    const reader = this.hide(ends[0]) ?? fail('no pipe');
    const writer = this.hide(ends[1]) ?? fail('no pipe');
    writer.filled = 0;
    return [reader, writer];
  }

  isOpen(fd: number): boolean {
    const target = this.plan.resolve(fd);
    if (typeof target !== 'number') return target !== null;
    return !this.hidden.has(target) && ungated.fcntl(target, Fcntl.GetFd, 0) >= 0;
  }

  isTerminal(fd: number): boolean {
    return this.isOpen(fd) && ungated.isatty(numberOf(this.plan.resolve(fd)));
  }

  /** Whether a redirect since `mark` has changed the descriptor. */
  isRedirected(fd: number, mark: number = 0): boolean {
    return [...this.replaced, ...this.plan.steps].some((step, i) => i >= mark && step.fd === fd);
  }

  countRedirects(fd: number): number {
    return [...this.replaced, ...this.plan.steps].filter((step) => step.fd === fd).length;
  }

  /** Whether no other process had the file when the descriptor was opened for reading. */
  isOwnInput(fd: number): boolean {
    return this.replaced.findLast((entry) => entry.fd === fd)?.isOwnInput === true;
  }

  /** Records that the last redirect opened a file for reading. */
  noteOwnInput(): void {
    this.replaced[this.replaced.length - 1].isOwnInput = true;
  }

  /** The point to `restore` to. */
  get mark(): number {
    return this.replaced.length + this.plan.steps.length;
  }

  /** Redirects a descriptor of an unforked subshell, until the next `restore`. */
  addToPlan(fd: number, target: Target, isLasting: boolean, origin: Origin | null = null): void {
    this.input.releaseIfUsing(fd);
    this.plan.steps.push({ fd, target, isLasting, origin });
  }

  /** Closes the planned files that the program will open again, so that only it has them. */
  leaveFilesToProgram(): void {
    for (const step of this.plan.steps) {
      if (step.origin === null || !isPrivate(step.target)) continue;
      // A file that has just been made may not allow the access that it was opened with.
      const { path, flags } = step.origin;
      if (flags !== Open.Read && ungated.access(path, Access.Write) < 0) continue;
      this.discard(step.target);
      step.target = null;
    }
  }

  /** Undoes `leaveFilesToProgram`, when the program could not start. */
  takeFilesBack(): void {
    for (const step of this.plan.steps) {
      if (step.origin === null || step.target !== null) continue;
      step.target = this.hide(
        ungated.open(step.origin.path, step.origin.flags | Open.CloseOnExec, 0),
      );
      step.origin = null;
    }
  }

  /** A new child calls this, to apply the planned redirects that come before `mark`. */
  applyPlan(mark: number): void {
    for (const step of this.plan.steps.splice(0, mark - this.replaced.length)) {
      const { fd, target } = step;
      this.save(fd, step.isLasting);
      if (target === null) ungated.close(fd);
      else ungated.dup2(numberOf(target), fd);
      if (isPrivate(target)) this.discard(target);
    }
  }

  /** Call this before changing `fd`. `restore` brings it back, unless the change `isLasting`. */
  save(fd: number, isLasting: boolean = false): void {
    this.vacate(fd);
    if (isLasting) return this.record(fd, Undo.Nothing);
    const closeOnExec = fd > 2 && ungated.fcntl(fd, Fcntl.GetFd, 0) === 1;
    let copy = ungated.fcntl(fd, Fcntl.DuplicateCloseOnExec, firstPrivate);
    if (copy < 0 && copy !== -Errno.EBADF) copy = ungated.fcntl(fd, Fcntl.DuplicateCloseOnExec, 3);
    if (copy < 0 && copy !== -Errno.EBADF)
      fail(`cannot save descriptor ${fd}: ${sys.strerror(-copy)}`);
    this.record(fd, Undo.Revert, copy < 0 ? null : this.register(copy), closeOnExec);
  }

  closeOnRestore(fd: number): void {
    this.record(fd, Undo.Close);
  }

  /** Makes `to` a copy of `from` until the next `restore`. */
  connect(from: PrivateFd, to: number): void {
    door.keeper?.separate();
    this.save(to);
    sys.dup2(from.fd, to);
  }

  restore(mark: number): void {
    while (this.mark > mark) {
      const step = this.plan.steps.pop();
      if (step === undefined) {
        this.revertLast();
      } else {
        this.input.releaseIfUsing(step.fd);
        if (isPrivate(step.target)) this.discard(step.target);
      }
    }
  }

  /** Makes the redirects since `mark` permanent, as `exec` does. */
  keep(mark: number): void {
    for (const entry of this.replaced.splice(mark)) {
      if (entry.undo === Undo.Close) this.replaced.push(entry);
      else if (entry.copy !== null) this.discard(entry.copy);
    }
    this.shareInputs();
  }

  /** A new process calls this, to close what belongs to the code that it will never return to. */
  closeOlderThan(serial: number, mark: number = this.mark): void {
    for (const entry of this.replaced.slice(0, mark)) entry.undo = Undo.Nothing;
    for (const hidden of this.hidden.values()) if (hidden.serial < serial) this.discard(hidden);
    this.shareInputs();
  }

  /** Frees the number `fd` for a script's use. */
  vacate(fd: number): void {
    this.input.release();
    const hidden = this.hidden.get(fd);
    if (hidden === undefined) return;
    let moved = ungated.fcntl(fd, Fcntl.DuplicateCloseOnExec, firstPrivate);
    if (moved < 0) moved = ungated.fcntl(fd, Fcntl.DuplicateCloseOnExec, 3);
    if (moved < 0) fail(`${fd}: ${sys.strerror(-moved)}`);
    this.discard(hidden);
    hidden.fd = moved;
    this.hidden.set(moved, hidden);
  }

  private shareInputs(): void {
    for (const entry of this.replaced) entry.isOwnInput = false;
  }

  private record(
    fd: number,
    undo: Undo,
    copy: PrivateFd | null = null,
    closeOnExec: boolean = false,
  ): void {
    this.replaced.push({ fd, undo, copy, closeOnExec, isOwnInput: false });
  }

  private revertLast(): void {
    const { fd, undo, copy, closeOnExec } = this.replaced[this.replaced.length - 1];
    this.replaced.pop();
    if (undo === Undo.Nothing) return;
    this.vacate(fd);
    if (copy === null) return void ungated.close(fd);
    ungated.dup2(copy.fd, fd);
    if (closeOnExec) ungated.fcntl(fd, Fcntl.SetFd, 1);
    this.discard(copy);
  }

  private register(fd: number): PrivateFd {
    const hidden = { fd, serial: this.serial++, filled: null, neverBlocks: false };
    this.hidden.set(fd, hidden);
    return hidden;
  }
}
