/** Ends a child together with everything that it started. */

import { Signal } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { readFile } from '../../process/files.ts';

interface Running {
  pid: number;
  parent: number;
  group: number;
}

/** A process has this long to tidy up after TERM, before it gets KILL. */
const GRACE_MICROSECONDS = 5e6;
const PAUSE_MILLISECONDS = 10;

function describe(pid: number): Running | null {
  const text = readFile(`/proc/${pid}/stat`);
  if (typeof text !== 'string') return null;
  // The program's name comes first, in parentheses, and may hold any character.
  const [state, parent, group] = text.slice(text.lastIndexOf(')') + 2).split(' ');
  return state === 'Z' ? null : { pid, parent: Number(parent), group: Number(group) };
}

/** Lists the roots, the members of the groups that they lead, and the descendants of both. */
function family(roots: number[]): number[] {
  const listing = sys.readdir('/proc');
  const names = typeof listing === 'number' ? [] : listing.names;
  const all = names.filter((name) => /^\d+$/.test(name)).flatMap((name) => describe(+name) ?? []);
  const members = new Set(roots);
  for (const member of members) {
    for (const { pid, parent, group } of all) {
      if (parent === member || group === member) members.add(pid);
    }
  }
  return [...members];
}

function signalEach(pids: number[], signal: Signal): void {
  for (const pid of pids) sys.kill(pid, signal);
}

/** The roots must be children that have not been waited for, so that their ids are still theirs. */
export function endProcessTrees(roots: number[]): void {
  if (roots.length === 0) return;
  // Stopped processes cannot start others between the listing and the signal.
  const stopped = new Set<number>();
  for (let fresh = roots; fresh.length > 0;) {
    signalEach(fresh, Signal.STOP);
    for (const pid of fresh) stopped.add(pid);
    fresh = family(roots).filter((pid) => !stopped.has(pid));
  }
  let left = [...stopped];
  signalEach(left, Signal.TERM);
  signalEach(left, Signal.CONT);
  const deadline = sys.monotonic() + GRACE_MICROSECONDS;
  while (left.length > 0 && sys.monotonic() < deadline) {
    sys.poll([], 0, PAUSE_MILLISECONDS);
    left = left.filter((pid) => describe(pid) !== null);
  }
  signalEach(family([...roots, ...left]), Signal.KILL);
}
