/** Reading and writing many lines with few system calls. */

import type { Shell } from '../../interpreter/shell.ts';

const BATCH_SIZE = 1 << 15;

/** Gathers small writes. Flush it before any command runs, and before waiting for input. */
export class Output {
  private held = '';

  constructor(private readonly send: (text: string) => void) {}

  write(text: string): void {
    this.held += text;
    if (this.held.length >= BATCH_SIZE) this.flush();
  }

  /** The input may keep us waiting, and the reader should not have to. */
  beforeReading(): void {
    this.flush();
  }

  flush(): void {
    const text = this.held;
    this.held = '';
    if (text !== '') this.send(text);
  }
}

export function standardOutput(shell: Shell): Output {
  return new Output((text) => shell.print(text));
}

/** The next piece of standard input, or '' at its end. */
export function readChunk(shell: Shell): string {
  if (shell.traps.pending[0] !== 0) shell.conclude(0);
  return shell.input.some(0, null, Infinity);
}

/** Gives a line of standard input without its newline, and reads no further. Null at the end. */
export function nextLine(shell: Shell): string | null {
  const line = shell.input.through(0, '\n');
  return line.charCodeAt(line.length - 1) === 10 ? line.slice(0, -1) : line || null;
}

export class LineReader {
  /** How many lines have been given. */
  count = 0;
  private at = 0;

  constructor(
    private readonly read: () => string,
    private text = '',
  ) {}

  /** The next line without its newline, or null at the end. */
  next(): string | null {
    const end = this.text.indexOf('\n', this.at);
    if (end < 0) return this.acrossChunks();
    const line = this.text.slice(this.at, end);
    this.at = end + 1;
    this.count++;
    return line;
  }

  /** The first byte of the next line, or '' at the end. */
  peek(): string {
    if (this.at === this.text.length) {
      this.text = this.read();
      this.at = 0;
    }
    return this.text.charAt(this.at);
  }

  /** Gives up what has been read but not yet given. */
  takeRest(): string {
    const rest = this.text.slice(this.at);
    this.text = '';
    this.at = 0;
    return rest;
  }

  /** Passes on all the input that is left, in pieces of any size. */
  copyRest(output: Output): void {
    for (let text = this.takeRest() || this.read(); text !== ''; text = this.read()) {
      output.write(text);
    }
  }

  private acrossChunks(): string | null {
    const pieces = [this.takeRest()];
    for (;;) {
      this.text = this.read();
      const end = this.text.indexOf('\n');
      this.at = end < 0 ? this.text.length : end + 1;
      pieces.push(end < 0 ? this.text : this.text.slice(0, end));
      if (end < 0 && this.text !== '') continue;
      const line = pieces.join('');
      if (end < 0 && line === '') return null;
      this.count++;
      return line;
    }
  }
}
