/**
 * What the code generator carries from node to node.
 *
 * A filter becomes JavaScript statements, with the code for whatever consumes its results nested
 * inside them. A generated function passes each result to a callback. It returns undefined, or else
 * the token of a label that is being broken out of, which every caller returns in turn.
 */

import type { Site } from '../../../../lang/text/source.ts';
import type { Binding, Node } from '../syntax/tree.ts';
import { Trail } from '../values/trail.ts';
import type { Json } from '../values/value.ts';
import { Singles } from './analysis.ts';
import type { Procedure } from './functions.ts';

/** In the mode `path`, a Trail flows in place of each value. */
export type Mode = 'value' | 'path';

/** Gives the code that consumes one result, which is a name or a constant. */
export interface Next {
  (result: string): string;
  /** The code is short enough to repeat. */
  isSmall?: boolean;
  /** Gives the code for a call of that function by itself, if nothing is left to do after this. */
  tail?: { of: Procedure; mode: Mode; jump(args: string[]): string };
}

export function small(next: (result: string) => string): Next {
  return Object.assign((result: string) => next(result), { isSmall: true });
}

/** The same consumer, for a place after which there is more to do. */
export function notLast(next: Next): Next {
  return Object.assign((result: string) => next(result), { isSmall: next.isSmall });
}

/** Where a running filter is, so that an error can point there. */
export class Progress {
  readonly sites: Site[] = [];
  step = -1;
  /** How many labels have been given a number. */
  labels = 0;

  get site(): Site | null {
    return this.sites[this.step] ?? null;
  }
}

/** One filter's generated code. Strings and objects reach it as constants, never as text. */
export class Unit {
  readonly singles = new Singles();
  readonly progress = new Progress();
  /** The calls that in-place.ts has replaced by their function's body. */
  readonly inlined = new Set<Node>();
  private readonly constants = new Map<unknown, string>();
  private names = 0;

  fresh(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  constant(value: unknown): string {
    if (value === null || typeof value === 'boolean') return `${value}`;
    if (typeof value === 'number') return Object.is(value, -0) ? '(-0)' : `(${value})`;
    const name = this.constants.get(value) ?? this.fresh('c');
    this.constants.set(value, name);
    return name;
  }

  link(expression: string): unknown {
    // The engine folds these into optimised code. A `const` would need checks.
    const bindings = [...this.constants.values()].map(
      (name, i) => `var ${name} = constants[${i}];`,
    );
    const source = `'use strict'; ${bindings.join('')} return ${expression};`;
    return (new Function('constants', source) as (constants: unknown[]) => unknown)([
      ...this.constants.keys(),
    ]);
  }
}

/** Names a member in generated code, in a way that the type checker follows. */
export function member<Owner>(owner: string, name: keyof Owner & string): string {
  return `${owner}.${name}`;
}

/** A `label`, while its body is being generated. */
export interface Label {
  /** The variable that holds the value which stands for the label. */
  readonly token: string;
  /** Whether some `break` raises the token as an error, and does not just return it. */
  isRaised: boolean;
}

type Compiled = string | Procedure | Label;

/** Stands among the names wherever code starts whose errors may be caught. */
const guard: Binding = { name: 'try' };

interface Names {
  readonly binding: Binding;
  readonly compiled: Compiled;
  readonly outer: Names | null;
}

export class Context {
  constructor(
    readonly unit: Unit,
    readonly mode: Mode = 'value',
    private readonly names: Names | null = null,
  ) {}

  get tracksPaths(): boolean {
    return this.mode === 'path';
  }

  in(mode: Mode): Context {
    return mode === this.mode ? this : new Context(this.unit, mode, this.names);
  }

  with(binding: Binding, compiled: Compiled): Context {
    return new Context(this.unit, this.mode, { binding, compiled, outer: this.names });
  }

  /** The generated name of a variable or editor. */
  nameOf(binding: Binding): string {
    return this.find(binding) as string;
  }

  /** For code that may run within a `try`. */
  guarded(): Context {
    return this.with(guard, '');
  }

  labelOf(binding: Binding): Label {
    return this.find(binding) as Label;
  }

  /** Whether a `try` may stand between a label and this place. */
  isGuardedSince(label: Binding): boolean {
    for (let { names } = this; names !== null && names.binding !== label; names = names.outer)
      if (names.binding === guard) return true;
    return false;
  }

  /** What stands for a function or a parameter. */
  procedureOf(binding: Binding): Procedure {
    return this.find(binding) as Procedure;
  }

  call(callee: (...args: never[]) => unknown, ...args: string[]): string {
    return `${this.unit.constant(callee)}(${args.join(', ')})`;
  }

  /** Computes an expression once, and hands on its name. */
  keep(expression: string, next: Next): string {
    const name = this.unit.fresh('v');
    return `const ${name} = ${expression};\n${next(name)}`;
  }

  /** Notes the place of an operation that may fail. */
  at(site: Site): string {
    const { progress } = this.unit;
    return `${member<Progress>(this.unit.constant(progress), 'step')} = ${progress.sites.push(site) - 1}; `;
  }

  /** The value in whatever flows in this mode. */
  valueOf(flowing: string): string {
    return this.tracksPaths ? member<Trail>(flowing, 'value') : flowing;
  }

  /** Adapts a consumer of this mode to plain values that were computed from `input`. */
  computed(input: string, next: Next): Next {
    if (!this.tracksPaths) return notLast(next);
    return (value) => this.keep(`${member<Trail>(input, 'become')}(${value})`, next);
  }

  trailFrom(value: string): string {
    return `new ${this.unit.constant(Trail)}(${value})`;
  }

  /** Lets `use` give the consumer results from several places, without repeating its code. */
  shared(next: Next, use: (next: Next) => string): string {
    if (next.isSmall) return use(next);
    const name = this.unit.fresh('k');
    return `const ${name} = ${this.callback(next)};\n${use(small((result) => invoke(name, result)))}`;
  }

  /** Runs code that gives at most one result, and only then the consumer. */
  joined(next: Next, use: (next: Next) => string): string {
    const name = this.unit.fresh('v');
    const store = small((result) => `${name} = ${result};\n`);
    return `let ${name};\n{ ${use(store)} }\nif (${name} !== undefined) { ${next(name)} }\n`;
  }

  callback(next: Next): string {
    const name = this.unit.fresh('v');
    // The parentheses tell the engine to compile the function at once, and not to parse it twice.
    return `(function (${name}) {\n${next(name)}})`;
  }

  private find(binding: Binding): Compiled {
    let { names } = this;
    while (names !== null && names.binding !== binding) names = names.outer;
    if (names === null) throw new Error(`jq: ${binding.name} was not compiled`);
    return names.compiled;
  }
}

/** Calls a generated function, and passes a `break` on. */
export function invoke(callee: string, ...args: string[]): string {
  return `{ const broken = ${callee}(${args.join(', ')}); if (broken !== undefined) return broken; }\n`;
}

export function truthy(value: string): string {
  return `(${value} !== false && ${value} !== null)`;
}

export type CompiledFilter = (input: Json, emit: (result: Json) => undefined) => void;
