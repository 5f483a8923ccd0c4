import { charLength, charStart, codePointAt } from '../../../lang/text/utf8.ts';
import { charWidth } from '../../../lang/text/width.ts';

/** The text being edited, which may hold several lines, with its cursor and its undo list. */
export class Line {
  point: number;
  mark = 0;
  private readonly versions: { text: string; point: number }[] = [];

  constructor(public text = '') {
    this.point = text.length;
  }

  get atEnd(): boolean {
    return this.point === this.text.length;
  }

  /** Of the physical line that the cursor is on. */
  get start(): number {
    return this.point === 0 ? 0 : this.text.lastIndexOf('\n', this.point - 1) + 1;
  }

  get end(): number {
    const newline = this.text.indexOf('\n', this.point);
    return newline < 0 ? this.text.length : newline;
  }

  /** Leaves the cursor after the new text. */
  replace(start: number, end: number, text: string): void {
    this.text = this.text.slice(0, start) + text + this.text.slice(end);
    this.point = start + text.length;
    this.mark = Math.min(this.mark, this.text.length);
  }

  insert(text: string): void {
    this.replace(this.point, this.point, text);
  }

  set(text: string, point = text.length): void {
    this.replace(0, this.text.length, text);
    this.point = Math.min(point, text.length);
  }

  /** The offset `count` characters on, or back. Combining marks go with their base. */
  step(count: number, from = this.point): number {
    const { text } = this;
    const combines = (at: number): boolean =>
      text[at] > '\xc0' && charWidth(codePointAt(text, at)) === 0;
    let at = from;
    for (let left = count; left > 0 && at < text.length; left--) {
      do at += charLength(text, at);
      while (combines(at));
    }
    for (let left = -count; left > 0 && at > 0; left--) {
      do at = charStart(text, at);
      while (at > 0 && combines(at));
    }
    return at;
  }

  remember(text: string, point: number): void {
    this.versions.push({ text, point });
  }

  undo(): boolean {
    const version = this.versions.pop();
    if (version) this.set(version.text, version.point);
    return version !== undefined;
  }
}
