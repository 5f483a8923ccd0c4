import { pieceOf } from '../../lang/text/piece.ts';
import { Errno, Fcntl, FileType, Open, Poll, Seek, Signal } from '../os/constants.ts';
import { type Failure, sys, ungated } from '../os/sys.ts';
import { fail, Reach, ShellError } from '../value/errors.ts';
import { type Target, numberOf, isPrivate } from './descriptor-plan.ts';
import type { ShellProcess } from './shell-process.ts';
import { mayRead } from './unforked-io.ts';

const smallestBlock = 256;
const largestBlock = 1 << 16;

/** How the shell reads a descriptor without taking more than it was asked for. */
enum Reading {
  /** A pipe or a terminal cannot give bytes back, so it is read a byte at a time. */
  Stream,
  /** No other process can see the file's offset, so the offset is put right only in `release`. */
  Ahead,
  /** Others share the offset, so it moves with each piece that is taken. */
  InStep,
  /** The same descriptor may write too, so no block is kept. */
  Afresh,
}

/** Reads for the shell itself. No script can tell that it takes files a block at a time. */
export class Input {
  /** The descriptor as the script numbers it, what that leads to, and the real descriptor. */
  private fd = -1;
  private target: Target = null;
  private real = -1;
  private type = 0;
  private reading = Reading.Stream;
  private block = '';
  private position = 0;
  /** Where in the file the block starts, while reading in step. */
  private blockOffset = 0;
  private blockSize = smallestBlock;

  constructor(private readonly shell: ShellProcess) {}

  /** Gives back what has been read ahead. Call this before anyone else can look at the file. */
  release(): void {
    if (this.fd < 0) return;
    const unread = this.block.length - this.position;
    if (unread > 0 && this.reading === Reading.Ahead)
      ungated.lseek(this.real, -unread, Seek.Current);
    this.fd = -1;
    this.real = -1;
    this.dropBlock();
  }

  releaseIfUsing(fd: number): void {
    if (fd === this.fd || fd === this.real) this.release();
  }

  /** Gives the bytes up to and including `delimiter`, or fewer at the end of the input. */
  through(fd: number, delimiter: string): string {
    let text = '';
    for (;;) {
      const chunk = this.some(fd, delimiter, Infinity);
      if (chunk === '' || chunk[chunk.length - 1] === delimiter) return text + chunk;
      text += chunk;
    }
  }

  /** From now on even a shared offset is put right only in `release`. */
  readAhead(fd: number): void {
    if (fd !== this.fd || this.reading !== Reading.InStep) return;
    this.dropBlock();
    this.reading = Reading.Ahead;
  }

  /**
   * Gives a line of a file without its newline, or null if it is not all in the block. This is for
   * `io.stdin`, which is buffered by definition.
   */
  bufferedLine(fd: number): string | null {
    if (fd !== this.fd || this.shell.inPlace !== null) return null;
    this.readAhead(fd);
    const { block, position } = this;
    const end = block.indexOf('\n', position);
    if (end < 0) return null;
    this.position = end + 1;
    return block.slice(position, end);
  }

  /** Gives at most `limit` bytes, and none past `delimiter`. It is empty only at the end. */
  some(fd: number, delimiter: string | null, limit: number): string {
    this.prepare(fd);
    if (this.reading === Reading.Stream) return this.fromStream(fd, delimiter, limit);
    // A caller that takes all it can get has nothing to give back, so it need not start small.
    if (delimiter === null && limit === Infinity) this.blockSize = largestBlock;
    if (this.position === this.block.length) this.readBlock(fd);
    const { block, position } = this;
    const found = delimiter === null ? -1 : block.indexOf(delimiter, position);
    this.position = Math.min(found < 0 ? block.length : found + 1, position + limit);
    const piece = pieceOf(block, position, this.position);
    if (this.reading === Reading.Ahead || this.stepOver(piece.length)) return piece;
    return this.some(fd, delimiter, limit);
  }

  /** Gives everything up to the end of the input. Traps run meanwhile, if that is allowed. */
  rest(fd: number, runsTraps: boolean = true): string {
    if (this.shell.inPlace !== null) this.prepare(fd);
    this.releaseIfUsing(fd);
    const read = (real: number): string | Failure => ungated.read(real, largestBlock);
    const chunks: string[] = [];
    for (;;) {
      const chunk = this.retry(fd, read, runsTraps);
      if (chunk === '') return chunks.join('');
      chunks.push(chunk);
    }
  }

  /** Whether a read is sure not to block. */
  isReady(fd: number): boolean {
    this.prepare(fd);
    return this.type === FileType.Regular || this.shell.inPlace !== null;
  }

  /** Runs the traps that are due. In POSIX mode a trapped signal also ends `read`. */
  heedSignals(): void {
    const { traps, options, current } = this.shell;
    const signal = options.posix && current.builtinName === 'read' ? traps.firstTrapped() : 0;
    if (signal === 0 || signal === Signal.CHLD) return void traps.dispatch();
    const error = new ShellError('interrupted', { status: 128 + signal, reach: Reach.Command });
    error.isReported = true;
    throw error;
  }

  private prepare(fd: number): void {
    if (fd !== this.fd) this.attach(fd);
    const { inPlace } = this.shell;
    if (inPlace === null || mayRead(inPlace, this.target, this.type)) return;
    inPlace.separate();
    this.attach(fd);
  }

  private attach(fd: number): void {
    this.release();
    this.fd = fd;
    this.target = this.shell.fds.plan.resolve(fd);
    this.real = numberOf(this.target);
    const stat = ungated.fstat(this.real);
    this.type = typeof stat === 'number' ? 0 : stat.mode & FileType.Mask;
    this.reading = this.type === FileType.Regular ? this.readingOfFile() : Reading.Stream;
    this.blockSize = smallestBlock;
  }

  private readingOfFile(): Reading {
    const { fds, jobs } = this.shell;
    const { target } = this;
    if (typeof target === 'number' && fds.isOwnInput(target) && !jobs.hasChildren)
      return Reading.Ahead;
    const isWritable = (ungated.fcntl(this.real, Fcntl.GetFlags, 0) & Open.ReadWrite) !== 0;
    if (isWritable) return Reading.Afresh;
    return isPrivate(target) ? Reading.Ahead : Reading.InStep;
  }

  private readBlock(fd: number): void {
    this.block = this.retry(fd, (real) => ungated.read(real, this.blockSize), false);
    this.position = 0;
    if (this.reading !== Reading.Afresh)
      this.blockSize = Math.min(this.blockSize * 4, largestBlock);
    if (this.reading !== Reading.Ahead)
      this.blockOffset = ungated.lseek(this.real, -this.block.length, Seek.Current);
  }

  /** Moves the shared offset past a piece. Gives false if the block turns out to be out of date. */
  private stepOver(length: number): boolean {
    const isFresh = this.position === length;
    const offset = ungated.lseek(this.real, length, Seek.Current);
    const isCurrent = isFresh || offset === this.blockOffset + this.position;
    if (!isCurrent) ungated.lseek(this.real, -length, Seek.Current);
    if (!isCurrent || this.reading === Reading.Afresh) this.dropBlock();
    return isCurrent;
  }

  private dropBlock(): void {
    this.block = '';
    this.position = 0;
  }

  private fromStream(fd: number, delimiter: string | null, limit: number): string {
    const read = (real: number): string | Failure => {
      if (delimiter === null) return ungated.read(real, Math.min(limit, largestBlock));
      return limit === Infinity
        ? ungated.readThrough(real, delimiter.charCodeAt(0))
        : ungated.read(real, 1);
    };
    return this.retry(fd, read, true);
  }

  private retry(fd: number, read: (real: number) => string | Failure, runsTraps: boolean): string {
    const { traps, fds } = this.shell;
    for (;;) {
      // An endless input never blocks, so nothing else would notice a signal.
      if (traps.pending[0] !== 0 && this.shell.inPlace === null) traps.dieIfKilled();
      const real = numberOf(fds.plan.resolve(fd));
      const result = read(real);
      if (typeof result === 'string') return result;
      if (result === -Errno.EAGAIN) ungated.poll([real], Poll.In, -1);
      else if (result !== -Errno.EINTR) fail(`read error: ${fd}: ${sys.strerror(-result)}`);
      if (runsTraps) this.heedSignals();
      else traps.dieIfKilled();
    }
  }
}
