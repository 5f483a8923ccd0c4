/** Byte offsets into a Source; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** A piece of program text, and where it came from. */
export class Source {
  private lineStarts: number[] = [0];
  private scanned = 0;
  /** Where aliases were expanded, oldest first, and the name that stood there. */
  private readonly replaced: (Span & { was: string })[] = [];

  constructor(
    readonly name: string,
    /** Grows while a command is read line by line. */
    public text: string,
    readonly firstLine: number = 1,
  ) {}

  slice(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  replace(span: Span, text: string): void {
    const { start, end } = span;
    this.replaced.push({ start, end: start + text.length, was: this.slice(span) });
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
  }

  /** Like `slice`, with the replacements that lie inside the span undone. */
  asWritten(span: Span): string {
    let text = this.slice(span);
    for (const { start, end, was } of this.replaced.toReversed()) {
      const [from, to] = [start - span.start, end - span.start];
      if (from >= 0 && to <= text.length) text = text.slice(0, from) + was + text.slice(to);
    }
    return text;
  }

  lineAt(offset: number): number {
    return this.firstLine + this.lineIndex(offset);
  }

  /** The line that holds `offset`, without its newline. */
  lineSpan(offset: number): Span {
    const start = this.lineStarts[this.lineIndex(offset)];
    const newline = this.text.indexOf('\n', start);
    return { start, end: newline < 0 ? this.text.length : newline };
  }

  private lineIndex(offset: number): number {
    const starts = this.lineStarts;
    while (this.scanned <= offset) {
      const newline = this.text.indexOf('\n', this.scanned);
      if (newline < 0) break;
      starts.push((this.scanned = newline + 1));
    }
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

/** A place in a program. */
export interface Site {
  readonly source: Source;
  readonly span: Span;
}
