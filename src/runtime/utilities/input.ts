import type { Source } from './host.ts';

/** The most that one read gives. */
export const CHUNK = 1 << 16;

/** A file or the standard input, read by chunks or by lines. */
export class Input {
  /** The negated errno of a read that failed, which also ends the input. */
  failure = 0;
  /** Whether the line last read had its delimiter. */
  terminated = true;
  private buffer = '';
  private at = 0;
  private ended = false;

  constructor(
    readonly source: Source,
    /** Runs before each read, which might wait. */
    private readonly beforeRead: () => void,
  ) {}

  /** The next bytes, however they fall; empty at the end. */
  chunk(limit: number = CHUNK): string {
    if (this.at === this.buffer.length) return this.fetch(Math.min(limit, CHUNK));
    const chunk = this.buffer.slice(this.at, Math.min(this.buffer.length, this.at + limit));
    this.at += chunk.length;
    return chunk;
  }

  /** The next line without its delimiter, or null at the end. */
  line(delimiter: string): string | null {
    let end = this.buffer.indexOf(delimiter, this.at);
    if (end < 0) {
      this.fill(delimiter);
      if (this.buffer === '') return null;
      end = this.buffer.indexOf(delimiter);
    }
    this.terminated = end >= 0;
    const line = this.buffer.slice(this.at, end < 0 ? this.buffer.length : end);
    this.at = end < 0 ? this.buffer.length : end + 1;
    return line;
  }

  /** As many whole lines as are at hand, with their delimiters; empty at the end. */
  lines(delimiter: string): string {
    if (!this.buffer.includes(delimiter, this.at)) this.fill(delimiter);
    const end = this.buffer.lastIndexOf(delimiter) + 1 || this.buffer.length;
    const lines = this.buffer.slice(this.at, end);
    this.at = end;
    return lines;
  }

  rest(): string {
    const chunks: string[] = [];
    for (let chunk = this.chunk(); chunk !== ''; chunk = this.chunk()) chunks.push(chunk);
    return chunks.join('');
  }

  isAtEnd(): boolean {
    if (this.at === this.buffer.length) this.putBack(this.fetch(CHUNK));
    return this.at === this.buffer.length;
  }

  /** Makes `text` the next bytes to be read. */
  putBack(text: string): void {
    this.buffer = text + this.buffer.slice(this.at);
    this.at = 0;
  }

  close(): void {
    this.source.close(this.buffer.length - this.at);
  }

  /** Reads until the buffer holds a delimiter, or the input ends. */
  private fill(delimiter: string): void {
    const chunks = [this.buffer.slice(this.at)];
    for (let chunk = this.fetch(CHUNK); chunk !== ''; chunk = this.fetch(CHUNK)) {
      chunks.push(chunk);
      if (chunk.includes(delimiter)) break;
    }
    this.buffer = chunks.join('');
    this.at = 0;
  }

  private fetch(limit: number): string {
    if (this.ended) return '';
    this.beforeRead();
    const chunk = this.source.read(limit);
    if (typeof chunk === 'number') this.failure = chunk;
    this.ended = chunk === '' || typeof chunk === 'number';
    return typeof chunk === 'number' ? '' : chunk;
  }
}
