import type { Shell } from '../../interpreter/shell.ts';
import { writeUnchecked } from '../../process/output.ts';
import { setting } from '../../state/environment.ts';
import { fail } from '../../value/errors.ts';
import { builtin, flag, usage } from '../builtin.ts';
import { destination, enter } from './cd.ts';

interface Arguments {
  letters: string;
  /** The index of `+N` or `-N`, counting the current directory as 0. */
  index: number | null;
  operands: string[];
}

function entries({ directory }: Shell): string[] {
  return [directory.current, ...directory.stack];
}

function readArguments(shell: Shell, args: string[], allowed: string): Arguments {
  const read: Arguments = { letters: '', index: null, operands: [] };
  const { length } = entries(shell);
  for (const [i, arg] of args.entries()) {
    if (arg === '--') return { ...read, operands: [...read.operands, ...args.slice(i + 1)] };
    if (/^[-+]\d+$/.test(arg)) {
      read.index = arg.startsWith('+') ? Number(arg) : length - 1 - Number(arg.slice(1));
      if (read.index < 0 || read.index >= length)
        fail(length === 1 ? 'directory stack empty' : `${arg}: directory stack index out of range`);
    } else if (/^[-+]./.test(arg)) {
      read.letters +=
        arg.length === 2 && arg[0] === '-' && allowed.includes(arg[1])
          ? arg[1]
          : usage(`${arg}: invalid number`);
    } else {
      read.operands.push(arg);
    }
  }
  return read;
}

export function abbreviateHome(shell: Shell, path: string): string {
  const home = setting(shell, 'HOME') ?? '';
  return home.length > 1 && `${path}/`.startsWith(`${home}/`)
    ? `~${path.slice(home.length)}`
    : path;
}

function show(shell: Shell): number {
  const paths = entries(shell).map((path) => abbreviateHome(shell, path));
  writeUnchecked(shell, `${paths.join(' ')}\n`);
  return 0;
}

/** Makes `list` the stack, and unless told to `stay`, goes to its first entry. */
function arrange(shell: Shell, list: string[], stay: boolean): void {
  if (!stay) enter(shell, list[0]);
  shell.directory.stack = list.slice(1);
}

const stayFlag = { stay: flag('-n', 'change only the stack, not the directory') };

export const pushd = builtin({
  flags: stayFlag,
  operands: '[DIR | +N | -N]',
  assignsPastBindings: true,
  raw: true,
  old: true,
  run({ shell, args }) {
    const { letters, index, operands } = readArguments(shell, args, 'n');
    const [list, stay] = [entries(shell), letters !== ''];
    if (operands.length > 1) fail('too many arguments');
    if (index !== null) {
      arrange(shell, [...list.slice(index), ...list.slice(0, index)], stay);
      return stay ? 0 : show(shell);
    }
    if (operands.length === 0) {
      if (stay) return 0;
      arrange(shell, [list.at(1) ?? fail('no other directory'), list[0], ...list.slice(2)], false);
    } else if (stay) {
      shell.directory.stack.unshift(operands[0]);
    } else {
      const [path, announce] = destination(shell, operands[0]);
      arrange(shell, [path || '.', ...list], false);
      if (announce) shell.print(`${shell.directory.current}\n`);
    }
    return show(shell);
  },
});

export const popd = builtin({
  flags: stayFlag,
  operands: '[+N | -N]',
  raw: true,
  old: true,
  run({ shell, args }) {
    const { letters, index, operands } = readArguments(shell, args, 'n');
    if (operands.length > 0) usage(`${operands[0]}: invalid argument`);
    if (shell.directory.stack.length === 0) fail('directory stack empty');
    const dropped = index || (letters === '' ? 0 : 1);
    arrange(shell, entries(shell).toSpliced(dropped, 1), dropped > 0);
    return show(shell);
  },
});

export const dirs = builtin({
  flags: {
    clear: flag('-c', 'empty the stack'),
    long: flag('-l', 'do not shorten the home directory to ~'),
    lines: flag('-p', 'print one entry on each line'),
    numbered: flag('-v', 'and number the lines'),
  },
  operands: '[+N | -N]',
  raw: true,
  old: true,
  run({ shell, args }) {
    const { letters, index, operands } = readArguments(shell, args, 'clpv');
    if (operands.length > 0) usage(`${operands[0]}: invalid option`);
    if (letters.includes('c')) {
      arrange(shell, [], true);
      return 0;
    }
    const lines = entries(shell).map((path, i) => {
      const shown = letters.includes('l') ? path : abbreviateHome(shell, path);
      return letters.includes('v') ? `${`${i}`.padStart(2)}  ${shown}` : shown;
    });
    shell.print(
      `${index === null ? lines.join(/[pv]/.test(letters) ? '\n' : ' ') : lines[index]}\n`,
    );
    return 0;
  },
});
