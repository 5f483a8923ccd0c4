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
  private readonly lines = new Map<number, Line>();

  constructor(private readonly host: EditorHost) {}

  get newest(): number {
    return this.host.history.length;
  }

  begin(initial: string): Line {
    const start = this.upNext === null ? -1 : this.upNext - this.host.historyBase;
    this.upNext = null;
    this.lines.clear();
    this.lines.set(this.newest, new Line(initial));
    return this.visit(start < 0 ? this.newest : start);
  }

  visit(index: number): Line {
    this.index = Math.max(0, Math.min(index, this.newest));
    const line = this.lines.get(this.index) ?? new Line(this.textAt(this.index));
    this.lines.set(this.index, line);
    return line;
  }

  /** The nearest entry from `from` on, in the direction of `step`, that passes; or -1. */
  search(from: number, step: number, passes: (text: string) => boolean): number {
    const { history } = this.host;
    for (let index = from; index >= 0 && index <= history.length; index += step) {
      if (passes((this.lines.get(index) ?? history[index]).text)) return index;
    }
    return -1;
  }

  private textAt(index: number): string {
    return this.lines.get(index)?.text ?? this.host.history.at(index)?.text ?? '';
  }
}
