import { notAnIdentifier } from '../../../lang/text/message.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Attr, isName } from '../../state/cell.ts';
import { contained, fail } from '../../value/errors.ts';
import { parseDecimal } from '../../value/int.ts';
import { builtin, usage } from '../builtin.ts';

interface Step {
  /** The next OPTIND, and how far into that argument. */
  index: number;
  offset: number;
  /** The letter is null when the options have run out. */
  letter: string | null;
  argument?: string;
}

function nextOption(shell: Shell, letters: string, args: readonly string[]): Step {
  const index = Math.max(1, Number(parseDecimal(shell.vars.get('OPTIND') ?? '') ?? 1));
  const arg = args.at(index - 1);
  const offset =
    shell.params.optionOffset > 0 && shell.params.optionOffset < (arg?.length ?? 0)
      ? shell.params.optionOffset
      : 1;
  if (arg === undefined) return { index: args.length + 1, offset: 0, letter: null };
  if (offset === 1 && (arg === '--' || arg.length < 2 || arg[0] !== '-')) {
    return { index: arg === '--' ? index + 1 : index, offset: 0, letter: null };
  }
  const letter = arg[offset];
  const rest = arg.slice(offset + 1);
  const after = rest === '' ? { index: index + 1, offset: 0 } : { index, offset: offset + 1 };
  const problem = (quietly: string, message: string): Step => {
    if (letters.startsWith(':')) return { ...after, letter: quietly, argument: letter };
    if (shell.vars.get('OPTERR') !== '0')
      shell.printError(`${shell.params.zero}: ${message} -- ${letter}\n`);
    return { ...after, letter: '?' };
  };
  if (letter === ':' || !letters.includes(letter)) return problem('?', 'illegal option');
  if (letters[letters.indexOf(letter) + 1] !== ':') return { ...after, letter };
  if (rest !== '') return { index: index + 1, offset: 0, letter, argument: rest };
  if (index === args.length) return problem(':', 'option requires an argument');
  return { index: index + 2, offset: 0, letter, argument: args[index] };
}

export const getopts = builtin({
  operands: 'OPTSTRING NAME [ARG...]',
  assignsPastBindings: true,
  undoable: true,
  pure: true,
  old: true,
  run({ shell, operands }) {
    if (operands.length < 2) usage('an option string and a name are needed');
    const { vars } = shell;
    const [letters, name] = operands;
    const step = nextOption(
      shell,
      letters,
      operands.length > 2 ? operands.slice(2) : shell.params.list(),
    );
    contained(() => {
      if ((vars.target('OPTIND').flags & Attr.ReadOnly) === 0) vars.set('OPTIND', step.index);
      else shell.complain('OPTIND: readonly variable');
      shell.params.optionOffset = step.offset;
      const argument = vars.target('OPTARG');
      if ((argument.flags & Attr.ReadOnly) !== 0) {
        if (step.argument !== undefined) shell.complain('OPTARG: readonly variable');
      } else if (step.argument === undefined) vars.unset(argument);
      else vars.set('OPTARG', step.argument);
      if (!isName(name)) fail(notAnIdentifier(name));
      if ((vars.target(name).flags & Attr.ReadOnly) !== 0 && !shell.options.errexit)
        fail(`${name}: readonly variable`, step.letter === null ? 1 : 2);
      vars.set(name, step.letter ?? '?');
    });
    return step.letter === null ? 1 : 0;
  },
});
