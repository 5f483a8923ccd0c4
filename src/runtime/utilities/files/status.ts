/** Questions about what `stat` gave, which may be a failure. */

import { FileType, WORKING_DIRECTORY } from '../../os/constants.ts';
import { type Failure, type FileStatus, type Stat, sys } from '../../os/sys.ts';

/** `follow` says whether to look through a final symlink. */
export function statusOf(path: string, follow: boolean): FileStatus | Failure {
  return sys.statusAt(WORKING_DIRECTORY, path, follow);
}

export function hasType(stat: Stat | Failure, type: FileType): boolean {
  return typeof stat !== 'number' && (stat.mode & FileType.Mask) === type;
}

export function isDirectory(stat: Stat | Failure): boolean {
  return hasType(stat, FileType.Directory);
}

export function isSymlink(stat: Stat | Failure): boolean {
  return hasType(stat, FileType.Symlink);
}

export function isSameFile(a: Stat | Failure, b: Stat | Failure): boolean {
  return (
    typeof a !== 'number' && typeof b !== 'number' && a.inode === b.inode && a.device === b.device
  );
}

/** Positive if `a` was modified after `b`. */
export function compareModified(a: Stat, b: Stat): number {
  return a.mtime - b.mtime || a.mtimeNanos - b.mtimeNanos;
}

const typeLetters = new Map([
  [FileType.Fifo, 'p'],
  [FileType.Character, 'c'],
  [FileType.Directory, 'd'],
  [FileType.Block, 'b'],
  [FileType.Symlink, 'l'],
  [FileType.Socket, 's'],
]);

/** As `find -type` has it: `f` for a regular file. */
export function typeLetter({ mode }: Stat): string {
  return typeLetters.get(mode & FileType.Mask) ?? 'f';
}
