import { flag } from '../flags.ts';
import { directoryName } from '../paths.ts';
import { utility } from '../utility.ts';

export const dirname = utility({
  summary: 'Print each path without its last part.',
  operands: 'PATH...',
  flags: { zero: flag('-z --zero', 'end each name with NUL') },
  arity: [1, Infinity],
  standsInWith: ['zero'],
  run(io, { flags, operands }) {
    for (const path of operands) io.print(directoryName(path) + (flags.zero ? '\0' : '\n'));
  },
});
