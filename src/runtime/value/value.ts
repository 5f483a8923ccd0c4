/** What a variable can hold. OSH's start-up imports this file, so the rarer types live elsewhere. */

import { Float } from '../../lang/data/data.ts';
import { OrderedDict } from '../../lang/data/dict.ts';
import { AssocArray } from './assoc-array.ts';
import type { Int } from './int.ts';
import { ShellArray } from './shell-array.ts';

export { Float };

export type List = Value[];
export type Dict = OrderedDict<Value>;
export const Dict = OrderedDict<Value>;

/** The base of every value that is not plain data: Obj, Func, Range, Eggex, Place and so on. */
export abstract class Entity {
  abstract get typeName(): string;
}

/**
 * Does what `extends Entity` would, for a class that scripts make in tight loops. The engine cannot
 * inline the constructor of a derived class.
 */
export function makeEntity(
  type: { prototype: Entity },
  base: { prototype: Entity } = Entity,
): void {
  Object.setPrototypeOf(type.prototype, base.prototype);
}

export type Value =
  null | boolean | Int | string | Float | List | Dict | ShellArray | AssocArray | Entity;

export function typeName(value: Value): string {
  if (typeof value === 'string') return 'Str';
  if (typeof value === 'boolean') return 'Bool';
  if (typeof value !== 'object') return 'Int';
  if (value === null) return 'Null';
  if (Array.isArray(value)) return 'List';
  if (value instanceof OrderedDict) return 'Dict';
  if (value instanceof Float) return 'Float';
  if (value instanceof ShellArray) return 'BashArray';
  if (value instanceof AssocArray) return 'BashAssoc';
  return value.typeName;
}

/** An array literal takes on the layout of any array that it has made, even one in the warm-up. */
function listOf(...items: List): List {
  return items;
}

/**
 * The engine's own `[]` holds only small integers until it meets another value. Each such change makes
 * it discard optimised code. It also makes room for seventeen at the first push, where most Lists
 * stay short.
 */
export function emptyList(): List {
  const items = listOf(0, 0, 0, 0);
  items.pop();
  items.pop();
  items.pop();
  items.pop();
  return items;
}

export function dictOf(entries: Iterable<readonly [string, Value]> | null | undefined): Dict {
  return OrderedDict.from(entries);
}
