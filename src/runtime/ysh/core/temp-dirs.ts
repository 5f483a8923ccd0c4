/** Private directories that are removed with all that they hold. */

import { Errno, FileType, WORKING_DIRECTORY } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { fail } from '../../value/errors.ts';

const PRIVATE = 0o700;

/** Gives an absolute path, so that a later `cd` cannot change what is removed. */
export function makeTempDir(parent: string, workingDirectory: string): string {
  const folder = parent.startsWith('/') ? parent : `${workingDirectory}/${parent}`;
  for (;;) {
    const path = `${folder.replace(/\/+$/, '')}/oils-${sys.random().toString(36)}`;
    const result = sys.mkdir(path, PRIVATE);
    if (result === 0) return path;
    if (result !== -Errno.EEXIST)
      fail(`cannot make a directory in ${parent}: ${sys.strerror(-result)}`);
  }
}

/** Follows no symbolic link. Gives 0, or a negated errno. */
export function removeTree(path: string): number {
  const stat = sys.lstat(path);
  if (typeof stat === 'number') return stat === -Errno.ENOENT ? 0 : stat;
  if ((stat.mode & FileType.Mask) !== FileType.Directory) return sys.unlink(path);
  if ((stat.mode & PRIVATE) !== PRIVATE) sys.chmodAt(WORKING_DIRECTORY, path, PRIVATE, true);
  const listing = sys.readdir(path);
  if (typeof listing === 'number') return listing;
  const results = listing.names.map((name) => removeTree(`${path}/${name}`));
  return results.find((result) => result < 0) ?? sys.removeAt(WORKING_DIRECTORY, path, true);
}
