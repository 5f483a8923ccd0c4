/** The kinds of word that editing commands move over. */

import type { Span } from '../../../lang/text/source.ts';

export const plainWord = /[A-Za-z\d\x80-\xff]+/g;
export const blankWord = /[^ \t\n]+/g;
export const pathWord = /[^ \t\n/]+/g;
export const viWord = /[\w\x80-\xff]+|[^\w\x80-\xff \t\n]+/g;
export const shellWord = /(?:\\[^]?|'[^']*'?|"(?:\\[^]|[^"])*"?|[^ \t\n|&;()<>])+/g;

export function wordsIn(text: string, kind: RegExp): Span[] {
  return [...text.matchAll(kind)].map((word) => ({
    start: word.index,
    end: word.index + word[0].length,
  }));
}

/** The end of the `count`th word ahead, or for a negative count, the start of one behind. */
export function overWords(text: string, from: number, kind: RegExp, count: number): number {
  const words = wordsIn(text, kind);
  if (count === 0) return from;
  if (count < 0) return words.filter((word) => word.start < from).at(count)?.start ?? 0;
  return words.filter((word) => word.end > from).at(count - 1)?.end ?? text.length;
}
