/** Walks that change files. They go by descriptors, so a symlink that appears meanwhile cannot lead them out of the tree. */

import { WORKING_DIRECTORY } from '../../os/constants.ts';
import { type Failure, type FileStatus, sys } from '../../os/sys.ts';
import type { Io } from '../io.ts';
import { joinPath } from '../paths.ts';
import { quote } from '../quoting.ts';
import { isSameFile } from './status.ts';

export interface Entry {
  /** The descriptor that `name` is relative to. */
  readonly directory: number;
  readonly name: string;
  /** For messages. */
  readonly path: string;
  /** Whether a symlink of this name is followed. */
  readonly follow: boolean;
}

export function operandEntry(path: string, follow: boolean): Entry {
  return { directory: WORKING_DIRECTORY, name: path, path, follow };
}

export function statusOfEntry({ directory, name, follow }: Entry): FileStatus | Failure {
  return sys.statusAt(directory, name, follow);
}

/** Gives 0, or the negated errno if the directory cannot be read. */
export function eachChild(parent: Entry, visit: (child: Entry) => void): number {
  const directory = sys.openDirectoryAt(parent.directory, parent.name, parent.follow);
  if (directory < 0) return directory;
  try {
    const names = sys.namesIn(directory);
    if (typeof names === 'number') return names;
    for (const name of names)
      visit({ directory, name, path: joinPath(parent.path, name), follow: false });
    return 0;
  } finally {
    sys.close(directory);
  }
}

/** Reports it, and gives true, if the directory is the root under any name. */
export function refusesRoot(io: Io, { path }: Entry, status: FileStatus): boolean {
  if (!isSameFile(status, sys.stat('/'))) return false;
  io.error(
    `it is dangerous to operate recursively on ${quote(path)}${path === '/' ? '' : " (same as '/')"}`,
  );
  return true;
}
