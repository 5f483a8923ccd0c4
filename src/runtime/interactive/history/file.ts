import { Errno, FileType, Open, Seek } from '../../os/constants.ts';
import type { Failure, Stat } from '../../os/sys.ts';
import { sys } from '../../os/sys.ts';
import { createFile, withFile } from '../../process/files.ts';
import { writeAll } from '../../process/output.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { readRest } from '../files.ts';
import type { Entry } from './format.ts';

const EXCLUSIVE_LOCK = 2;
const WITHOUT_WAITING = 4;
const LOCK_ATTEMPTS = 100;

/** The whole lines that this shell has added to a file for an entry, and where they went. */
export interface Appended {
  readonly entry: Entry;
  readonly text: string;
  readonly offset: number;
}

export function isRegular(path: string): boolean {
  const mode = sys.mode(path);
  return mode >= 0 && (mode & FileType.Mask) === FileType.Regular;
}

/**
 * A history file that other shells write too. Every change holds its lock. Appending is one write,
 * and rewriting is a rename, so a shell that is killed leaves the file whole.
 */
export class HistoryFile {
  /** How far this shell has read, and in which file; a rewrite makes a new one. */
  private inode = '';
  private seenSize = 0;
  /** Whether the last line that this shell has seen is known to end in a newline. */
  private isFinished = false;
  /** What other shells have appended before that point. */
  private unseen = '';

  constructor(
    private readonly shell: Shell,
    readonly path: string,
  ) {}

  read(): string | Failure {
    this.unseen = '';
    return withFile(this.path, Open.Read, (fd) => {
      const text = readRest(fd);
      this.noteEnd(sys.fstat(fd));
      return text;
    });
  }

  /** What others have appended since this shell last read. */
  readNew(): string | Failure {
    if (this.inode === '') return this.read();
    return withFile(this.path, Open.Read, (fd) => {
      const text = this.unseen + this.catchUp(fd, sys.fstat(fd));
      this.unseen = '';
      return text;
    });
  }

  /** The size of the file when this shell last read or wrote it. */
  get size(): number {
    return this.seenSize;
  }

  /** Takes out pieces that this shell appended, and leaves all that other shells wrote. */
  retract(pieces: readonly Appended[]): number {
    if (pieces.length === 0 || !isRegular(this.path)) return 0;
    return this.rewrite((before) => {
      let text = before;
      for (const { text: piece, offset } of pieces.toReversed()) {
        // The piece has moved if some shell has rewritten the file.
        const isInPlace = text.startsWith(piece, offset) && (text[offset - 1] ?? '\n') === '\n';
        const at = isInPlace ? offset : `\n${text}`.lastIndexOf(`\n${piece}`);
        if (at >= 0) text = text.slice(0, at) + text.slice(at + piece.length);
      }
      return text === before ? null : text;
    });
  }

  /** `text` ends with a newline. */
  append(text: string): number {
    return this.locked((fd, stat) => {
      this.unseen += this.catchUp(fd, stat);
      const isUnfinished =
        !this.isFinished && sys.lseek(fd, -1, Seek.End) >= 0 && /[^\n]/.test(readRest(fd));
      const result = writeAll(this.shell, fd, isUnfinished ? `\n${text}` : text);
      // Bash takes no lock, so the text may have gone further on than the end that was seen.
      this.seenSize = Math.max(0, sys.lseek(fd, 0, Seek.Current));
      this.isFinished = result === 0;
      return result;
    });
  }

  /** `change` gives the new contents, or null to leave them. */
  rewrite(change: (text: string) => string | null): number {
    return this.locked((fd, stat) => {
      const regular = typeof stat !== 'number' && (stat.mode & FileType.Mask) === FileType.Regular;
      if (regular) this.unseen += this.catchUp(fd, stat);
      sys.lseek(fd, 0, Seek.Start);
      const text = change(regular ? readRest(fd) : '');
      if (text === null) return 0;
      const target = sys.realpath(this.path);
      const draft = `${target}.${sys.getpid()}.tmp`;
      // A device, another user's file or one in a closed directory is written in place.
      const ours = regular && typeof target === 'string' && stat.uid === sys.credentials()[1];
      let result = ours ? createFile(this.shell, draft, text) || sys.rename(draft, target) : 0;
      if (result < 0) sys.unlink(draft);
      if (!ours || result === -Errno.EACCES) {
        sys.ftruncate(fd, 0);
        result = writeAll(this.shell, fd, text);
      }
      this.isFinished = false;
      this.noteEnd(sys.stat(this.path));
      return result;
    });
  }

  /** Goes ahead without the lock after a second, as a stopped shell may be holding it. */
  private locked(change: (fd: number, stat: Stat | Failure) => number): number {
    for (let attempt = 1; ; attempt++) {
      const result = withFile(this.path, Open.ReadWrite | Open.Append | Open.Create, (fd) => {
        const busy = sys.flock(fd, EXCLUSIVE_LOCK | WITHOUT_WAITING) === -Errno.EAGAIN;
        const held = sys.fstat(fd);
        const named = sys.stat(this.path);
        const replaced =
          typeof named === 'object' && typeof held === 'object' && held.inode !== named.inode;
        return (busy || replaced) && attempt < LOCK_ATTEMPTS ? null : change(fd, held);
      });
      if (result !== null) return result;
      sys.poll([], 0, 10);
    }
  }

  private catchUp(fd: number, stat: Stat | Failure): string {
    const { inode, seenSize } = this;
    this.noteEnd(stat);
    if (this.inode !== inode || this.seenSize <= seenSize) return '';
    sys.lseek(fd, seenSize, Seek.Start);
    return readRest(fd).slice(0, this.seenSize - seenSize);
  }

  private noteEnd(stat: Stat | Failure): void {
    if (typeof stat === 'number') return;
    this.isFinished &&= stat.inode === this.inode && stat.size === this.seenSize;
    this.inode = stat.inode;
    this.seenSize = stat.size;
  }
}
