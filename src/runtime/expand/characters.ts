/** Lengths and slices in characters. */

import { pieceOf } from '../../lang/text/piece.ts';
import { charLength, countChars, lowerCase, skipChars, upperCase } from '../../lang/text/utf8.ts';
import { Attr } from '../state/cell.ts';
import type { Locale } from '../state/locale.ts';

const shortText = 64;

export function lengthOf(text: string, { utf8, cursors }: Locale): number {
  if (!utf8) return text.length;
  return text.length <= shortText ? countChars(text) : cursors.in(text).length;
}

/** `start` and `end` lie within the text's length. */
export function sliceOf(
  text: string,
  start: number,
  end: number,
  { utf8, cursors }: Locale,
): string {
  if (!utf8) return pieceOf(text, start, end);
  if (text.length > shortText) {
    const cursor = cursors.in(text);
    if (cursor.length === text.length) return pieceOf(text, start, end);
    return pieceOf(text, cursor.offsetOf(start), cursor.offsetOf(end));
  }
  const offset = skipChars(text, 0, start);
  return text.slice(offset, skipChars(text, offset, end - start));
}

export function firstCharLength(text: string, utf8: boolean): number {
  return utf8 && text !== '' ? charLength(text, 0) : 1;
}

/** Changes the case as `declare -l`, `-u` or `-c` asks. */
export function changeCase(text: string, flags: number, utf8: boolean): string {
  if ((flags & Attr.Upper) !== 0) return upperCase(text, utf8);
  const head = (flags & Attr.Capitalize) === 0 ? 0 : firstCharLength(text, utf8);
  return upperCase(text.slice(0, head), utf8) + lowerCase(text.slice(head), utf8);
}
