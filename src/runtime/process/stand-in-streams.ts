/** The standard input and output of a utility that runs in the shell's process. */

import { FileType, Seek } from '../os/constants.ts';
import { type Failure, type Stat, ungated } from '../os/sys.ts';
import { hasType, isSameFile } from '../utilities/files/status.ts';
import { type Attempt, MOST_BYTES, type PeekedInput } from '../utilities/stand-in.ts';
import { Capture, isPrivate, numberOf } from './descriptor-plan.ts';
import { inProgramProcess } from './external.ts';
import { writeAll } from './output.ts';
import type { ShellProcess } from './shell-process.ts';

/** How many milliseconds to wait for the stage before to end, which saves starting a program. */
const PATIENCE = 10;

function isNullDevice(stat: Stat | Failure): boolean {
  return hasType(stat, FileType.Character) && isSameFile(stat, ungated.stat('/dev/null'));
}

function peekFile(fd: number, stat: Stat): PeekedInput | null {
  const offset = ungated.lseek(fd, 0, Seek.Current);
  const size = stat.size - offset;
  if (size < 0 || size > MOST_BYTES) return null;
  const text = ungated.read(fd, size + 1);
  ungated.lseek(fd, offset, Seek.Start);
  return typeof text === 'string' && text.length === size ? { text, file: stat } : null;
}

export function peekInput(shell: ShellProcess): PeekedInput | null {
  const { inPlace } = shell;
  const target = shell.fds.plan.resolve(0);
  // Whoever shares the input can tell how much has been taken, and when.
  const isWatched =
    !isPrivate(target) && inPlace !== null && (inPlace.isConcurrent || !inPlace.allowsEffects);
  shell.input.release();
  const fd = numberOf(target);
  const stat = ungated.fstat(fd);
  if (typeof stat === 'number') return null;
  if (isNullDevice(stat)) return ungated.read(fd, 1) === '' ? { text: '', file: null } : null;
  if (isWatched) return null;
  if (hasType(stat, FileType.Regular)) return peekFile(fd, stat);
  const text = hasType(stat, FileType.Fifo)
    ? ungated.peekFinishedPipe(fd, isPrivate(target) ? PATIENCE : 0)
    : -1;
  return typeof text === 'string' ? { text, file: null } : null;
}

export function discardsErrors(shell: ShellProcess): boolean {
  return isNullDevice(ungated.fstat(numberOf(shell.fds.plan.resolve(2))));
}

export function takeInput(shell: ShellProcess, bytes: number): void {
  if (bytes > 0) ungated.read(numberOf(shell.fds.plan.resolve(0)), bytes);
}

/** A `plain` output cannot block, or raise a signal. Only the real program may meet an `odd` one. */
export type OutputKind = 'plain' | 'pipe' | 'odd';

export function outputKind(shell: ShellProcess, { filesRead }: Attempt): OutputKind {
  const target = shell.fds.plan.resolve(1);
  if (target instanceof Capture) return 'plain';
  if (isPrivate(target) && target.filled !== null) return 'pipe';
  const stat = ungated.fstat(numberOf(target));
  if (hasType(stat, FileType.Fifo) || hasType(stat, FileType.Socket)) return 'pipe';
  if (!hasType(stat, FileType.Regular)) return isNullDevice(stat) ? 'plain' : 'odd';
  return filesRead.some((file) => isSameFile(file, stat)) ? 'odd' : 'plain';
}

/**
 * Writes what the utility has said, and gives the status. With `isShielded` it does so in a
 * subshell, which forks if a write would block, and which alone dies if the reader has gone.
 */
export function deliver(shell: ShellProcess, attempt: Attempt, isShielded: boolean): number {
  if (isShielded) return inProgramProcess(shell, () => deliver(shell, attempt, false));
  const result = attempt.output === '' ? 0 : writeAll(shell, 1, attempt.output);
  if (result < 0) {
    shell.traps.dieIfKilled();
    attempt.failToWrite(result);
  }
  if (attempt.errors !== '') writeAll(shell, 2, attempt.errors);
  return attempt.status;
}
