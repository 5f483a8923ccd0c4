/** Lengths and slices in characters. */

import { charLength, countChars, lowerCase, skipChars, upperCase } from '../../lang/text/utf8.ts';
import { Attr } from '../state/cell.ts';

/** Remembers a place in a long string, so that a loop over its characters takes linear time. */
class Cursor {
  text = '';
  length = 0;
  private index = 0;
  private offset = 0;

  reset(text: string): this {
    this.text = text;
    this.length = countChars(text);
    this.index = this.offset = 0;
    return this;
  }

  offsetOf(index: number): number {
    const { text } = this;
    if (index < this.index / 2) this.index = this.offset = 0;
    for (; this.index > index; this.index--) {
      let back = Math.min(4, this.offset);
      while (back > 1 && charLength(text, this.offset - back) !== back) back--;
      this.offset -= back;
    }
    this.offset = skipChars(text, this.offset, index - this.index);
    this.index = index;
    return this.offset;
  }
}

const shortText = 16;
const cursors = [new Cursor(), new Cursor(), new Cursor(), new Cursor()];
let oldest = 0;

function cursorIn(text: string): Cursor {
  for (let i = 0; i < cursors.length; i++) if (cursors[i].text === text) return cursors[i];
  oldest = (oldest + 1) % cursors.length;
  return cursors[oldest].reset(text);
}

export function lengthOf(text: string, utf8: boolean): number {
  if (!utf8) return text.length;
  return text.length <= shortText ? countChars(text) : cursorIn(text).length;
}

/** `start` and `end` lie within the text's length. */
export function sliceOf(text: string, start: number, end: number, utf8: boolean): string {
  if (!utf8) return text.slice(start, end);
  if (text.length > shortText) {
    const cursor = cursorIn(text);
    if (cursor.length === text.length) return text.slice(start, end);
    return text.slice(cursor.offsetOf(start), cursor.offsetOf(end));
  }
  const offset = skipChars(text, 0, start);
  return text.slice(offset, skipChars(text, offset, end - start));
}

export function firstCharLength(text: string, utf8: boolean): number {
  return utf8 && text !== '' ? charLength(text, 0) : 1;
}

/** As `declare -l`, `-u` or `-c` asks. */
export function changeCase(text: string, flags: number, utf8: boolean): string {
  if ((flags & Attr.Upper) !== 0) return upperCase(text, utf8);
  const head = (flags & Attr.Capitalize) === 0 ? 0 : firstCharLength(text, utf8);
  return upperCase(text.slice(0, head), utf8) + lowerCase(text.slice(head), utf8);
}
