/** Where sed's lines come from, and where they go. */

import type { Input } from '../input.ts';
import { fatal, type Io, reason } from '../io.ts';
import type { Output } from '../text/output-file.ts';

/** Writes lines. One that came without its ending gets it only if more follows. */
export class LineWriter {
  private owesEnding = false;

  constructor(
    readonly output: Output,
    private readonly ending: string,
  ) {}

  line(text: string, isTerminated: boolean): void {
    this.text(isTerminated ? text + this.ending : text);
    this.owesEnding = !isTerminated;
  }

  text(text: string): void {
    this.output.print(this.owesEnding ? this.ending + text : text);
    this.owesEnding = false;
  }
}

/** The lines of several files, as one stream. */
export class LineReader {
  number = 0;
  isTerminated = true;
  /** The file of the line last read. */
  path = '-';
  private input: Input | null = null;
  private opened = 0;

  constructor(
    private readonly io: Io,
    private readonly paths: readonly string[],
    private readonly ending: string,
  ) {}

  next(): string | null {
    if (this.isAtEnd() || this.input === null) return null;
    const line = this.input.line(this.ending);
    this.checkFailure(this.input);
    this.number++;
    this.isTerminated = this.input.terminated;
    this.path = this.paths[this.opened - 1];
    return line;
  }

  isAtEnd(): boolean {
    while (this.input === null || this.input.isAtEnd()) {
      this.close();
      if (this.opened === this.paths.length) return true;
      const path = this.paths[this.opened++];
      const input = this.io.open(path);
      if (typeof input !== 'number') this.input = input;
      else {
        this.io.error(`can't read ${path}`, input);
        this.io.status = 2;
      }
    }
    return false;
  }

  close(): void {
    const { input } = this;
    this.input = null;
    input?.close();
    if (input) this.checkFailure(input);
  }

  private checkFailure({ failure }: Input): void {
    if (failure < 0) fatal(`read error on ${this.paths[this.opened - 1]}: ${reason(failure)}`, 4);
  }
}
