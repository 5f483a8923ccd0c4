/** Flags as data, and GNU's way of reading them from a command line. */

import { usage } from './io.ts';

export interface Flag<Value = unknown> {
  /** Such as `-n` and `--lines`. `-NUM` takes a run of digits as the value. */
  readonly spellings: readonly string[];
  readonly kind: 'switch' | 'value' | 'optional' | 'list';
  /** What the help calls the value. */
  readonly placeholder: string;
  readonly help: string;
  readonly absent: Value;
}

export type FlagTable = Record<string, Flag>;
export type FlagValues<Table extends FlagTable> = { [Key in keyof Table]: Table[Key]['absent'] };

export function flag(spellings: string, help: string): Flag<boolean> {
  return { spellings: spellings.split(' '), kind: 'switch', placeholder: '', help, absent: false };
}

/** A flag with a value; the last one given counts. */
export function option(spellings: string, placeholder: string, help: string): Flag<string | null> {
  return { spellings: spellings.split(' '), kind: 'value', placeholder, help, absent: null };
}

/** The value must be attached, as in `-i.bak`; without one it is empty. */
export function optional(
  spellings: string,
  placeholder: string,
  help: string,
): Flag<string | null> {
  return { ...option(spellings, placeholder, help), kind: 'optional' };
}

/** A flag whose every value counts. */
export function list(
  spellings: string,
  placeholder: string,
  help: string,
): Flag<readonly string[]> {
  return { spellings: spellings.split(' '), kind: 'list', placeholder, help, absent: [] };
}

export class Arguments<Table extends FlagTable = FlagTable> {
  readonly operands: string[] = [];
  /** Each flag as it came, for utilities that care about their order. */
  readonly given: { key: keyof Table; value: string }[] = [];

  constructor(readonly flags: FlagValues<Table>) {}

  /** Of several flags that override each other, the one that was given last. */
  last<Key extends keyof Table>(...keys: Key[]): Key | undefined {
    return this.given.findLast(({ key }) => keys.includes(key as Key))?.key as Key | undefined;
  }
}

export interface Syntax {
  /**
   * By default flags may follow operands. With `leading` the first operand ends them, with `numbers`
   * so does a negative number, and with `none` every argument is an operand.
   */
  readonly flagsAre?: 'leading' | 'numbers' | 'none';
  /** Rewrites obsolete forms before the flags are read. */
  readonly modernize?: (args: readonly string[]) => readonly string[];
}

/** Thrown on `--help` and `--version`. */
export class Question extends Error {}

const isDigit = (char: string): boolean => char >= '0' && char <= '9';

export class FlagReader {
  private readonly keys = new Map<string, string>();
  private readonly defaults: Record<string, unknown> = {};

  constructor(
    private readonly table: FlagTable,
    private readonly syntax: Syntax,
  ) {
    for (const [key, { spellings, absent }] of Object.entries(table)) {
      this.defaults[key] = absent;
      for (const spelling of spellings) this.keys.set(spelling, key);
    }
  }

  /** `doubt` is called where GNU's program, which has more flags, might read the line otherwise. */
  read(original: readonly string[], doubt: () => void): Arguments {
    const { flagsAre, modernize } = this.syntax;
    const args = modernize ? modernize(original) : original;
    const result = new Arguments({ ...this.defaults });
    if (args.length === 1 && (args[0] === '--help' || args[0] === '--version')) {
      throw new Question(args[0]);
    }
    let inFlags = flagsAre !== 'none';
    for (let at = 0; at < args.length; at++) {
      const arg = args[at];
      if (inFlags && arg === '--') inFlags = false;
      else if (!inFlags || !this.isFlag(arg)) {
        result.operands.push(arg);
        if (flagsAre !== undefined) inFlags = false;
      } else if (arg[1] === '-') at += this.readLong(result, arg, args.at(at + 1), doubt);
      else at += this.readShort(result, arg, args.at(at + 1));
    }
    return result;
  }

  private isFlag(arg: string): boolean {
    if (arg.length < 2 || arg[0] !== '-') return false;
    return this.syntax.flagsAre !== 'numbers' || !(isDigit(arg[1]) || arg[1] === '.');
  }

  /** Gives the number of further arguments that it took. */
  private readShort(result: Arguments, arg: string, next: string | undefined): number {
    for (let at = 1; at < arg.length; at++) {
      const numberKey = isDigit(arg[at]) ? this.keys.get('-NUM') : undefined;
      if (numberKey !== undefined) {
        const start = at;
        while (at + 1 < arg.length && isDigit(arg[at + 1])) at++;
        this.record(result, numberKey, arg.slice(start, at + 1));
        continue;
      }
      const key = this.keys.get(`-${arg[at]}`) ?? usage(`invalid option -- '${arg[at]}'`);
      const { kind } = this.table[key];
      if (kind === 'switch') {
        this.record(result, key, '');
        continue;
      }
      const isAttached = at + 1 < arg.length || kind === 'optional';
      const value = isAttached ? arg.slice(at + 1) : next;
      this.record(result, key, value ?? usage(`option requires an argument -- '${arg[at]}'`));
      return isAttached ? 0 : 1;
    }
    return 0;
  }

  private readLong(
    result: Arguments,
    arg: string,
    next: string | undefined,
    doubt: () => void,
  ): number {
    const equals = arg.indexOf('=');
    const name = equals < 0 ? arg : arg.slice(0, equals);
    if (!this.keys.has(name)) doubt();
    const key = this.keys.get(name) ?? this.abbreviated(name);
    const { kind } = this.table[key];
    if (equals >= 0 && kind === 'switch') usage(`option '${name}' doesn't allow an argument`);
    const takesNext = equals < 0 && (kind === 'value' || kind === 'list');
    const value = takesNext ? next : arg.slice(name.length + 1);
    this.record(result, key, value ?? usage(`option '${name}' requires an argument`));
    return takesNext ? 1 : 0;
  }

  private abbreviated(name: string): string {
    if (name === '--help' || name === '--version') throw new Question(name);
    const candidates = [...this.keys].filter(([spelling]) => spelling.startsWith(name));
    if (candidates.length === 0) usage(`unrecognized option '${name}'`);
    const [[, key]] = candidates;
    if (candidates.some(([, other]) => other !== key)) usage(`option '${name}' is ambiguous`);
    return key;
  }

  private record({ flags, given }: Arguments, key: string, value: string): void {
    const { kind } = this.table[key];
    given.push({ key, value });
    if (kind === 'list') flags[key] = [...(flags[key] as string[]), value];
    else flags[key] = kind === 'switch' ? true : value;
  }
}

export function describeFlags(table: FlagTable): string {
  const rows = Object.values(table).map(({ spellings, kind, placeholder, help }) => {
    const joint = spellings.at(-1)?.startsWith('--') ? '=' : '';
    const value = kind === 'optional' ? `[${joint}${placeholder}]` : ` ${placeholder}`.trimEnd();
    return [spellings.join(', ') + value, help];
  });
  const width = Math.max(0, ...rows.map(([left]) => left.length));
  return rows.map(([left, help]) => `  ${left.padEnd(width)}  ${help}\n`).join('');
}
