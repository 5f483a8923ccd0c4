import { quoting } from '../../../lang/text/message.ts';
import { singleQuote } from '../../../lang/text/quote.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { writeUnchecked } from '../../process/output.ts';
import { fail } from '../../value/errors.ts';
import { builtin, eachOperand, flag, usage } from '../builtin.ts';
import defer * as declare from './declare.ts';

function checkAvailable(shell: Shell): void {
  if (shell.options.no_osh_builtins) fail('YSH has no aliases; define a proc instead', 2);
}

export const alias = builtin({
  flags: { print: flag('-p', 'print every alias') },
  operands: '[NAME[=VALUE]...]',
  old: true,
  declaresArray: (...args) => declare.declareArray(...args),
  run({ shell, flags, operands }) {
    checkAvailable(shell);
    shell.modes.aliasVersion++;
    const { aliases } = shell;
    const definition = (name: string): string => {
      const value = aliases.get(name) ?? fail(`${name}: not found`);
      const command =
        shell.options.posix && !flags.print ? '' : `alias ${name.startsWith('-') ? '-- ' : ''}`;
      return `${command}${name}=${singleQuote(value)}\n`;
    };
    if (flags.print || operands.length === 0)
      for (const name of [...aliases.keys()].sort()) shell.print(definition(name));
    return eachOperand(shell, operands, (text) => {
      const equals = text.indexOf('=');
      if (equals <= 0) return writeUnchecked(shell, definition(text));
      const name = text.slice(0, equals);
      if (/[ \t\n/$`'"\\|&;()<>]/.test(name)) fail(quoting`'${name}': invalid alias name`);
      return aliases.set(name, text.slice(equals + 1));
    });
  },
});

export const unalias = builtin({
  flags: { all: flag('-a', 'remove every alias') },
  operands: 'NAME...',
  old: true,
  run({ shell, flags, operands }) {
    checkAvailable(shell);
    shell.modes.aliasVersion++;
    if (flags.all) {
      shell.aliases.clear();
      return 0;
    }
    if (operands.length === 0) usage('a name is needed');
    return eachOperand(
      shell,
      operands,
      (name) => shell.aliases.delete(name) || fail(`${name}: not found`),
    );
  },
});
