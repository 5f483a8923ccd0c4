import { charLength, codePointAt } from './utf8.ts';
import defer * as table from './width-table.ts';

/** `bounds` holds sorted pairs of first and last. */
function within(bounds: number[], point: number): boolean {
  let low = 0;
  for (let high = bounds.length / 2; low < high;) {
    const middle = (low + high) >> 1;
    if (point > bounds[2 * middle + 1]) low = middle + 1;
    else high = middle;
  }
  return 2 * low < bounds.length && point >= bounds[2 * low];
}

/** The number of terminal columns that a character fills; none for a control character. */
export function charWidth(codePoint: number): number {
  if (codePoint < 0x20 || (codePoint >= 0x7f && codePoint < 0xa0)) return 0;
  if (codePoint < 0x300) return 1;
  if (within(table.zeroWidth, codePoint)) return 0;
  return within(table.doubleWidth, codePoint) ? 2 : 1;
}

/** An invalid byte fills one column. */
export function displayWidth(bytes: string): number {
  let width = 0;
  for (let at = 0; at < bytes.length;) {
    const length = charLength(bytes, at);
    const point = codePointAt(bytes, at);
    width += length === 1 && point > 0x7f ? 1 : charWidth(point);
    at += length;
  }
  return width;
}
