import { fail, Reach, ShellError } from '../value/errors.ts';
import type { Shell } from '../interpreter/shell.ts';
import { parseDecimal } from '../value/int.ts';
import type { TypedArgs } from '../ysh/index.ts';

export interface FlagSpec<T> {
  /** Such as `-r` or `--raw-line`. */
  readonly spellings: readonly string[];
  /** The name of its argument, if it takes one. */
  readonly argument: string | null;
  readonly summary: string;
  readonly absent: T;
}

type FlagSpecs = Record<string, FlagSpec<boolean | string | null>>;
type FlagValues<F extends FlagSpecs> = { [K in keyof F]: F[K]['absent'] };

/** `flag('-a', …)`, or with a second spelling, `flag('-a --all', …)`. */
export function flag(spellings: string, summary: string): FlagSpec<boolean> {
  return { spellings: spellings.split(' '), argument: null, summary, absent: false };
}

/** A flag with an argument: `option('-d', 'DELIM', …)`. */
export function option(spellings: string, name: string, summary: string): FlagSpec<string | null> {
  return { spellings: spellings.split(' '), argument: name, summary, absent: null };
}

/** What a command carries beside its words. */
export interface Extras {
  readonly typed: TypedArgs | null;
  /** Where the command's own redirects begin, so that `exec` can keep them. */
  readonly redirectMark: number | null;
  /** Nothing follows the command in its function, subshell or script. */
  readonly last: boolean;
  /** Run by `command`, which takes away what is special about a special builtin. */
  readonly plainly: boolean;
}

export const noExtras: Extras = {
  typed: null,
  redirectMark: null,
  last: false,
  plainly: false,
};

export interface Call<Flags = Record<string, never>> {
  readonly shell: Shell;
  readonly flags: Flags;
  readonly operands: string[];
  /** All the arguments, flags included. */
  readonly args: string[];
  readonly extras: Extras;
}

interface Traits {
  /** The synopsis of what follows the flags. */
  readonly operands?: string;
  /** POSIX's special builtins: in POSIX mode they outrank functions, and their errors are fatal. */
  readonly special?: boolean;
  /** Changes nothing that a subshell running in place cannot undo. */
  readonly undoable?: boolean;
  /** Takes typed arguments or a block, in `extras.typed`. */
  readonly typed?: boolean;
}

interface Declaration<F extends FlagSpecs> extends Traits {
  readonly flags?: F;
  /** It reads its own arguments; `flags` serves only help and completion. */
  readonly raw?: boolean;
  /** Gives a status or a Flow. */
  run(call: Call<FlagValues<F>>): number;
}

export interface Builtin extends Required<Traits> {
  readonly flags: FlagSpecs;
  run(shell: Shell, args: string[], extras: Extras): number;
}

export function builtin<F extends FlagSpecs>(declaration: Declaration<F>): Builtin {
  const specs: FlagSpecs = declaration.flags ?? {};
  const absent = Object.entries(specs).map(([key, spec]) => [key, spec.absent]);
  const defaults = Object.fromEntries(absent) as FlagValues<F>;
  const keys = new Map<string, string>();
  for (const [key, spec] of Object.entries(specs)) {
    for (const spelling of spec.spellings) keys.set(spelling, key);
  }
  return {
    flags: specs,
    operands: declaration.operands ?? '',
    special: declaration.special ?? false,
    undoable: declaration.undoable ?? false,
    typed: declaration.typed ?? false,
    run(shell, args, extras) {
      if (declaration.raw === true || args.length === 0 || !args[0].startsWith('-')) {
        return declaration.run({ shell, flags: defaults, operands: args, args, extras });
      }
      const flags = { ...defaults };
      const operands = args.slice(readFlags(args, specs, keys, flags));
      return declaration.run({ shell, flags, operands, args, extras });
    },
  };
}

/** Fills `values`, and gives the index of the first operand. */
function readFlags(
  args: string[],
  specs: FlagSpecs,
  keys: Map<string, string>,
  values: Record<string, unknown>,
): number {
  let next = 0;
  const take = (spelling: string, attached: string | null): boolean => {
    const key = keys.get(spelling) ?? unknownFlag(spelling);
    const needsArgument = specs[key].argument !== null;
    if (needsArgument && attached === null && next === args.length) {
      usage(`${spelling}: option requires an argument`);
    }
    if (needsArgument) values[key] = attached ?? args[next++];
    else values[key] = attached === null || spelling.length === 2 || truthOf(spelling, attached);
    return needsArgument;
  };
  while (next < args.length && args[next].length > 1 && args[next].startsWith('-')) {
    const arg = args[next++];
    if (arg === '--') break;
    if (arg.length === 2) {
      take(arg, null);
    } else if (arg[1] === '-') {
      const equals = arg.indexOf('=');
      if (equals < 0) take(arg, null);
      else take(arg.slice(0, equals), arg.slice(equals + 1));
    } else {
      for (let i = 1; i < arg.length; i++) if (take(`-${arg[i]}`, arg.slice(i + 1) || null)) break;
    }
  }
  return next;
}

/** `--json=false` */
function truthOf(spelling: string, text: string): boolean {
  if (/^(?:1|T|[Tt]rue)$/.test(text)) return true;
  return /^(?:0|F|[Ff]alse)$/.test(text) ? false : usage(`${spelling}: expected true or false`);
}

/** Which of some flags that exclude each other came last; empty if none was given. */
export function lastFlagAmong(letters: string, args: string[], operands: string[]): string {
  const given = args.slice(0, args.length - operands.length).join('');
  return [...given].findLast((letter) => letters.includes(letter)) ?? '';
}

/** A builtin was called wrongly. The report adds its synopsis. */
export class UsageError extends ShellError {}

export function usage(message: string): never {
  throw new UsageError(message, { status: 2, reach: Reach.Command });
}

export function unknownFlag(spelling: string): never {
  return usage(`${spelling}: invalid option`);
}

export function synopsis(name: string, { flags, operands }: Builtin): string {
  const specs = Object.values(flags);
  const isLetter = (spec: FlagSpec<unknown>): boolean =>
    spec.argument === null && spec.spellings[0].length === 2;
  const letters = specs.filter(isLetter).map((spec) => spec.spellings[0][1]);
  const others = specs
    .filter((spec) => !isLetter(spec))
    .map((spec) => `[${spec.spellings[0]}${spec.argument === null ? '' : ` ${spec.argument}`}]`);
  const grouped = letters.length > 0 ? `[-${letters.join('')}]` : '';
  return [name, grouped, ...others, operands].filter((part) => part !== '').join(' ');
}

/** Goes on after an operand that fails or gives false, and then gives status 1. */
export function eachOperand(
  shell: Shell,
  operands: readonly string[],
  action: (operand: string, index: number) => unknown,
): number {
  let status = 0;
  for (let i = 0; i < operands.length; i++) {
    try {
      if (action(operands[i], i) === false) status = 1;
    } catch (error) {
      if (!(error instanceof ShellError) || error.reach !== Reach.Command) throw error;
      shell.complain(error.message, error.hint);
      status = error.status;
    }
  }
  return status;
}

/** A whole number that is not negative. */
export function countOperand(text: string, what: string = 'number'): number {
  const value = parseDecimal(text);
  return value === undefined || value < 0 ? fail(`${text}: invalid ${what}`) : Number(value);
}
