/** The errors of YSH expressions, which all have status 3. */

import type { Site } from '../../lang/text/source.ts';
import { Reach, ShellError } from './errors.ts';
import { typeName, type Value } from './value.ts';

export function exprError(message: string, site?: Site, hint?: string): ShellError {
  return new ShellError(message, { status: 3, site, hint, reach: Reach.Shell });
}

export function wrongType(
  subject: string,
  wanted: string,
  value: Value,
  site?: Site,
  hint?: string,
): ShellError {
  return exprError(`${subject} should be ${wanted}, got ${typeName(value)}`, site, hint);
}

/** The number of insertions, deletions, replacements and swaps between two names. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    const above = rows[i - 1];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = swapped ? rows[i - 2][j - 2] + 1 : Infinity;
      row.push(Math.min(above[j] + 1, row[j - 1] + 1, replace, swap));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** Scripts catch these errors in loops, so the search for a near name stays small. */
const MOST_CANDIDATES = 200;
const LONGEST_NAME = 40;

/** A hint that offers the candidate nearest to a misspelt name, if one is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length < 3 || name.length > LONGEST_NAME) return undefined;
  let best: string | undefined;
  let limit = name.length > 5 ? 3 : 2;
  let seen = 0;
  for (const candidate of candidates) {
    if (++seen > MOST_CANDIDATES) break;
    if (Math.abs(candidate.length - name.length) >= limit) continue;
    const gap = distance(name.toLowerCase(), candidate.toLowerCase());
    if (gap < limit) {
      best = candidate;
      limit = gap;
    }
  }
  return best === undefined ? undefined : `did you mean '${best}'?`;
}
