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
  argument: string | null;
}

function ended(index: number): Step {
  return { index, offset: 0, letter: null, argument: null };
}

const problems = { '?': 'illegal option', ':': 'option requires an argument' };

/** A script whose option string starts with a colon reports the problem itself. */
function refused(shell: Shell, letters: string, step: Step, problem: '?' | ':'): Step {
  const { index, offset, letter } = step;
  if (letters.startsWith(':')) return { index, offset, letter: problem, argument: letter };
  if (shell.vars.get('OPTERR') !== '0')
    shell.printError(`${shell.params.zero}: ${problems[problem]} -- ${letter}\n`);
  return { index, offset, letter: '?', argument: null };
}

function nextOption(shell: Shell, letters: string, args: readonly string[]): Step {
  const index = Math.max(1, Number(parseDecimal(shell.vars.get('OPTIND') ?? '') ?? 1));
  if (index > args.length) return ended(args.length + 1);
  const arg = args[index - 1];
  const { optionOffset } = shell.params;
  const offset = optionOffset > 0 && optionOffset < arg.length ? optionOffset : 1;
  if (offset === 1 && arg === '--') return ended(index + 1);
  if (offset === 1 && (arg.length < 2 || arg[0] !== '-')) return ended(index);

  const letter = arg[offset];
  const isLast = offset + 1 === arg.length;
  const step: Step = isLast
    ? { index: index + 1, offset: 0, letter, argument: null }
    : { index, offset: offset + 1, letter, argument: null };
  const place = letter === ':' ? -1 : letters.indexOf(letter);
  if (place < 0) return refused(shell, letters, step, '?');
  if (!letters.startsWith(':', place + 1)) return step;
  if (!isLast) return { index: index + 1, offset: 0, letter, argument: arg.slice(offset + 1) };
  if (index === args.length) return refused(shell, letters, step, ':');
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
        if (step.argument !== null) shell.complain('OPTARG: readonly variable');
      } else if (step.argument === null) vars.unset(argument);
      else vars.set('OPTARG', step.argument);
      if (!isName(name)) fail(notAnIdentifier(name));
      if ((vars.target(name).flags & Attr.ReadOnly) !== 0 && !shell.options.errexit)
        fail(`${name}: readonly variable`, step.letter === null ? 1 : 2);
      vars.set(name, step.letter ?? '?');
    });
    return step.letter === null ? 1 : 0;
  },
});
