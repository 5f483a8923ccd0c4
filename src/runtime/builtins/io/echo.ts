import defer * as escapes from '../../../lang/text/escapes.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { builtin, flag } from '../builtin.ts';
import defer * as inlining from './inlining.ts';

function echoText({ options, locale }: Shell, args: string[]): string {
  let newline = '\n';
  let decode = options.xpg_echo;
  let first = 0;
  const takesFlags = !options.simple_echo && !(options.xpg_echo && options.posix);
  for (; takesFlags && first < args.length && args[first].startsWith('-'); first++) {
    if (!/^-[neE]+$/.test(args[first])) break;
    for (const letter of args[first].slice(1)) {
      if (letter === 'n') newline = '';
      else decode = letter === 'e';
    }
  }
  let text = '';
  for (let i = first; i < args.length; i++) {
    if (i > first) text += ' ';
    if (!decode) {
      text += args[i];
      continue;
    }
    const decoded = escapes.decodeEscapes(args[i], 'echo', locale.utf8);
    text += decoded.text;
    if (decoded.stopped) return text;
  }
  return text + newline;
}

export const echo = builtin({
  flags: {
    noNewline: flag('-n', 'omit the final newline'),
    decode: flag('-e', 'interpret backslash escapes'),
    plain: flag('-E', 'do not interpret them'),
  },
  operands: '[ARG...]',
  raw: true,
  undoable: true,
  pure: true,
  blind: true,
  inline: (a, words) => inlining.echo(a, words),
  run({ shell, args }) {
    shell.print(echoText(shell, args));
    return 0;
  },
});
