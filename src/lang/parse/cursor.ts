import type { Source } from '../text/source.ts';
import { Char, type Class } from './chars.ts';

/** Supplies the next line, or null at the end. */
export type LineFeed = () => string | null;

/**
 * A position in text that may arrive line by line. It reads through a window, which holds at least
 * the rest of the current line: indexing the growing text itself would copy it for every line.
 */
export class Cursor {
  pos = 0;
  protected window = '';
  /** The offset of the window in the source. */
  protected base = 0;
  private readonly behind: string[] = [];

  constructor(
    readonly source: Source,
    readonly classes: Uint16Array,
    window: string,
    base: number,
    private feed: LineFeed | null,
  ) {
    this.window = window;
    this.base = base;
    this.pos = base;
  }

  /** The current byte. Only this, at the end of a line, asks for more input. */
  peek(): Char {
    const at = this.pos - this.base;
    if (at < this.window.length) return this.window.charCodeAt(at);
    return this.readLine() ? this.peek() : Char.End;
  }

  /** A byte further along the current line. */
  ahead(distance: number): Char {
    const at = this.pos - this.base + distance;
    return at < this.window.length ? this.window.charCodeAt(at) : Char.End;
  }

  /** Like `peek`, after passing any line continuations. */
  peekJoined(): Char {
    let code = this.peek();
    while (code === Char.Backslash && this.ahead(1) === Char.Newline) {
      this.pos += 2;
      code = this.peek();
    }
    return code;
  }

  /** Gives the byte after the current one, past any line continuations. It consumes nothing. */
  following(): Char {
    const next = this.ahead(1);
    if (next !== Char.Backslash) return next;
    const start = this.pos++;
    const code = this.peekJoined();
    this.moveTo(start);
    return code;
  }

  /** Consumes `code` if it is next. */
  accept(code: Char): boolean {
    if (this.peekJoined() !== code) return false;
    this.pos++;
    return true;
  }

  /** Advances to the first byte of a class in `stops`, and returns it. */
  skipUntil(stops: Class): Char {
    const { classes } = this;
    do {
      const { window, base } = this;
      for (let at = this.pos - base; at < window.length; at++) {
        const code = window.charCodeAt(at);
        if ((classes[code] & stops) !== 0) {
          this.pos = base + at;
          return code;
        }
      }
      this.pos = base + window.length;
    } while (this.readLine());
    return Char.End;
  }

  /** Advances to `text`, which holds no newline but at its end, or else to the end of input. */
  skipTo(text: string): boolean {
    do {
      const at = this.window.indexOf(text, this.pos - this.base);
      this.pos = this.base + (at < 0 ? this.window.length : at);
      if (at >= 0) return true;
    } while (this.readLine());
    return false;
  }

  sees(text: string): boolean {
    return this.window.startsWith(text, this.pos - this.base);
  }

  /** What a sticky pattern matches here, within the line. It consumes nothing. */
  match(pattern: RegExp): string | null {
    const at = this.pos - this.base;
    pattern.lastIndex = at;
    return pattern.test(this.window) ? this.window.slice(at, pattern.lastIndex) : null;
  }

  /** The text from `start` to here. */
  since(start: number): string {
    if (start < this.base) this.widen(start);
    return this.window.slice(start - this.base, this.pos - this.base);
  }

  moveTo(pos: number): void {
    if (pos < this.base) this.widen(pos);
    this.pos = pos;
  }

  /** Replaces the text from here to `end`, in the source as well. */
  protected splice(end: number, text: string): void {
    const rest = text + this.window.slice(end - this.base);
    this.window = this.window.slice(0, this.pos - this.base) + rest;
    this.source.replace({ start: this.pos, end }, text);
  }

  private widen(start: number): void {
    while (this.base > start && this.behind.length > 0) {
      const earlier = this.behind.pop() ?? '';
      this.window = earlier + this.window;
      this.base -= earlier.length;
    }
  }

  private readLine(): boolean {
    const line = this.feed?.() ?? null;
    if (line === null) {
      this.feed = null;
      return false;
    }
    this.behind.push(this.window);
    this.base += this.window.length;
    this.window = line;
    this.source.text += line;
    return true;
  }
}
