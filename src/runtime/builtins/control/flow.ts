import { quoting } from '../../../lang/text/message.ts';
import type { Builtin } from '../../interpreter/callees.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { plainText } from '../../interpreter/words/words.ts';
import type { CommandSite } from '../../state/current-command.ts';
import { Flow } from '../../state/flow.ts';
import { fail, Reach, ShellError } from '../../value/errors.ts';
import { bitAnd, type Int, parseDecimal } from '../../value/int.ts';
import { builtin, usage } from '../builtin.ts';
import defer * as inlining from './inlining.ts';

/** `return $empty` */
function checkNotEmptied(shell: Shell): void {
  const { node } = (shell.current.site ?? {}) as Partial<CommandSite>;
  if (node?.kind !== 'simple' || node.words.length < 2 || shell.current.builtinName === 'shift')
    return;
  if (plainText(node.words[0]) === shell.current.builtinName)
    misplaced(shell, 'the argument is empty');
}

/** The one numeric operand: null if there is none, and undefined if it is no number. */
function numberIn(shell: Shell, args: string[]): Int | null | undefined {
  const operands = args[0] === '--' ? args.slice(1) : args;
  if (args.length === 0 && shell.options.strict_control_flow) checkNotEmptied(shell);
  if (operands.length === 0) return null;
  const value = parseDecimal(operands[0]);
  if (value === undefined) shell.complain(`${operands[0]}: numeric argument required`);
  else if (operands.length > 1) {
    const reach = shell.setup.inputFlags === 'c' ? Reach.Shell : Reach.Line;
    throw new ShellError(`${shell.current.builtinName}: too many arguments`, { reach });
  }
  return value;
}

function statusIn(shell: Shell, args: string[], otherwise: number): number {
  const value = numberIn(shell, args);
  if (value === undefined && shell.calls.frame?.kind === 'proc')
    throw new ShellError('a status must be an integer', { reach: Reach.Shell });
  return value === undefined ? 2 : Number(bitAnd(value ?? otherwise, 255));
}

function misplaced(shell: Shell, problem: string): void {
  const message = `${shell.current.builtinName}: ${problem}`;
  if (shell.options.strict_control_flow) throw new ShellError(message, { reach: Reach.Shell });
}

function loopControl(flow: Flow): Builtin {
  return builtin({
    operands: '[N]',
    raw: true,
    special: true,
    undoable: true,
    pure: true,
    controlsFlow: true,
    inline: (...call) => inlining.leavingLoop(flow)(...call),
    run({ shell, args }) {
      if (shell.nesting.loopDepth === 0) {
        const problem = quoting`only meaningful in a 'for', 'while', or 'until' loop`;
        misplaced(shell, problem.message);
        if (!shell.options.posix) shell.complain(problem);
        return 0;
      }
      const count = numberIn(shell, args);
      if (count === undefined) return shell.exit(shell.status.last | 128);
      const isValid = count === null || count > 0;
      if (!isValid) shell.complain(`${count}: loop count out of range`);
      shell.nesting.loopsLeft = isValid
        ? Math.min(Number(count ?? 1), shell.nesting.loopDepth)
        : shell.nesting.loopDepth;
      shell.status.stages = isValid ? 0 : 1;
      shell.status.last = shell.status.stages;
      return isValid ? flow : Flow.Break;
    },
  });
}

export const breakLoop = loopControl(Flow.Break);
export const continueLoop = loopControl(Flow.Continue);

export const returnFrom = builtin({
  operands: '[STATUS]',
  raw: true,
  special: true,
  undoable: true,
  pure: true,
  controlsFlow: true,
  inline: (a, words, name) => inlining.returnFrom(a, words, name),
  run({ shell, args }) {
    const status = statusIn(shell, args, shell.trapRunner.defaultStatus('return'));
    if (shell.calls.frame === null) {
      if (shell.dialect === 'ysh') shell.exit(status);
      misplaced(shell, 'not in a function or sourced script');
      fail(quoting`can only 'return' from a function or sourced script`, 2);
    }
    shell.trapRunner.statusBeforeReturn = shell.status.last;
    shell.status.stages = status;
    shell.status.last = status;
    return Flow.Return;
  },
});

export const exit = builtin({
  operands: '[STATUS]',
  raw: true,
  special: true,
  undoable: true,
  pure: true,
  blind: true,
  controlsFlow: true,
  run({ shell, args }) {
    const status = statusIn(shell, args, shell.trapRunner.defaultStatus('exit'));
    return shell.setup.interactive && shell.observers.mayExit?.() === false
      ? 1
      : shell.exit(status);
  },
});

export const logout = builtin({
  operands: '[STATUS]',
  raw: true,
  run({ shell, args, extras }) {
    if (!shell.options.login_shell) fail(quoting`not a login shell: use 'exit'`);
    return exit.run(shell, args, extras);
  },
});

export const shift = builtin({
  operands: '[N]',
  raw: true,
  special: true,
  undoable: true,
  pure: true,
  inline: (a, words, name) => inlining.shift(a, words, name),
  run({ shell, args }) {
    if (args.length > 1 && shell.options.strict_arg_parse) usage('too many arguments');
    const given = numberIn(shell, args);
    if (given === undefined) return 1;
    const count = Number(given ?? 1);
    const isTooMany = count > shell.params.args.length - shell.params.shifted;
    if (count < 0 || (isTooMany && shell.options.shift_verbose)) {
      shell.complain(`${count}: shift count out of range`);
    }
    if (count < 0 || isTooMany) return 1;
    shell.params.shifted += count;
    return 0;
  },
});
