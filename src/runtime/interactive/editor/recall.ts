import type { EditorHost } from './host.ts';
import { Line } from './line.ts';

/** Where the editor is in history. Edits to old entries last until a line is accepted. */
export class Recall {
  /** The number of entries stands for the new line. */
  index = 0;
  /** The number of the entry that the next line starts with. */
  upNext: number | null = null;
  /** What the searches by prefix and by Ctrl-R last looked for. */
  prefix = '';
  query = '';
  /** How far back `yank-last-arg` has gone, and the length of what it inserted. */
  yanked = { back: 0, length: 0 };
  private lines = new Map<number, Line>();

  constructor(private readonly host: EditorHost) {}

  get newest(): number {
    return this.host.history.length;
  }

  begin(initial: string): Line {
    const { newest } = this;
    const start = this.upNext === null ? -1 : this.upNext - this.host.historyBase;
    this.upNext = null;
    this.lines = new Map();
    this.lines.set(newest, new Line(initial));
    return this.visit(start < 0 ? newest : start);
  }

  visit(index: number): Line {
    this.index = Math.max(0, Math.min(index, this.newest));
    const line = this.lines.get(this.index) ?? new Line(this.host.history.textAt(this.index));
    this.lines.set(this.index, line);
    return line;
  }

  /**
   * The nearest entry from `from` on, in the direction of `step`, that contains `part` and passes;
   * or -1.
   */
  search(from: number, step: number, part: string, passes: (text: string) => boolean): number {
    const { history } = this.host;
    if (from < 0 || from > history.length) return -1;
    let found = Math.min(from - step, history.length);
    do found = history.findContaining(part, found + step, step);
    while (found >= 0 && (this.lines.has(found) || !passes(history.textAt(found))));
    // The lines that have been visited count as they have been edited.
    for (const [index, { text }] of this.lines) {
      const isNearer = (index - from) * step >= 0 && (found < 0 || (found - index) * step > 0);
      if (isNearer && text.includes(part) && passes(text)) found = index;
    }
    return found;
  }
}
