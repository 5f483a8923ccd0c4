import { Errno, WORKING_DIRECTORY } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { flag } from '../flags.ts';
import { directoryName } from '../paths.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';

export const rmdir = utility({
  summary: 'Remove empty directories.',
  operands: 'DIRECTORY...',
  flags: {
    parents: flag('-p --parents', 'then remove each directory that the path names'),
    ignoreFull: flag('--ignore-fail-on-non-empty', 'say nothing of a directory that is not empty'),
    verbose: flag('-v --verbose', 'name each directory'),
  },
  arity: [1, Infinity],
  standsInWith: [],
  run(io, { flags, operands }) {
    if (operands.length > 1) io.host.doubt();
    for (const operand of operands) {
      for (let path = operand; ; path = directoryName(path)) {
        if (flags.verbose) io.print(`${io.name}: removing directory, ${quote(path)}\n`);
        const result = io.changed(sys.removeAt(WORKING_DIRECTORY, path, true));
        if (result < 0 && !(flags.ignoreFull && result === -Errno.ENOTEMPTY))
          io.error(`failed to remove ${quote(path)}`, result);
        if (result < 0 || !flags.parents || !/\/[^/]/.test(path)) break;
      }
    }
  },
});
