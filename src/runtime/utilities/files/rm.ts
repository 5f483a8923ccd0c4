import { Access, Errno } from '../../os/constants.ts';
import { type FileStatus, sys } from '../../os/sys.ts';
import { flag } from '../flags.ts';
import { type Io, usage } from '../io.ts';
import { baseName } from '../paths.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';
import { isDirectory, isSymlink } from './status.ts';
import { eachChild, type Entry, operandEntry, refusesRoot, statusOfEntry } from './tree.ts';

export interface Removal {
  recursive: boolean;
  emptyDirectories: boolean;
  verbose: boolean;
  ignoresMissing: boolean;
  asks: 'always' | 'ifProtected' | 'never';
}

/** A stand-in cannot be interrupted, so it leaves large trees to the real program. */
const MOST_STAND_IN_FILES = 300;

const isMissing = (failure: number): boolean =>
  failure === -Errno.ENOENT || failure === -Errno.ENOTDIR;
const isDots = (path: string): boolean => baseName(path) === '.' || baseName(path) === '..';

function isProtected({ path }: Entry, status: FileStatus): boolean {
  return !isSymlink(status) && sys.access(path, Access.Write) === -Errno.EACCES;
}

/** Gives true if the file is gone. */
export function remove(io: Io, entry: Entry, how: Removal): boolean {
  const { directory, name, path } = entry;
  const failed = (failure: number): boolean =>
    (how.ignoresMissing && isMissing(failure)) || io.error(`cannot remove ${quote(path)}`, failure);
  const status = statusOfEntry(entry);
  if (typeof status === 'number') return failed(status);
  const isTree = isDirectory(status);
  if (isTree && !how.recursive && !how.emptyDirectories) return failed(-Errno.EISDIR);
  const asks = how.asks === 'always' || (how.asks === 'ifProtected' && isProtected(entry, status));
  let listing = 0;
  if (isTree && how.recursive) {
    if (refusesRoot(io, entry, status)) return false;
    let isEmptied = true;
    let mayDescend: boolean | null = asks ? null : true;
    listing = eachChild(entry, (child) => {
      mayDescend ??= io.confirm(`descend into directory ${quote(path)}?`);
      if (!mayDescend || !remove(io, child, how)) isEmptied = false;
    });
    if (!isEmptied) return false;
  }
  if (asks && !io.confirm(`remove ${isTree ? 'directory' : 'file'} ${quote(path)}?`)) return false;
  const result = io.changed(sys.removeAt(directory, name, isTree));
  if (result < 0) return failed(listing || result);
  if (how.verbose) io.print(`removed ${isTree ? 'directory ' : ''}${quote(path)}\n`);
  return true;
}

/** Before a stand-in removes anything, it makes sure that the rest will be plain too. */
function survey(io: Io, paths: readonly string[], how: Removal): void {
  let files = 0;
  const look = (entry: Entry): void => {
    const status = statusOfEntry(entry);
    if (++files > MOST_STAND_IN_FILES) io.host.doubt();
    if (typeof status === 'number') {
      if (!how.ignoresMissing || status !== -Errno.ENOENT) io.host.doubt();
    } else if (!how.ignoresMissing && isProtected(entry, status)) io.host.doubt();
    else if (isDirectory(status)) {
      const isPlain =
        how.recursive &&
        (status.mode & 0o700) === 0o700 &&
        !entry.path.endsWith('/') &&
        !isDots(entry.path);
      if (!isPlain || eachChild(entry, look) < 0) io.host.doubt();
    }
  };
  for (const path of paths) look(operandEntry(path, false));
}

export const rm = utility({
  summary: 'Remove files. It follows no symlink, and never removes the root.',
  operands: 'FILE...',
  flags: {
    force: flag('-f --force', 'never ask, and ignore missing files'),
    interactive: flag('-i --interactive', 'ask about each file'),
    recursive: flag('-r -R --recursive', 'remove directories and all that they hold'),
    emptyDirectories: flag('-d --dir', 'remove empty directories'),
    verbose: flag('-v --verbose', 'name each file'),
    ignored: flag('--preserve-root', 'always so'),
  },
  standsInWith: ['force', 'recursive'],
  run(io, args) {
    const { flags, operands } = args;
    const manner = args.last('force', 'interactive');
    if (operands.length === 0 && manner !== 'force') usage('missing operand');
    const how: Removal = {
      recursive: flags.recursive,
      emptyDirectories: flags.emptyDirectories,
      verbose: flags.verbose,
      ignoresMissing: manner === 'force',
      asks:
        manner === 'interactive'
          ? 'always'
          : manner !== 'force' && !io.host.isStandIn && sys.isatty(0)
            ? 'ifProtected'
            : 'never',
    };
    if (io.host.isStandIn) survey(io, operands, how);
    for (const path of operands) {
      if (flags.recursive && isDots(path))
        io.error(`refusing to remove '.' or '..' directory: skipping ${quote(path)}`);
      else remove(io, operandEntry(path, false), how);
    }
  },
});
