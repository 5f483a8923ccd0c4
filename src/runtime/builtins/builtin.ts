import {
  type Builtin,
  type Extras,
  type FlagSpec,
  type FlagSpecs,
  type Traits,
  UsageError,
} from '../interpreter/callees.ts';
import type { Shell } from '../interpreter/shell.ts';
import { fail, Reach, ShellError } from '../value/errors.ts';
import { parseDecimal } from '../value/int.ts';

type FlagValues<F extends FlagSpecs> = { [K in keyof F]: F[K]['absent'] };

/** `flag('-a', …)`, or with a second spelling, `flag('-a --all', …)`. */
export function flag(spellings: string, summary: string): FlagSpec<boolean> {
  return { spellings: spellings.split(' '), argument: null, summary, absent: false };
}

/** A flag with an argument: `option('-d', 'DELIM', …)`. */
export function option(spellings: string, name: string, summary: string): FlagSpec<string | null> {
  return { spellings: spellings.split(' '), argument: name, summary, absent: null };
}

/** An option that may be given several times. */
export function repeated(
  spellings: string,
  name: string,
  summary: string,
): FlagSpec<readonly string[]> {
  return { ...option(spellings, name, summary), absent: [] };
}

export interface Call<Flags = Record<string, never>> {
  readonly shell: Shell;
  readonly flags: Flags;
  readonly operands: string[];
  /** All the arguments, flags included. */
  readonly args: string[];
  readonly extras: Extras;
}

interface Declaration<F extends FlagSpecs> extends Partial<Traits> {
  readonly flags?: F;
  /** It reads its own arguments; `flags` serves only help and completion. */
  readonly raw?: boolean;
  /** Gives a status or a Flow. */
  run(call: Call<FlagValues<F>>): number;
}

const plainTraits: Traits = {
  operands: '',
  special: false,
  declaresArray: null,
  takesElementNames: false,
  runsOperand: false,
  undoable: false,
  assignsPastBindings: false,
  typed: false,
  extendedByYsh: false,
  controlsFlow: false,
  nests: false,
  pure: false,
  blind: false,
  old: false,
  inline: null,
  inlinesWholeCommand: false,
};

/** Leaving out the other keys gives every builtin one shape, which the engine reads fastest. */
function traitsOf(declaration: object): Partial<Traits> {
  return Object.fromEntries(Object.entries(declaration).filter(([key]) => key in plainTraits));
}

export function builtin<F extends FlagSpecs>(declaration: Declaration<F>): Builtin {
  const specs: FlagSpecs = declaration.flags ?? {};
  const absent = Object.entries(specs).map(([key, spec]) => [key, spec.absent]);
  const defaults = Object.fromEntries(absent) as FlagValues<F>;
  const keys = new Map<string, string>();
  for (const [key, spec] of Object.entries(specs)) {
    for (const spelling of spec.spellings) keys.set(spelling, key);
  }
  const { run, raw = false } = declaration;
  return {
    ...plainTraits,
    ...traitsOf(declaration),
    flags: specs,

    run(shell, args, extras) {
      if (raw || args.length === 0 || !args[0].startsWith('-')) {
        return run({ shell, flags: defaults, operands: args, args, extras });
      }
      const flags = { ...defaults };
      const operands = args.slice(readFlags(args, specs, keys, flags));
      return run({ shell, flags, operands, args, extras });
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
    const earlier = values[key];
    if (Array.isArray(earlier)) values[key] = earlier.concat(attached ?? args[next++]);
    else if (needsArgument) values[key] = attached ?? args[next++];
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

export function usage(message: string): never {
  throw new UsageError(message, { status: 2, reach: Reach.Command });
}

export function unknownFlag(spelling: string): never {
  return usage(`${spelling}: invalid option`);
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
      shell.complain(error, error.hint);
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
