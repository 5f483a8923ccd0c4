/** How a builtin function or method is declared. Its checks and its help come from one place. */

import type { Site } from '../../../lang/text/source.ts';
import { locate, type ShellError } from '../../value/errors.ts';
import { Callable } from '../../value/entities.ts';
import { didYouMean, exprError, wrongType } from '../../value/expr-error.ts';
import { Dict, type List, type Value } from '../../value/value.ts';
import type { Ysh } from '../core/interpreter.ts';

export interface Param<T extends Value> {
  readonly name: string;
  /** What it takes, as in `a Str`. */
  readonly wants: string;
  readonly accepts: (value: Value) => value is T;
  /** Set if it takes only the instances of one class, which has no subclasses. */
  readonly type?: abstract new (...args: never[]) => unknown;
  readonly style: 'required' | 'optional' | 'named';
  readonly fallback: Value;
}

export function paramType<T extends Value>(
  wants: string,
  accepts: (value: Value) => value is T,
): (name: string) => Param<T> {
  return (name) => ({ name, wants, accepts, style: 'required', fallback: null });
}

export function instanceParam<T extends Value>(
  wants: string,
  type: abstract new (...args: never[]) => T,
): (name: string) => Param<T> {
  const make = paramType(wants, (value): value is T => value instanceof type);
  return (name) => ({ ...make(name), type });
}

export const any = paramType('a value', (value): value is Value => value === null || true);
export const str = paramType('a Str', (value) => typeof value === 'string');
export const int = paramType('an Int', (value) => typeof value === 'number');
export const bool = paramType('a Bool', (value) => typeof value === 'boolean');
export const list = paramType('a List', (value): value is List => Array.isArray(value));
export const dict = paramType('a Dict', (value): value is Dict => value instanceof Dict);

function withFallback(style: 'optional' | 'named') {
  return <T extends Value, F extends T | null>(param: Param<T>, fallback: F): Param<T | F> => ({
    ...param,
    style,
    fallback,
    accepts: (value): value is T | F => value === fallback || param.accepts(value),
  });
}

export const optional = withFallback('optional');
export const named = withFallback('named');

export type Arguments<P> = { [K in keyof P]: P[K] extends Param<infer T> ? T : never };

/** What a call may change, other than variables. A subshell forks first if it does not know. */
type Changes = 'nothing' | 'subject' | 'anything';

export interface Native {
  readonly changes: Changes;
  readonly summary: string;
  readonly params: readonly Param<Value>[];
  readonly run: (...args: never[]) => Value | undefined;
}

/** `run` gets one argument for each parameter, then the interpreter, and the place of the call. */
export function native<const P extends readonly Param<Value>[]>(
  summary: string,
  params: P,
  run: (...args: [...Arguments<P>, Ysh, Site | undefined]) => Value | undefined,
): Native {
  return { changes: 'anything', summary, params, run: run as unknown as Native['run'] };
}

/** Like `native`, for one that is called for its effect, and gives null. */
export function action<const P extends readonly Param<Value>[]>(
  summary: string,
  params: P,
  run: (...args: [...Arguments<P>, Ysh, Site | undefined]) => void,
): Native {
  return { changes: 'anything', summary, params, run: run as unknown as Native['run'] };
}

export type NativeTable = Record<string, Native>;

export function changing(changes: Changes, table: NativeTable): NativeTable {
  return Object.fromEntries(
    Object.entries(table).map(([name, spec]) => [name, { ...spec, changes }]),
  );
}

/** Matches the arguments of a call to parameters, and checks their types. */
export class Parameters<P extends readonly Param<Value>[]> {
  private readonly least: number = 0;
  private readonly most: number = 0;

  constructor(
    private readonly name: string,
    private readonly params: P,
    /** The first parameter is the subject. */
    private readonly isMethod = false,
  ) {
    for (const { style } of params) {
      if (style === 'required') this.least++;
      if (style !== 'named') this.most++;
    }
  }

  /** Such as `split(separator; count=-1)`. */
  get signature(): string {
    const spell = ({ name, style, fallback }: Param<Value>): string =>
      style === 'required' ? name : `${name}=${JSON.stringify(fallback)}`;
    const byPosition = this.params.slice(this.isMethod ? 1 : 0, this.most).map(spell);
    const byName = this.params.slice(this.most).map(spell);
    const rest = byName.length > 0 ? `; ${byName.join(', ')}` : '';
    return `${this.name}(${byPosition.join(', ')}${rest})`;
  }

  /** Leaves room for `spare` more items. */
  bind(args: Value[], named: Dict | null, site: Site | undefined, spare = 0): Arguments<P> {
    const { params } = this;
    const given = args.length;
    if (given < this.least || given > this.most) throw this.badCount(given, site);
    if (named !== null) this.checkNames(named, site);
    const all = new Array<Value>(params.length + spare);
    for (let i = 0; i < params.length; i++) {
      const param = params[i];
      const value = i < given ? args[i] : i < this.most ? undefined : named?.get(param.name);
      if (value === undefined) all[i] = param.fallback;
      else all[i] = param.accepts(value) ? value : this.clamped(param, value, site);
    }
    return all as Arguments<P>;
  }

  /** An Int too wide for a number is, as a count or a position, as good as the widest that fits. */
  private clamped(param: Param<Value>, value: Value, site: Site | undefined): number {
    if (typeof value === 'bigint' && param.accepts(0))
      return value < 0 ? Number.MIN_SAFE_INTEGER : Number.MAX_SAFE_INTEGER;
    throw wrongType(`'${param.name}' of ${this.name}`, param.wants, value, site);
  }

  private badCount(given: number, site: Site | undefined): ShellError {
    const problem = given < this.least ? 'too few' : 'too many';
    const hint = `the signature is ${this.signature}`;
    return exprError(`${problem} typed arguments for ${this.name}`, site, hint);
  }

  private checkNames(named: Dict, site: Site | undefined): void {
    const known = this.params.slice(this.most).map((param) => param.name);
    for (const name of named.keys()) {
      if (known.includes(name)) continue;
      throw exprError(
        `${this.name} has no named argument '${name}'`,
        site,
        didYouMean(name, known),
      );
    }
  }
}

export class BuiltinFunc extends Callable {
  private readonly parameters: Parameters<Native['params']>;
  private readonly run: (...args: unknown[]) => Value | undefined;

  constructor(
    name: string,
    readonly spec: Native,
    private readonly ysh: Ysh,
    isMethod = false,
  ) {
    super();
    this.parameters = new Parameters(name, spec.params, isMethod);
    this.run = spec.run as BuiltinFunc['run'];
  }

  get typeName(): string {
    return 'BuiltinFunc';
  }

  call(args: Value[], named: Dict | null, site: Site | undefined): Value {
    const all = this.parameters.bind(args, named, site, 2) as unknown[];
    all[all.length - 2] = this.ysh;
    all[all.length - 1] = site;
    this.beforeCall(args[0]);
    try {
      return this.run(...all) ?? null;
    } catch (error) {
      throw site === undefined ? error : locate(error, site);
    }
  }

  override callWithOne(argument: Value): Value {
    const { params } = this.spec;
    if (params.length !== 1 || params[0].style === 'named' || !params[0].accepts(argument))
      return super.callWithOne(argument);
    this.beforeCall(argument);
    return this.run(argument, this.ysh, undefined) ?? null;
  }

  private beforeCall(subject: Value): void {
    const { shell, unforked } = this.ysh;
    if (shell.inPlace === null) return;
    unforked.count();
    if (this.spec.changes === 'subject') unforked.willChange(subject);
    if (this.spec.changes === 'anything') shell.separate();
  }
}
