import { listOptions } from '../../../lang/options.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { fail } from '../../value/errors.ts';
import { builtin, flag, option, unknownFlag, usage } from '../builtin.ts';
import defer * as listings from './listings.ts';
import { changeOption, optionByLetter, restrict, setOptionNamed } from './option-changes.ts';

export function describeOption(name: string, on: boolean): string {
  return `${name.padEnd(15)}\t${on ? 'on' : 'off'}\n`;
}

export function setCommand(name: string, on: boolean): string {
  return `set ${on ? '-' : '+'}o ${name}\n`;
}

function listSetOptions(shell: Shell, asCommands: boolean): void {
  const describe = asCommands || shell.dialect === 'ysh' ? setCommand : describeOption;
  const names = listOptions().flatMap(({ name, family }) => (family === 'set' ? name : []));
  shell.print(names.map((name) => describe(name, shell.options[name])).join(''));
}

/** Nothing changes unless every flag is valid. */
function checkFlags(args: string[]): void {
  for (let i = 0; i < args.length && /^[-+]./.test(args[i]) && args[i] !== '--'; i++) {
    const [sign, ...letters] = args[i];
    for (const letter of letters) {
      if (letter === 'o' && /^[^-+]/.test(args[i + 1] ?? '')) i++;
      else if (letter !== 'o' && letter !== 'r' && optionByLetter(letter) === undefined)
        unknownFlag(sign + letter);
    }
  }
}

const letterFlags = listOptions().flatMap(({ name, letter, summary }) =>
  letter === null ? [] : [[name, flag(`-${letter}`, summary)] as const],
);

export const set = builtin({
  flags: {
    ...Object.fromEntries(letterFlags),
    named: option('-o', 'OPTION', 'turn an option on; +o turns it off'),
  },
  operands: '[--] [ARG...]',
  raw: true,
  special: true,
  undoable: true,
  run({ shell, args }) {
    if (args.length === 0) shell.print(listings.listAssignments(shell));
    if (args[0] !== '--') checkFlags(args);
    let next = 0;
    while (next < args.length && /^[-+]/.test(args[next])) {
      const arg = args[next++];
      if (arg === '--') {
        shell.params.set(args.slice(next));
        return 0;
      }
      if (arg === '-') {
        for (const name of ['xtrace', 'verbose'] as const) shell.setOption(name, false);
        break;
      }
      const on = arg.startsWith('-');
      for (const letter of arg.slice(1)) {
        if (letter === 'r') {
          if (on) restrict(shell);
          else if (shell.setup.restricted) fail('+r: restricted');
        } else if (letter === 'o' && !/^[^-+]/.test(args[next] ?? '')) {
          listSetOptions(shell, !on);
        } else {
          const info = letter === 'o' ? setOptionNamed(args[next++]) : optionByLetter(letter);
          changeOption(shell, info?.name ?? usage(`${args[next - 1]}: invalid option name`), on);
        }
      }
    }
    if (next < args.length) shell.params.set(args.slice(next));
    return 0;
  },
});
