import { Errno, WORKING_DIRECTORY } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { flag, option } from '../flags.ts';
import { fatal, type Io } from '../io.ts';
import { directoryName } from '../paths.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';
import { currentUmask, parseMode } from './modes.ts';
import { isDirectory } from './status.ts';

function cannotCreate(io: Io, path: string, failure: number): false {
  // GNU's message has the locale's quotation marks.
  const name = io.isUtf8() ? `\xe2\x80\x98${path}\xe2\x80\x99` : quote(path);
  return io.error(`cannot create directory ${name}`, failure);
}

/** Makes the directories above `path` that are missing, each open to its owner whatever the umask. */
export function makeParents(io: Io, path: string, announce: (path: string) => void): boolean {
  const parent = directoryName(path);
  const stat = sys.stat(parent);
  if (isDirectory(stat) || parent === path) return true;
  if (typeof stat !== 'number') return cannotCreate(io, parent, -Errno.ENOTDIR);
  if (!makeParents(io, parent, announce)) return false;
  const umask = sys.umask(currentUmask() & ~0o300);
  const result = io.changed(sys.mkdir(parent, 0o777));
  sys.umask(umask);
  if (result === 0) announce(parent);
  return result === 0 || isDirectory(sys.stat(parent)) || cannotCreate(io, parent, result);
}

export const mkdir = utility({
  summary: 'Make directories.',
  operands: 'DIRECTORY...',
  flags: {
    parents: flag('-p --parents', 'make missing parents too, and accept a directory that exists'),
    mode: option('-m --mode', 'MODE', 'give them this mode, as for chmod'),
    verbose: flag('-v --verbose', 'name each directory'),
  },
  arity: [1, Infinity],
  standsInWith: ['parents'],
  run(io, { flags, operands }) {
    const change =
      flags.mode === null
        ? null
        : (parseMode(flags.mode) ?? fatal(`invalid mode ${quote(flags.mode)}`));
    const announce = (path: string): void => {
      if (flags.verbose) io.print(`${io.name}: created directory ${quote(path)}\n`);
    };
    for (const path of operands) {
      if (flags.parents && !makeParents(io, path, announce)) continue;
      const mode = change ? change(0o777, true, currentUmask()) : 0o777;
      let result = io.changed(sys.mkdir(path, mode));
      if (result === 0) announce(path);
      // The umask may have taken bits away, and the parent may have given its set-group-ID bit.
      if (result === 0 && change)
        result = sys.chmodAt(WORKING_DIRECTORY, path, mode | (sys.mode(path) & 0o2000), true);
      if (result < 0 && !(flags.parents && isDirectory(sys.stat(path))))
        cannotCreate(io, path, result);
    }
  },
});
