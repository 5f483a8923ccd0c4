import { singleQuote } from '../../../lang/text/quote.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { lastSignal, signalName, signalNumber, signalTable } from '../../process/signals.ts';
import { Hook } from '../../process/traps.ts';
import { fail } from '../../value/errors.ts';
import { builtin, eachOperand, flag, usage } from '../builtin.ts';

const hookNames = new Map([
  [Hook.Exit, 'EXIT'],
  [Hook.Debug, 'DEBUG'],
  [Hook.Err, 'ERR'],
  [Hook.Return, 'RETURN'],
]);

export function findCondition(text: string): number | null {
  return [...hookNames].find(([, name]) => name === text.toUpperCase())?.[0] ?? signalNumber(text);
}

function conditionOperand(text: string): number {
  return findCondition(text) ?? fail(`${text}: invalid signal specification`);
}

/** With `evenDefault`, a condition that has no trap gets the command that resets it. */
function printTrap(shell: Shell, condition: number, evenDefault: boolean): void {
  const { traps, options } = shell;
  const isIgnored = condition > 0 && condition <= lastSignal && traps.wasIgnored(condition);
  const text =
    (traps.inherited === null ? traps.action(condition) : traps.inherited.get(condition))?.text ??
    (isIgnored ? '' : null);
  const signal = signalName(condition);
  const name =
    hookNames.get(condition) ??
    (signal === null ? condition : (options.posix ? '' : 'SIG') + signal);
  if (text !== null) shell.print(`trap -- ${singleQuote(text)} ${name}\n`);
  else if (evenDefault) shell.print(`trap -- - ${name}\n`);
}

export const trap = builtin({
  flags: {
    list: flag('-l', 'list the signals'),
    print: flag('-p', 'print the traps as commands'),
  },
  operands: '[[CODE] SIGNAL...]',
  special: true,
  extendedByYsh: true,
  run({ shell, flags, operands }) {
    if (flags.list) {
      shell.print(signalTable());
      return 0;
    }
    const evenDefault = flags.print && shell.options.posix;
    if (operands.length === 0)
      for (let condition = 0; condition <= Hook.Return; condition++)
        printTrap(shell, condition, evenDefault);
    if (flags.print || operands.length === 0) {
      return eachOperand(shell, operands, (text) =>
        printTrap(shell, conditionOperand(text), evenDefault),
      );
    }
    const [first] = operands;
    const resets =
      findCondition(first) !== null &&
      (/^\d+$/.test(first) || (operands.length === 1 && !shell.options.posix));
    if (!resets && operands.length === 1) usage('a signal is needed');
    shell.traps.inherited = null;
    const action = resets || first === '-' ? null : { text: first };
    return eachOperand(shell, operands.slice(resets ? 0 : 1), (text) =>
      shell.traps.set(conditionOperand(text), action),
    );
  },
});
