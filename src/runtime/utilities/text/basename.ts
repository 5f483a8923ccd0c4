import { flag, option } from '../flags.ts';
import { usage } from '../io.ts';
import { baseName } from '../paths.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';

export const basename = utility({
  summary: 'Print a path without its directory, and without SUFFIX.',
  operands: 'PATH [SUFFIX]',
  flags: {
    multiple: flag('-a --multiple', 'take every operand as a path'),
    suffix: option('-s --suffix', 'SUFFIX', 'remove SUFFIX; implies -a'),
    zero: flag('-z --zero', 'end each name with NUL'),
  },
  flagsAre: 'leading',
  arity: [1, Infinity],
  standsInWith: ['multiple', 'suffix', 'zero'],
  run(io, { flags, operands }) {
    const multiple = flags.multiple || flags.suffix !== null;
    if (!multiple && operands.length > 2) usage(`extra operand ${quote(operands[2])}`);
    const suffix = (multiple ? flags.suffix : operands.at(1)) ?? '';
    for (const path of multiple ? operands : operands.slice(0, 1)) {
      const name = baseName(path);
      const kept =
        name !== suffix && name.endsWith(suffix) ? name.length - suffix.length : name.length;
      io.print(name.slice(0, kept) + (flags.zero ? '\0' : '\n'));
    }
  },
});
