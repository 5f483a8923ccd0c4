/** Which reads and writes an unforked subshell may do itself. For any other, it forks. */

import { Errno, Fcntl, FileType, Poll, Signal } from '../os/constants.ts';
import { ungated } from '../os/sys.ts';
import { Capture, isPrivate, numberOf, type Target } from './descriptor-plan.ts';
import type { PrivateFd } from './descriptors.ts';
import type { ShellProcess } from './shell-process.ts';
import type { Subshell } from './subshell.ts';

/** A pipe that is empty, or that `poll` calls writable, takes this much without blocking. */
const pipePage = 4096;

/** Most programs that feed a pipe end within this many milliseconds, which saves a fork. */
const patience = 4;

/** `type` is the FileType of the target. */
export function mayRead(subshell: Subshell, target: Target, type: number): boolean {
  if (isPrivate(target)) {
    target.neverBlocks ||= type === FileType.Fifo && hasNoWriter(subshell, target.fd);
    return target.neverBlocks;
  }
  // Whoever shares the input can tell how much has been taken, and when.
  if (typeof target !== 'number' || subshell.isConcurrent || !subshell.allowsEffects) return false;
  return type === FileType.Regular || (type === FileType.Fifo && hasNoWriter(subshell, target));
}

function hasNoWriter(subshell: Subshell, fd: number): boolean {
  return ungated.poll([fd], 0, subshell.isConcurrent ? 0 : patience) === 0;
}

/** Small writes may leave up to half of each page of a pipe unused. */
function takeRoom(pipe: PrivateFd, filled: number): boolean {
  pipe.filled = filled;
  return filled <= pipePage || filled <= ungated.fcntl(pipe.fd, Fcntl.GetPipeSize, 0) / 2;
}

function mayWrite(
  shell: ShellProcess,
  subshell: Subshell,
  target: Target,
  length: number,
): boolean {
  if (isPrivate(target)) return target.filled === null || takeRoom(target, target.filled + length);
  if (typeof target !== 'number' || subshell.isConcurrent || !subshell.allowsEffects) return false;
  // The reader may go at any moment, and that must not end the shell.
  shell.traps.catchFatal(Signal.PIPE);
  return length <= pipePage && ungated.poll([target], Poll.Out, 0) === 0;
}

/** Gives the count of bytes written. If that is not all, this is now a child, to write the rest. */
export function writeUnforked(
  shell: ShellProcess,
  subshell: Subshell,
  fd: number,
  text: string,
): number {
  const target = shell.fds.plan.resolve(fd);
  if (target instanceof Capture) {
    target.text += text;
    return text.length;
  }
  const isAllowed = mayWrite(shell, subshell, target, text.length);
  const written = isAllowed ? ungated.write(numberOf(target), text, 0) : 0;
  if (written === text.length) return written;
  // The child meets the failure again, and so gets the signal for itself.
  if (written === -Errno.EPIPE) shell.traps.pending[Signal.PIPE] = 0;
  subshell.separate();
  return Math.max(written, 0);
}
