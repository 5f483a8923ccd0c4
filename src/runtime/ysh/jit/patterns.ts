/** The shell's patterns. Most are one piece of text with a star at either end, and need no matcher. */

import type { Word, WordPart } from '../../../lang/syntax/words.ts';
import { isAscii } from '../../../lang/text/primitives.ts';
import { positionOf } from '../../../lang/text/search.ts';
import { strippers } from '../../jit/support.ts';
import type { Emitter } from './emitter.ts';

function isFixedPart(part: WordPart): boolean {
  if (part.kind === 'double-quoted') return part.tag === null && part.parts.every(isFixedPart);
  return 'text' in part && !(part.kind === 'literal' && part.text.includes('~'));
}

/** Whether the word expands nothing, and so needs no frame. */
export function isFixed({ parts }: Pick<Word, 'parts'>): boolean {
  return parts.every(isFixedPart);
}

/** Gives the ASCII texts before, between and after the word's stars, or null if it has more to it. */
function textsAroundStars(word: Word): string[] | null {
  if (!isFixed(word)) return null;
  const texts = [''];
  for (const part of word.parts) {
    const pieces = part.kind === 'double-quoted' ? part.parts : [part];
    const text = pieces.map((piece) => ('text' in piece ? piece.text : '')).join('');
    if (part.kind === 'literal' && /[?[(\\]/.test(text)) return null;
    const [first, ...others] = part.kind === 'literal' ? text.split('*') : [text];
    texts[texts.length - 1] += first;
    texts.push(...others);
  }
  return texts.every(isAscii) ? texts : null;
}

/** Null unless the word is like `a`, `a*b` or `*a*`. The subject is an atom that holds a string. */
export function wordTest(emit: Emitter, word: Word, subject: string): string | null {
  const texts = textsAroundStars(word);
  if (texts === null) return null;
  const [start, end] = [texts[0], texts[texts.length - 1]];
  if (texts.length === 1) return `${subject} === ${emit.constant(start)}`;
  if (texts.length === 3 && start + end === '')
    return `${emit.call(positionOf, subject, emit.constant(texts[1]))} >= 0`;
  if (texts.length > 2) return null;
  const tests = [`${subject}.length >= ${start.length + end.length}`];
  if (start !== '') tests.push(`${subject}.startsWith(${emit.constant(start)})`);
  if (end !== '') tests.push(`${subject}.endsWith(${emit.constant(end)})`);
  return `(${tests.join(' && ')})`;
}

/** The same for `${subject#word}` and its like. */
export function stripped(emit: Emitter, op: string, word: Word, subject: string): string | null {
  const texts = textsAroundStars(word);
  const strip = texts && strippers.get(op + texts.map((text) => text && 'x').join('*'));
  return strip ? emit.call(strip, subject, emit.constant(texts.join(''))) : null;
}
