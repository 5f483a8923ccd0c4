/** The builtins that raise, catch and test errors. */

import { builtin, usage } from '../../builtins/builtin.ts';
import { invoke } from '../../interpreter/commands/invoke.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { equal } from '../../value/comparison.ts';
import { truthy } from '../../value/convert.ts';
import { exprError, wrongType } from '../../value/expr-error.ts';
import { dictOf, type Value } from '../../value/value.ts';
import { Attempt } from '../core/attempt.ts';
import { type Block, ExprValue } from '../core/code.ts';
import defer * as display from '../core/display.ts';
import { DEFAULT_CODE, fatal, StructuredError } from '../core/errors.ts';
import { yshOf } from '../core/interpreter.ts';
import { onlyBlock, typedArguments } from '../core/typed-args.ts';
import { any } from '../functions/native.ts';

export const error = builtin({
  typed: true,
  // A message may well start with a dash.
  raw: true,
  operands: 'MESSAGE (code=10, NAME=VALUE, ...)',
  undoable: true,
  pure: true,
  blind: true,
  run({ args, extras: { typed } }) {
    const operands = args.length > 1 && args[0] === '--' ? args.slice(1) : args;
    if (typed !== null && typed.positional.length > 0) {
      throw exprError('error takes only named arguments', typed.site);
    }
    if (operands.length === 0) usage('expected a message');
    const code = typed?.named?.get('code') ?? DEFAULT_CODE;
    if (typeof code !== 'number') throw wrongType('the code', 'an Int', code, typed?.site);
    if (code === 0) usage('the code of an error cannot be 0');
    const fields = typed?.named && dictOf([...typed.named].filter(([name]) => name !== 'code'));
    throw new StructuredError(
      operands.length === 1 ? operands[0] : operands.join(' '),
      code,
      fields,
    );
  },
});

/** Gives 0, or the Flow of a `return` or `break` that leaves the block. */
function attempt(shell: Shell, block: Block): number {
  const ysh = yshOf(shell);
  shell.inPlace?.onLeaving(ysh.restorerOfError());
  const guard = new Attempt(ysh);
  let result: number;
  try {
    result = block.run();
  } catch (thrown) {
    guard.end(thrown);
    return 0;
  }
  guard.end(null);
  return Math.min(result, 0);
}

export const failed = builtin({
  undoable: true,
  pure: true,
  blind: true,
  run({ shell, operands }) {
    if (operands.length > 0) usage('takes no arguments');
    return yshOf(shell).hasFailed() ? 0 : 1;
  },
});

export const boolstatus = builtin({
  typed: true,
  operands: 'COMMAND [ARG...]',
  pure: true,
  run({ shell, operands, extras }) {
    if (operands.length === 0) usage('expected a command');
    const [name, ...args] = operands;
    const status = invoke(shell, shell.commands.slot(name), args, { ...extras, last: false });
    if (status <= 1) return status;
    throw fatal(
      `boolstatus: ${name} gave status ${status}, which is neither true nor false`,
      status,
    );
  },
});

function checkAssertion(shell: Shell, claim: Value): string | null {
  const show = (label: string, value: Value): string =>
    `${label}${display.formatValue(shell, value, label.length)}\n`;
  if (!(claim instanceof ExprValue)) return truthy(claim) ? null : `\n${show('Value: ', claim)}`;
  if (claim.sides === null) return truthy(claim.evaluate(null)) ? null : '';
  const [expected, got] = claim.sides.map((side) => side.runIn(claim.captured));
  if (equal(expected, got, claim.code.site)) return null;
  return `\n${show('Expected: ', expected)}${show('Got:      ', got)}`;
}

export const assert = builtin({
  typed: true,
  operands: '[EXPECTED === ACTUAL]',
  pure: true,
  run(call) {
    const details = checkAssertion(call.shell, typedArguments(call, [any('claim')])[0]);
    if (details === null) return 0;
    call.shell.print(details);
    throw exprError('assertion failed', call.extras.typed?.site);
  },
});

export const tryBlock = builtin({
  typed: true,
  operands: '{ BLOCK }',
  undoable: true,
  pure: true,
  run: (call) => attempt(call.shell, onlyBlock(call)),
});
