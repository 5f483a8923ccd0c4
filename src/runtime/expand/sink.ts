import type { ShellState } from '../state/shell-state.ts';

/** Receives the pieces of a word as they are expanded, each with how it was quoted. */
export interface Sink {
  /** Stands for itself. */
  quoted(text: string): void;
  /** Unquoted program text: it may be a pattern, but is not split. */
  literal(text: string): void;
  /** The result of an unquoted expansion: it is split, and may be a pattern. */
  expanded(text: string): void;
  /** The items of `$@` or `${a[@]}`, or with `star`, of an unquoted `$*`. */
  list(items: readonly string[], quoted: boolean, star: boolean): void;
  openQuote(): void;
  closeQuote(): void;
}

/** Makes `text` stand for itself, where it follows `before`. */
export type Escape = (text: string, before: string) => string;

/** Builds one string, in which what was quoted is escaped: a pattern, a regex or a replacement. */
export class TextSink implements Sink {
  text = '';

  constructor(
    private readonly shell: ShellState,
    private readonly escape: Escape,
  ) {}

  quoted(text: string): void {
    this.text += this.escape(text, this.text);
  }

  literal(text: string): void {
    this.text += text;
  }

  expanded(text: string): void {
    this.text += text;
  }

  list(items: readonly string[], quoted: boolean, star: boolean): void {
    const joined = items.join(star ? this.shell.splitter().joiner : ' ');
    this.text += quoted ? this.escape(joined, this.text) : joined;
  }

  openQuote(): void {}

  closeQuote(): void {}
}
