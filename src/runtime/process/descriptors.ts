import { Errno, Fcntl } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { fail, ShellError } from '../value/errors.ts';
import type { Input } from './input.ts';

/** Scripts own the descriptors below this one. */
export const firstPrivate = 10;

/** A descriptor of the shell's own. It moves if a script asks for its number. */
export interface PrivateFd {
  fd: number;
  readonly serial: number;
}

/** What a redirect replaced; `copy` is null if `fd` was closed. */
interface Replaced {
  readonly fd: number;
  readonly copy: PrivateFd | null;
  readonly closeOnExec: boolean;
  /** Closed after its command, even if that is `exec`. */
  readonly transient?: boolean;
}

/** Redirects that can be undone, and the descriptors that scripts must not see. */
export class Descriptors {
  /** How many private descriptors there have ever been. */
  serial = 0;
  private readonly hidden = new Map<number, PrivateFd>();
  private readonly replaced: Replaced[] = [];

  constructor(private readonly input: Input) {}

  /** Takes over a newly opened descriptor. Null if that failed, or if there is no room. */
  hide(fd: number): PrivateFd | null {
    if (fd < 0) return null;
    if (fd >= firstPrivate) return this.register(fd);
    const moved = sys.fcntl(fd, Fcntl.DuplicateCloseOnExec, firstPrivate);
    if (moved < 0) return this.register(fd);
    sys.close(fd);
    return this.register(moved);
  }

  discard(hidden: PrivateFd): void {
    if (this.hidden.get(hidden.fd) !== hidden) return;
    this.hidden.delete(hidden.fd);
    sys.close(hidden.fd);
  }

  pipe(): [reader: PrivateFd, writer: PrivateFd] {
    const ends = sys.pipe();
    if (typeof ends === 'number')
      throw new ShellError(`cannot make a pipe: ${sys.strerror(-ends)}`);
    return [this.hide(ends[0]) ?? fail('no pipe'), this.hide(ends[1]) ?? fail('no pipe')];
  }

  isOpen(fd: number): boolean {
    return !this.hidden.has(fd) && sys.fcntl(fd, Fcntl.GetFd, 0) >= 0;
  }

  isRedirected(fd: number): boolean {
    return this.replaced.some((entry) => entry.fd === fd);
  }

  /** The point to `restore` to. */
  get mark(): number {
    return this.replaced.length;
  }

  /** Call before changing `fd`, so that `restore` can bring it back. */
  save(fd: number): void {
    this.vacate(fd);
    const closeOnExec = fd > 2 && sys.fcntl(fd, Fcntl.GetFd, 0) === 1;
    let copy = sys.fcntl(fd, Fcntl.DuplicateCloseOnExec, firstPrivate);
    if (copy < 0 && copy !== -Errno.EBADF) copy = sys.fcntl(fd, Fcntl.DuplicateCloseOnExec, 3);
    if (copy < 0 && copy !== -Errno.EBADF)
      fail(`cannot save descriptor ${fd}: ${sys.strerror(-copy)}`);
    this.replaced.push({ fd, copy: copy < 0 ? null : this.register(copy), closeOnExec });
  }

  closeOnRestore(fd: number): void {
    this.replaced.push({ fd, copy: null, closeOnExec: false, transient: true });
  }

  /** Makes `to` a copy of `from` until the next `restore`. */
  connect(from: PrivateFd, to: number): void {
    this.save(to);
    sys.dup2(from.fd, to);
  }

  restore(mark: number): void {
    while (this.replaced.length > mark) {
      const { fd, copy, closeOnExec } = this.replaced[this.replaced.length - 1];
      this.replaced.pop();
      this.vacate(fd);
      if (copy === null) {
        sys.close(fd);
        continue;
      }
      sys.dup2(copy.fd, fd);
      if (closeOnExec) sys.fcntl(fd, Fcntl.SetFd, 1);
      this.discard(copy);
    }
  }

  /** Makes the redirects since `mark` permanent, as `exec` does. */
  keep(mark: number): void {
    for (const entry of this.replaced.splice(mark)) {
      if (entry.transient === true) this.replaced.push(entry);
      else if (entry.copy !== null) this.discard(entry.copy);
    }
  }

  /** In a new process: closes what belongs to the code that it will never return to. */
  closeOlderThan(serial: number): void {
    for (const hidden of this.hidden.values()) if (hidden.serial < serial) this.discard(hidden);
  }

  /** Frees the number `fd` for a script's use. */
  vacate(fd: number): void {
    this.input.release();
    const hidden = this.hidden.get(fd);
    if (hidden === undefined) return;
    const moved = sys.fcntl(fd, Fcntl.DuplicateCloseOnExec, firstPrivate);
    if (moved < 0) fail(`${fd}: ${sys.strerror(-moved)}`);
    this.discard(hidden);
    hidden.fd = moved;
    this.hidden.set(moved, hidden);
  }

  private register(fd: number): PrivateFd {
    const hidden = { fd, serial: this.serial++ };
    this.hidden.set(fd, hidden);
    return hidden;
  }
}
