/** Puts right a match whose pattern has `\K` or `\g`, which the engine lacks. */

import { raise } from '../values/value.ts';
import type { Translation } from './regex-syntax.ts';

/** The match must have been made with the engine's flag `d`. */
export function applyExtras(match: RegExpExecArray, { groups, extras }: Translation): void {
  const places: ([start: number, end: number] | undefined)[] = match.indices ?? [];
  const end = match.index + match[0].length;
  for (const { role, number } of extras) {
    const place = places[number];
    if (place === undefined) continue;
    if (role === 'too deep') raise('Regex failure: the recursion is too deep');
    if (role === 'keep') {
      match.index = Math.min(end, Math.max(match.index, place[0]));
      match[0] = match.input.slice(match.index, end);
    } else if (place[1] > (places[groups[role].number]?.[1] ?? -1)) {
      // A group keeps what it matched last.
      places[groups[role].number] = place;
      match[groups[role].number] = match[number];
    }
  }
}
