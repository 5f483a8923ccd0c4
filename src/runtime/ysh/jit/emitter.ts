/** Builds one JavaScript function. Nothing that a user wrote goes into its text: only names of constants. */

import type { Ysh } from '../interpreter.ts';

export class Emitter {
  private readonly constants = new Map<unknown, string>();
  private readonly locals: string[] = [];
  private labels = 0;

  constructor(readonly ysh: Ysh) {}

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

  local(): string {
    const name = `v${this.locals.length}`;
    this.locals.push(name);
    return name;
  }

  label(): string {
    return `label${this.labels++}`;
  }

  /** The code may also use `ysh`, `shell`, `vars`, `pending` and `flow`. */
  build(parameters: string[], body: string): unknown {
    const names = [...this.constants.values()].join(', ');
    const source = `'use strict';
      const { shell, vars } = ysh, { pending } = shell, [${names}] = constants;
      return function (${parameters.join(', ')}) {
        let ${['flow', ...this.locals].join(', ')};
        ${body}
      };`;
    const make = new Function('ysh', 'constants', source) as (...args: unknown[]) => unknown;
    return make(this.ysh, [...this.constants.keys()]);
  }
}

/** Code that can be repeated freely: a name or a small literal. */
export function isAtom(code: string): boolean {
  return /^\w+$/.test(code);
}
