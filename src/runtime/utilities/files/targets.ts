/** How `cp`, `mv` and `ln` pair their operands, and when they replace a file. */

import { Errno } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { flag, type FlagValues, option } from '../flags.ts';
import { fatal, reason, usage } from '../io.ts';
import { baseName, joinPath } from '../paths.ts';
import { quote } from '../quoting.ts';
import { isDirectory } from './status.ts';

export const targetFlags = {
  directory: option('-t --target-directory', 'DIR', 'put every SOURCE into DIR'),
  noDirectory: flag(
    '-T --no-target-directory',
    'never take TARGET as a directory to put things into',
  ),
  verbose: flag('-v --verbose', 'name each file'),
};

export interface Pair {
  source: string;
  target: string;
}

/** With `follow`, a symlink to a directory counts as one. `nameOf` gives a source's name within a directory. */
export function pairUp(
  operands: readonly string[],
  { directory, noDirectory }: FlagValues<typeof targetFlags>,
  follow: boolean,
  nameOf: (source: string) => string = baseName,
): Pair[] {
  if (directory !== null && noDirectory)
    fatal('cannot combine --target-directory (-t) and --no-target-directory (-T)');
  const sources = directory === null ? operands.slice(0, -1) : operands;
  const last = directory ?? operands[operands.length - 1];
  if (sources.length === 0) usage(`missing destination file operand after ${quote(last)}`);
  if (noDirectory && sources.length > 1) usage(`extra operand ${quote(operands[2])}`);
  const stat = follow || directory !== null ? sys.stat(last) : sys.lstat(last);
  if (isDirectory(stat) && !noDirectory) {
    return sources.map((source) => ({
      source,
      target: joinPath(last, nameOf(source).replace(/^\.\.$/, '.')),
    }));
  }
  if (directory === null && sources.length === 1) return [{ source: sources[0], target: last }];
  return fatal(
    `target ${quote(last)}: ${reason(typeof stat === 'number' ? stat : -Errno.ENOTDIR)}`,
  );
}
