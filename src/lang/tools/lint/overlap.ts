/** Whether two words could ever be equal, whatever their variables hold. */

import type { Word } from '../../syntax/words.ts';
import { textWithHoles } from './shapes.ts';

/** It compares the constant text at each end, up to the nearest expansion or wildcard. */
export function mayMatch(first: Word, second: Word): boolean {
  const patterns = [first, second].map((word) => textWithHoles(word, '*'));
  const [a, b] = patterns.map((text) => text.replace(/([*?[(~]|[+@!]\()[^]*/, ''));
  const [y, z] = patterns.map((text) => text.replace(/[^]*[*?\])~}]/, ''));
  return (a.startsWith(b) || b.startsWith(a)) && (y.endsWith(z) || z.endsWith(y));
}
