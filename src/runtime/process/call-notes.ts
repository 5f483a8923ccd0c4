/** The text of an error, with the calls that led to it. */

import { formatSite } from '../../lang/text/diagnostic.ts';
import type { Site } from '../../lang/text/source.ts';
import { type CallFrame, listFrames } from '../state/call-stack.ts';
import type { CallNote } from '../value/errors.ts';

const mostCalls = 12;

function isInLibrary(site: Site | null): boolean {
  return site !== null && /^\/\/\/[oy]sh\//.test(site.source.name);
}

/** Gives the calls in progress, innermost first. */
export function runningCalls(frame: CallFrame | null): CallNote[] {
  return listFrames(frame)
    .filter(({ kind }) => kind !== 'block')
    .slice(0, mostCalls);
}

/** A fault within the embedded library is shown where the user's code called it. */
export function blame(site: Site | null, calls: readonly CallNote[]): [Site | null, CallNote[]] {
  const own = calls.filter((call) => !isInLibrary(call.site));
  return isInLibrary(site) && own.length > 0 ? [own[0].site, own.slice(1)] : [site, own];
}

export function formatCalls(calls: readonly CallNote[]): string {
  const line = ({ name, site }: CallNote): string =>
    `  in ${name}${site === null ? '' : `, called at ${formatSite(site)}`}\n`;
  // A recursion says the same over and over.
  return calls
    .map(line)
    .filter((text, i, all) => text !== all[i - 1])
    .join('');
}
