/** The forms of `read` that YSH adds. */

import { decodeJ8Line } from '../../../lang/data/j8-lines.ts';
import { builtin, flag, option, usage } from '../../builtins/builtin.ts';
import { descriptorOperand } from '../../builtins/io/read.ts';
import type { Builtin } from '../../interpreter/callees.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { parseDecimal } from '../../value/int.ts';
import { placeNamed, placeParam, reply, typedArguments } from '../core/typed-args.ts';
import { withCodecErrors } from '../functions/text.ts';

function readBytes(shell: Shell, fd: number, operand: string): string {
  const count = Number(parseDecimal(operand) ?? -1);
  if (count < 0) usage(`${operand}: invalid number`);
  let text = '';
  for (let more = '-'; more !== '' && text.length < count; text += more)
    more = shell.input.some(fd, null, count - text.length);
  return text;
}

const sharedFlags = {
  raw: flag('-r', 'accepted, since no backslash is special here'),
  fd: option('-u', 'FD', 'read from descriptor FD'),
};

const read = builtin({
  flags: {
    all: flag('--all', 'read everything'),
    allLines: flag('--all-lines', 'read everything, as a List of lines'),
    bytes: option('--num-bytes', 'N', 'read N bytes'),
    rawLine: flag('--raw-line', 'read one line, just as it is'),
    line: flag('--line', 'the older spelling of --raw-line, which sets _line'),
    withEol: flag('--with-eol', 'keep the newline'),
    j8: flag('--j8', 'decode the line as J8 Lines does'),
    ...sharedFlags,
  },
  typed: true,
  operands: '[(&PLACE)]',
  run(call) {
    const { shell, flags, operands } = call;
    if (operands.length > 1 || operands[0]?.startsWith(':') === false)
      usage('takes a place, such as (&x)');
    const named = operands.at(0) ?? (flags.line ? '_line' : null);
    const place =
      typedArguments(call, [placeParam])[0] ?? (named === null ? null : placeNamed(shell, named));
    const fd = descriptorOperand(shell, flags.fd);
    const chomp = (line: string): string =>
      flags.withEol || !line.endsWith('\n') ? line : line.slice(0, -1);
    if (flags.all) return reply(shell, place, shell.input.rest(fd));
    if (flags.allLines)
      return reply(shell, place, (shell.input.rest(fd).match(/[^\n]*\n|[^\n]+/g) ?? []).map(chomp));
    if (flags.bytes !== null) return reply(shell, place, readBytes(shell, fd, flags.bytes));
    if (!flags.rawLine && !flags.line) usage('expected --all, --raw-line or --num-bytes');
    const line = shell.input.through(fd, '\n');
    reply(shell, place, flags.j8 ? withCodecErrors(() => decodeJ8Line(line)) : chomp(line));
    return line === '' ? 1 : 0;
  },
});

const readToNul = builtin({
  flags: { nul: flag('-0', 'read up to a NUL byte'), ...sharedFlags },
  typed: true,
  operands: '[NAME]',
  run(call) {
    const { shell, flags, operands } = call;
    const text = shell.input.through(descriptorOperand(shell, flags.fd), '\0');
    const place =
      typedArguments(call, [placeParam])[0] ?? placeNamed(shell, operands.at(0) ?? 'REPLY');
    reply(shell, place, text.endsWith('\0') ? text.slice(0, -1) : text);
    return text.endsWith('\0') ? 0 : 1;
  },
});

export function isLong(arg: string | undefined): boolean {
  return arg !== undefined && arg.length > 2 && arg.startsWith('--') && arg !== '--help';
}

function withArgs(command: Builtin, args: string[]): Builtin {
  return { ...command, run: (shell, _, extras) => command.run(shell, args, extras) };
}

/** The first argument that is not one of the flags that every form of `read` takes. */
function afterSharedFlags(args: string[]): string | undefined {
  let at = 0;
  while (at < args.length && /^-(?:r|r?u\d*)$/.test(args[at])) at += args[at].endsWith('u') ? 2 : 1;
  return args.at(at);
}

/** The builtin that these arguments ask for. */
export function readVariant(shell: Shell, core: Builtin, args: string[], typed: boolean): Builtin {
  if (args.length === 0 && !typed) return core;
  if (isLong(args[0])) return read;
  const first = afterSharedFlags(args);
  if (/^-r?0/.test(first ?? '')) return readToNul;
  if (isLong(first) || typed) return read;
  const isOlderPlace = (arg: string): boolean => /^:\w/.test(arg);
  if (!shell.options.parse_proc || !args.some(isOlderPlace)) return core;
  if (args.length === 1) return withArgs(read, ['--raw-line', ...args]);
  const names = args.map((arg) => (isOlderPlace(arg) ? arg.slice(1) : arg));
  return withArgs(core, names);
}
