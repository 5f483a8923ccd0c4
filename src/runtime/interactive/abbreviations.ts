/** An abbreviation is replaced in the line as it is typed, so history holds the real command. */

import { singleQuote } from '../../lang/text/quote.ts';
import { builtin, eachOperand, flag, usage } from '../builtins/builtin.ts';
import { perShell } from '../interpreter/per-shell.ts';
import type { Shell } from '../interpreter/shell.ts';
import { fail } from '../value/errors.ts';
import { locateCursor } from './completion/words.ts';
import type { Line } from './editor/line.ts';

const abbreviationsOf = perShell(() => new Map<string, string>());

export function isAbbreviation(shell: Shell, name: string): boolean {
  return abbreviationsOf(shell).has(name);
}

/** Replaces the name of a command that ends at the cursor, if the name is an abbreviation. */
export function expandAbbreviation(shell: Shell, line: Line): void {
  const known = abbreviationsOf(shell);
  if (known.size === 0 || /<<|(?:^|\s)#/.test(line.text.slice(0, line.point))) return;
  const { words, index } = locateCursor(line.text, line.point);
  const { start, end } = words[index];
  const text = known.get(line.text.slice(start, end));
  if (index === 0 && end === line.point && text !== undefined) line.replace(start, end, text);
}

export const abbr = builtin({
  flags: {
    add: flag('-a', 'take NAME and then the words of its text, as fish does'),
    erase: flag('-e', 'remove each NAME'),
  },
  operands: '[NAME[=TEXT]...]',
  run({ shell, flags, operands }) {
    const known = abbreviationsOf(shell);
    const textOf = (name: string): string => known.get(name) ?? fail(`${name}: not found`);
    const print = (name: string): void =>
      shell.print(`abbr ${name}=${singleQuote(textOf(name))}\n`);
    const define = (name: string, text: string): void => {
      if (!/^[^ \t\n$`'"\\|&;()<>=]+$/.test(name)) fail(`'${name}': invalid abbreviation name`);
      known.set(name, text);
    };
    if (flags.erase) {
      if (operands.length === 0) usage('a name is needed');
      return eachOperand(shell, operands, (name) => known.delete(name) || textOf(name));
    }
    if (flags.add) {
      if (operands.length < 2) usage('a name and its text are needed');
      define(operands[0], operands.slice(1).join(' '));
      return 0;
    }
    return eachOperand(shell, operands.length > 0 ? operands : [...known.keys()].sort(), (text) => {
      const equals = text.indexOf('=');
      if (equals < 0) print(text);
      else define(text.slice(0, equals), text.slice(equals + 1));
    });
  },
});
