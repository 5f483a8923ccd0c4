/** YSH's values that are not plain data, and need nothing of the interpreter. */

import type { Site } from '../../lang/text/source.ts';
import { type Dict, Entity, makeEntity, type Value } from './value.ts';

/** The integers from `lower` up to, but without, `upper`. */
export class Range implements Entity {
  static {
    makeEntity(this);
  }

  constructor(
    readonly lower: number,
    readonly upper: number,
  ) {}

  get typeName(): string {
    return 'Range';
  }
}

export class Obj implements Entity {
  static {
    makeEntity(this);
  }

  constructor(
    readonly props: Dict,
    readonly prototype: Obj | null,
  ) {}

  get typeName(): string {
    return 'Obj';
  }

  /** Looks along the prototypes only, which is where methods live. */
  inherited(name: string): Value | undefined {
    for (let link = this.prototype; link !== null; link = link.prototype) {
      const value = link.props.get(name);
      if (value !== undefined) return value;
    }
    return undefined;
  }
}

/** Whatever an expression can call. */
export abstract class Callable extends Entity {
  /** The callee may keep or change `args` and `named`. */
  abstract call(args: Value[], named: Dict | null, site: Site | undefined): Value;

  /** For a builtin that makes a call for each of many items. */
  callWithOne(argument: Value): Value {
    return this.call([argument], null, undefined);
  }
}

/** A method together with the value that it was looked up on. */
export class BoundFunc extends Callable {
  constructor(
    private readonly self: Value,
    private readonly method: Callable,
  ) {
    super();
  }

  get typeName(): string {
    return 'BoundFunc';
  }

  call(args: Value[], named: Dict | null, site: Site | undefined): Value {
    return this.method.call([this.self, ...args], named, site);
  }
}

/** `io.stdin`, which only a `for` loop can use. */
export class Stdin extends Entity {
  get typeName(): string {
    return 'Stdin';
  }
}
