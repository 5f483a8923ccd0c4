/** What the anchors of a regular expression look at. */

import { isWord } from './bracket.ts';
import { pointAt, startBefore } from './char-set.ts';
import type { Anchor, EreOptions } from './ere-syntax.ts';

/** All that an anchor can tell about one side of an offset. */
export enum Side {
  Other,
  Word,
  Newline,
  Edge,
}

export function sideOf(point: number): Side {
  if (point === 0x0a) return Side.Newline;
  return isWord(point) ? Side.Word : Side.Other;
}

export function sideBefore(text: string, at: number, utf8: boolean): Side {
  return at === 0 ? Side.Edge : sideOf(pointAt(text, startBefore(text, at, utf8), utf8));
}

export function anchorHolds(
  anchor: Anchor,
  text: string,
  at: number,
  { utf8, newline = false }: EreOptions,
): boolean {
  if (anchor === '^') return at === 0 || (newline && text[at - 1] === '\n');
  if (anchor === '$') return at === text.length || (newline && text[at] === '\n');
  if (anchor === '`' || anchor === "'") return at === (anchor === '`' ? 0 : text.length);
  const before = sideBefore(text, at, utf8) === Side.Word;
  const after = at < text.length && isWord(pointAt(text, at, utf8));
  if (anchor === 'left' || anchor === 'right') return !(anchor === 'left' ? before : after);
  if (before === after) return anchor === 'B';
  return anchor === 'b' || anchor === (after ? '<' : '>');
}
