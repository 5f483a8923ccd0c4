import { countChars } from '../../text/utf8.ts';

interface Line {
  level: number;
  code: string;
  comment: string;
  /** Whole lines that follow as they are: the bodies of here-documents. */
  after: string;
}

/** The lines of output. */
export class Page {
  private readonly lines: Line[] = [];
  private line: Line = { level: 0, code: '', comment: '', after: '' };

  /** What nested lines are indented from. It starts as the indentation of the current line. */
  level = 0;

  constructor(private readonly indent: string) {}

  get hasCode(): boolean {
    return this.line.code !== '';
  }

  write(text: string): void {
    this.line.code += text;
  }

  /** Puts a comment at the end of the line, if there is room for one. */
  annotate(comment: string): boolean {
    if (!this.hasCode || this.line.comment !== '') return false;
    this.line.comment = comment;
    return true;
  }

  append(verbatim: string): void {
    this.line.after += verbatim;
  }

  startLine(level: number, afterBlank: boolean): void {
    if (this.hasCode) this.lines.push(this.line);
    if (afterBlank && this.lines.length > 0) {
      this.lines.push({ level: 0, code: '', comment: '', after: '' });
    }
    this.level = level;
    this.line = { level, code: '', comment: '', after: '' };
  }

  finish(): string {
    this.startLine(0, false);
    return this.paragraphs()
      .map((lines) => this.render(lines))
      .join('');
  }

  /** Runs of lines whose comments share a column. */
  private paragraphs(): Line[][] {
    const runs: Line[][] = [];
    for (const line of this.lines) {
      const run = runs.at(-1) ?? [];
      const last = run.at(-1);
      const continues = last?.comment && line.comment && last.after === '';
      if (continues && last.level === line.level && !line.code.includes('\n')) run.push(line);
      else runs.push([line]);
    }
    return runs;
  }

  private render(lines: Line[]): string {
    const widthOf = ({ code }: Line): number => countChars(code.slice(code.lastIndexOf('\n') + 1));
    const column = lines.reduce((widest, line) => Math.max(widest, widthOf(line)), 0) + 1;
    const rendered = lines.map((line) => {
      const comment = line.comment && ' '.repeat(column - widthOf(line)) + line.comment;
      return `${this.indent.repeat(line.level)}${line.code}${comment}\n${line.after}`;
    });
    return rendered.join('');
  }
}
