import { pieceOf } from '../../lang/text/piece.ts';
import { Errno, FileType, Poll, Seek } from '../os/constants.ts';
import { type Failure, sys } from '../os/sys.ts';
import { fail } from '../value/errors.ts';
import type { ShellProcess } from './shell-process.ts';

const smallestBlock = 256;
const largestBlock = 1 << 16;

/**
 * Reads for the shell itself, never leaving a descriptor past what was asked for. From a file it
 * takes a block, and gives back the rest in `release`, before anyone else can look.
 */
export class Input {
  private fd = -1;
  private seekable = false;
  private block = '';
  private position = 0;
  private blockSize = smallestBlock;

  constructor(private readonly shell: ShellProcess) {}

  release(): void {
    if (this.fd < 0) return;
    const unread = this.block.length - this.position;
    if (unread > 0) sys.lseek(this.fd, -unread, Seek.Current);
    this.fd = -1;
    this.block = '';
    this.position = 0;
  }

  /** Bytes up to and including `delimiter`, or fewer at the end of the input. */
  through(fd: number, delimiter: string): string {
    let text = '';
    for (;;) {
      const chunk = this.some(fd, delimiter, Infinity);
      if (chunk === '' || chunk[chunk.length - 1] === delimiter) return text + chunk;
      text += chunk;
    }
  }

  /** At least one byte, unless the input has ended; at most `limit`, and none past `delimiter`. */
  some(fd: number, delimiter: string | null, limit: number): string {
    if (fd !== this.fd) this.attach(fd);
    if (!this.seekable) return this.fromStream(fd, delimiter, limit);
    if (this.position === this.block.length) {
      this.block = this.retry(fd, () => sys.read(fd, this.blockSize));
      this.position = 0;
      this.blockSize = Math.min(this.blockSize * 4, largestBlock);
    }
    const { block, position } = this;
    const found = delimiter === null ? -1 : block.indexOf(delimiter, position);
    this.position = Math.min(found < 0 ? block.length : found + 1, position + limit);
    return pieceOf(block, position, this.position);
  }

  /** Everything up to the end of the input. */
  rest(fd: number): string {
    const chunks = fd === this.fd ? [this.block.slice(this.position)] : [];
    if (fd === this.fd) this.position = this.block.length;
    for (;;) {
      const chunk = this.retry(fd, () => sys.read(fd, largestBlock));
      if (chunk === '') return chunks.join('');
      chunks.push(chunk);
    }
  }

  /** Whether a read would not block. */
  buffered(fd: number): boolean {
    return fd === this.fd && this.position < this.block.length;
  }

  private attach(fd: number): void {
    this.release();
    const stat = sys.fstat(fd);
    this.fd = fd;
    this.seekable = typeof stat !== 'number' && (stat.mode & FileType.Mask) === FileType.Regular;
    this.blockSize = smallestBlock;
  }

  private fromStream(fd: number, delimiter: string | null, limit: number): string {
    this.shell.inPlace?.beforeWaiting();
    const read = (): string | Failure => {
      if (delimiter === null) return sys.read(fd, Math.min(limit, largestBlock));
      return limit === Infinity ? sys.readThrough(fd, delimiter.charCodeAt(0)) : sys.read(fd, 1);
    };
    return this.retry(fd, read, true);
  }

  private retry(fd: number, read: () => string | Failure, runTraps: boolean = false): string {
    for (;;) {
      // An endless input never blocks, so nothing else would notice a signal.
      if (this.shell.traps.pending[0] !== 0) this.shell.traps.dieIfKilled();
      const result = read();
      if (typeof result === 'string') return result;
      if (result === -Errno.EAGAIN) sys.poll([fd], Poll.In, -1);
      else if (result !== -Errno.EINTR) fail(`read error: ${fd}: ${sys.strerror(-result)}`);
      if (runTraps) this.shell.traps.dispatch();
      else this.shell.traps.dieIfKilled();
    }
  }
}
