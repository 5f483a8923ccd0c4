/** Whether two words could ever be equal, whatever their variables hold. */

import type { Word } from '../../syntax/words.ts';
import { flatParts } from '../analysis/invocation.ts';

/** The word as a pattern, with a `*` for each expansion. */
function patternOf(word: Word): string {
  return flatParts(word)
    .map((part) => ('text' in part ? part.text : '*'))
    .join('');
}

/** It compares the constant text at each end, up to the nearest expansion or wildcard. */
export function mayMatch(first: Word, second: Word): boolean {
  const patterns = [first, second].map(patternOf);
  const [a, b] = patterns.map((text) => text.replace(/([*?[(~]|[+@!]\()[^]*/, ''));
  const [y, z] = patterns.map((text) => text.replace(/[^]*[*?\])~}]/, ''));
  return (a.startsWith(b) || b.startsWith(a)) && (y.endsWith(z) || z.endsWith(y));
}
