/** Builtins that run text. */

import { evaluateArithmetic } from '../../interpreter/arith/arith.ts';
import { runText } from '../../interpreter/evaluate.ts';
import { sourceText } from '../../interpreter/script.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Access, Errno } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { readFile } from '../../process/files.ts';
import { candidates, isFile } from '../../process/search.ts';
import { lineOf } from '../../state/line-numbers.ts';
import { contained, fail, failMildly, Reach, ShellError } from '../../value/errors.ts';
import { builtin, flag, usage } from '../builtin.ts';
import defer * as inlining from './inlining.ts';
import { tryPlainAssignment } from './plain-assignment.ts';

const osh = flag('--osh', 'within YSH, parse and run the code as OSH');

export const evaluate = builtin({
  flags: { osh },
  operands: '[ARG...]',
  special: true,
  undoable: true,
  pure: true,
  nests: true,
  run({ shell, flags, operands, extras }) {
    if (shell.options.simple_eval_builtin && operands.length !== 1)
      usage('simple_eval_builtin asks for one argument');
    const text = operands.length === 1 ? operands[0] : operands.join(' ');
    if (tryPlainAssignment(shell, text)) return 0;
    const { site } = shell.current;
    const status = flags.osh
      ? shell.services.ysh.asOsh(shell, () => runText(shell, text, lineOf(site)))
      : runText(shell, text, lineOf(site), extras.last);
    shell.current.site = site;
    return status;
  },
});

function findSourced(shell: Shell, name: string): string {
  if (name.includes('/')) return shell.setup.restricted ? fail(`${name}: restricted`) : name;
  const isReadable = (path: string): boolean => isFile(path) && sys.access(path, Access.Read) === 0;
  const found = shell.options.sourcepath ? candidates(shell, name).find(isReadable) : undefined;
  return found ?? (shell.options.posix ? fail(`${name}: file not found`) : name);
}

export const source = builtin({
  flags: { embedded: flag('--builtin', 'FILE is in the embedded library'), osh },
  operands: 'FILE [ARG...]',
  special: true,
  undoable: true,
  old: true,
  nests: true,
  run({ shell, flags, operands }) {
    if (operands.length === 0) usage('filename argument required');
    const path = flags.embedded ? `///${operands[0]}` : findSourced(shell, operands[0]);

    shell.input.release();
    const text = readFile(path);
    if (text === -Errno.EISDIR) failMildly(`${path}: is a directory`);
    if (typeof text === 'number') {
      // An error that has a site is reported without the builtin's name, as bash reports this one.
      const { site } = shell.current;
      throw new ShellError(`${path}: ${sys.strerror(-text)}`, { site, reach: Reach.Command });
    }
    if (text.startsWith('\x7fELF')) fail(`${path}: cannot execute binary file`, 126);
    const run = (): number =>
      sourceText(shell, path, text, operands.length > 1 ? operands.slice(1) : null);
    return flags.osh ? shell.services.ysh.asOsh(shell, run) : run();
  },
});

export const letArithmetic = builtin({
  operands: 'EXPRESSION...',
  assignsPastBindings: true,
  raw: true,
  undoable: true,
  pure: true,
  inline: (a, words) => inlining.letArithmetic(a, words),
  run({ shell, args }) {
    const expressions = args[0] === '--' ? args.slice(1) : args;
    if (expressions.length === 0) fail('expression expected');
    const values = contained(
      () => expressions.map((text) => evaluateArithmetic(shell, text)),
      'arithmetic',
    );
    return values[values.length - 1] === 0 ? 1 : 0;
  },
});
