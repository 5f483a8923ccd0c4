import { joined } from '../../lang/text/primitives.ts';
import { sys } from '../os/sys.ts';

/** From so many parts on, one flat string is cheaper than a tree of pieces. */
const FEWEST_JOINED = 3;
/** The engine limits the arguments of a call. */
const MOST_JOINED = 1000;

/** Two ways to spell one part of a string: as a string or a safe integer, and as a string. */
export interface Term {
  readonly scalar: string;
  readonly text: () => string;
}

export function textTerm(js: string): Term {
  return { scalar: js, text: () => js };
}

/**
 * Builds one JavaScript function. Nothing that a user wrote goes into its text: strings and objects
 * reach it as named constants, so data can never become code.
 */
export class Emitter {
  private readonly constants = new Map<unknown, string>();
  private names = 0;

  /** The name under which the code can use a value. */
  constant(value: unknown): string {
    let name = this.constants.get(value);
    if (name === undefined) this.constants.set(value, (name = `k${this.constants.size}`));
    return name;
  }

  /** A call of a function of the interpreter. */
  call(callee: (...args: never[]) => unknown, ...args: string[]): string {
    return `${this.constant(callee)}(${args.join(', ')})`;
  }

  /** Code for the string that the terms make together. */
  join(terms: readonly Term[]): string {
    if (terms.length >= FEWEST_JOINED && terms.length <= MOST_JOINED)
      return this.call(joined, ...terms.map(({ scalar }) => scalar));
    return `(${terms.map(({ text }) => text()).join(' + ') || "''"})`;
  }

  /** A new name for a variable or a label. */
  fresh(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  /** The body may also use the keys of `known` as names, and the functions that `helpers` declares. */
  link(known: Record<string, unknown>, parameters: string[], body: string, helpers = ''): unknown {
    const names = [...Object.keys(known), ...this.constants.values()];
    const values = [...Object.values(known), ...this.constants.keys()];
    // V8 folds these into optimised code, as it would not a parameter. A `const` needs checks.
    const bindings = names.map((name, i) => `${name} = values[${i}]`).join(', ');
    const source = `'use strict'; var ${bindings}; ${helpers}
      var generated = (function (${parameters.join(', ')}) {\n${body}\n});
      return generated;`;
    sys.wakeOptimisers();
    return (new Function('values', source) as (values: unknown[]) => unknown)(values);
  }
}
