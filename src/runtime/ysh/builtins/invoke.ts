/** The builtins that choose what kind of command a name means. */

import { quoteYsh } from '../../../lang/data/quote.ts';
import { builtin, type Call, flag, usage } from '../../builtins/builtin.ts';
import defer * as type from '../../builtins/control/type.ts';
import type { Builtin } from '../../interpreter/callees.ts';
import { runBuiltin, runPlainly } from '../../interpreter/commands/invoke.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { CommandSlot } from '../../state/commands.ts';
import { fail } from '../../value/errors.ts';
import { Proc } from '../core/callables.ts';
import { yshOf } from '../core/interpreter.ts';
import { procNamed } from '../core/lookup.ts';
import { callTraced } from '../core/watched-calls.ts';

/** For `ysh_rewrite_extern`: the builtin that does just what the program would with these arguments. */
export function standInFor(shell: Shell, slot: CommandSlot, args: string[]): Builtin | null {
  const { name } = slot;
  // `extern` and `invoke --extern` make a slot of their own, and must get the program.
  if (
    (name !== 'cat' && name !== 'rm') ||
    shell.setup.interactive ||
    slot !== shell.commands.slot(name)
  )
    return null;
  const operands = name === 'rm' && args[0] === '-f' ? args.slice(1) : args;
  const isPlain = name === 'cat' ? operands.length === 0 : operands !== args;
  return isPlain && !operands.some((arg) => arg.startsWith('-'))
    ? shell.commands.privateBuiltin(name)
    : null;
}

const kinds = {
  proc: flag('--proc', 'run a proc, or an object that acts as one'),
  shFunc: flag('--sh-func', 'run a shell function'),
  builtin: flag('--builtin', 'run a builtin, even a private one'),
  extern: flag('--extern', 'run a program'),
};

type Kinds = Partial<Record<keyof typeof kinds, boolean>>;

/** Null if the name is none of the wanted kinds. */
function runAs(wanted: Kinds, { shell, operands, extras }: Call<unknown>): number | null {
  if (operands.length === 0) usage('expected a command');
  const [name, ...args] = operands;
  const slot = shell.commands.slot(name);
  const proc = wanted.proc ? procNamed(yshOf(shell), name) : null;
  const func = wanted.shFunc ? slot.func : null;
  if (proc !== null || func !== null) return callTraced(shell, { func, name }, proc, args, extras);
  const found = wanted.builtin ? (slot.builtin ?? shell.commands.privateBuiltin(name)) : null;
  const plain = { ...extras, redirectMark: null };
  if (found !== null) return runBuiltin(shell, name, found, args, plain);
  return wanted.extern
    ? runPlainly(shell, new CommandSlot<Builtin>(name, null), args, plain)
    : null;
}

function describe(shell: Shell, name: string): string[][] {
  const isPlainProc = shell.vars.find(name).value instanceof Proc;
  const rows = type.meaningsOf(shell, name, { all: true }).map(({ kind, brief }) => {
    if (kind === 'file') return ['extern', brief];
    if (kind === 'function') return ['sh-func', '-'];
    if (kind === 'proc') return ['proc', isPlainProc ? '-' : 'invokable'];
    return [kind, kind === 'builtin' && shell.commands.builtin(name)?.special ? 'special' : '-'];
  });
  const alias = shell.aliases.get(name);
  const others = rows.filter(([kind]) => kind !== 'alias');
  if (alias !== undefined) others.unshift(['alias', quoteYsh(alias)]);
  if (shell.commands.privateBuiltin(name) !== null) others.push(['builtin', 'private']);
  return (others.length > 0 ? others : [['-', '-']]).map((row) => [name, ...row]);
}

function show(shell: Shell, names: string[]): number {
  const line = (gutter: string, [name, kind, detail]: string[]): string =>
    `${gutter.padEnd(8)}${`${name} `.padEnd(12)}${kind.padEnd(12)}${detail}\n`;
  const rows = names.flatMap((name) => describe(shell, name));
  shell.print(
    line('#.qtt8', ['name', 'kind', 'detail']) + rows.map((row) => line('', row)).join(''),
  );
  return 0;
}

const traits = { typed: true, operands: 'NAME [ARG...]' } as const;

export const invoke = builtin({
  ...traits,
  flags: { ...kinds, show: flag('--show', 'list what each NAME can mean') },
  pure: true,
  run(call) {
    const { flags, operands } = call;
    if (flags.show) return show(call.shell, operands);
    if (!Object.values(flags).includes(true)) usage('expected a flag that says what to look for');
    return runAs(flags, call) ?? fail(`${operands[0]}: not found`, 127);
  },
});

export const runproc = builtin({
  ...traits,
  pure: true,
  run: (call) =>
    runAs({ proc: true, shFunc: true }, call) ?? fail(`${call.operands[0]}: no such proc`),
});

export const extern = builtin({ ...traits, run: (call) => runAs({ extern: true }, call) ?? 127 });
