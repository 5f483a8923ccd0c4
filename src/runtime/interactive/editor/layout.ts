/** Turns a prompt and its line into cells with places on the screen. */

import type { Span } from '../../../lang/text/source.ts';
import { charLength, codePointAt } from '../../../lang/text/utf8.ts';
import { charWidth } from '../../../lang/text/width.ts';
import { caretNotation } from './keys.ts';

export interface Place {
  row: number;
  column: number;
}

/** A style is the parameters of an SGR sequence, such as `1;31`. */
export interface Styled extends Span {
  style: string;
}

export interface Cell extends Place {
  text: string;
  style: string;
  /** A prompt's colours are not known, so it can only be drawn from its start. */
  withinPrompt: boolean;
}

const [ESC, BELL, HIDE, SHOW] = ['\\x1b', '\\x07', '\\x01', '\\x02'];
/** What `\[` and `\]` enclose, and control sequences that the prompt forgot to enclose. */
const invisible = new RegExp(
  `(${HIDE}[^${SHOW}]*${SHOW}?|${ESC}\\[[ -?]*[@-~]|${ESC}\\].*?(?:${BELL}|${ESC}\\\\))`,
);

export function withoutMarkers(prompt: string): string {
  const hasMarkers = prompt.includes('\x01') || prompt.includes('\x02');
  return hasMarkers ? prompt.replaceAll('\x01', '').replaceAll('\x02', '') : prompt;
}

export class Layout implements Place {
  /** A finished cell never changes, since copies of the layout share it. */
  cells: Cell[] = [];
  row = 0;
  column = 0;

  constructor(readonly columns: number) {}

  get place(): Place {
    return { row: this.row, column: this.column };
  }

  copy(): Layout {
    const copy = new Layout(this.columns);
    copy.cells = this.cells.slice();
    copy.row = this.row;
    copy.column = this.column;
    return copy;
  }

  addPrompt(prompt: string): void {
    const first = this.cells.length;
    prompt.split(invisible).forEach((piece, i) => {
      if (i % 2 === 1) return this.put(withoutMarkers(piece), 0, '');
      for (let at = 0; at < piece.length;) {
        const raw = piece[at] < ' ' && !'\n\t'.includes(piece[at]);
        if (raw) this.put(piece[at++], 0, '');
        else at += this.addChar(piece, at, '');
        if (piece[at - 1] === '\r') this.column = 0;
      }
    });
    for (const cell of this.cells.slice(first + 1)) cell.withinPrompt = true;
  }

  /** Gives the place of the offset `point`. Later spans are drawn over earlier ones. */
  addText(text: string, spans: readonly Styled[], point: number, continuation: string): Place {
    const styles: string[] = [];
    for (let at = 0; at < text.length; at++) styles.push('');
    for (const { start, end, style } of spans)
      for (let at = start; at < end && at < text.length; at++) styles[at] = style;
    let cursor: Place | null = null;
    for (let at = 0; at < text.length;) {
      if (at >= point) cursor ??= this.place;
      at += this.addChar(text, at, styles[at]);
      if (text[at - 1] === '\n') this.addPrompt(continuation);
    }
    return cursor ?? this.place;
  }

  /** Gives the character's length in bytes. */
  private addChar(text: string, at: number, style: string): number {
    const code = text.charCodeAt(at);
    if (code < 0x20 || code >= 0x7f) return this.addOtherChar(text, at, style);
    this.put(text[at], 1, style);
    return 1;
  }

  /** Control characters and bad bytes are spelled out, so that text cannot drive the terminal. */
  private addOtherChar(text: string, at: number, style: string): number {
    const length = charLength(text, at);
    const point = codePointAt(text, at);
    const spell = (spelling: string): void => {
      for (const char of spelling) this.put(char, 1, style);
    };
    if (text[at] === '\n') {
      this.put('\x1b[K\r\n', 0, '');
      this.row++;
      this.column = 0;
    } else if (text[at] === '\t') spell(' '.repeat(8 - (this.column % 8)));
    else if (point < 0x20 || point === 0x7f) spell(caretNotation(text[at]));
    else if (point > 0x7f && (length === 1 || point < 0xa0)) spell(`\\${point.toString(8)}`);
    else this.put(text.slice(at, at + length), charWidth(point), style);
    return length;
  }

  private put(text: string, width: number, style: string): void {
    const last = this.cells.length - 1;
    if (width === 0 && text[0] > '\x7f' && last >= 0) {
      this.cells[last] = { ...this.cells[last], text: this.cells[last].text + text };
      return;
    }
    if (this.column > 0 && this.column + width > this.columns) this.put(' ', 1, '');
    this.cells.push({ text, style, row: this.row, column: this.column, withinPrompt: false });
    this.column += width;
    if (this.column < this.columns) return;
    this.row++;
    this.column = 0;
  }
}
