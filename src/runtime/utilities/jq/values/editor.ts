/** Changing the parts of a value. */

import { OrderedDict } from '../../../../lang/data/dict.ts';
import { NESTING_LIMIT } from '../../../../lang/data/json-decoder.ts';
import {
  asPath,
  BAD_SLICE,
  boundsOf,
  cannotIndex,
  getPath,
  index,
  isIterable,
  itemsOf,
  positionOf,
} from './access.ts';
import { add, copyFields, multiply } from './arithmetic.ts';
import { deletePaths } from './deletion.ts';
import {
  doubleOf,
  isNumber,
  isObject,
  type Json,
  type JsonObject,
  raise,
  typeOf,
} from './value.ts';

/** The engine holds no longer array. */
const LONGEST_ARRAY = 2 ** 27 - 3;
/** To copy a container this small costs less than to keep track of it. */
const SMALL = 8;

type Container = Json[] | JsonObject;

/**
 * Makes a series of changes to one value in linear time. It copies a container the first time that
 * it changes it, and then owns the copy, which it changes in place from then on. So any part of
 * the value that a filter could keep must first pass through `take` or `releaseAll`.
 */
export class Editor {
  /** Whatever holds an owned container is owned too. */
  private owned: Set<Container> | null = null;

  /** Gives up all that it owns within `value`. */
  private release(value: Json): Json {
    if (
      this.owned !== null &&
      isIterable(value) &&
      this.owned.delete(value) &&
      this.owned.size > 0
    ) {
      for (const item of itemsOf(value)) this.release(item);
    }
    return value;
  }

  releaseAll(value: Json): Json {
    this.owned = null;
    return value;
  }

  /** Reads a part, for a filter to see. */
  take(root: Json, path: Json[]): Json {
    // A slice is a new array of the same items.
    if (this.owned !== null && path.some(isObject)) this.owned = null;
    return this.release(getPath(root, path));
  }

  set(root: Json, path: Json, value: Json): Json {
    return this.change(root, asPath(path), 0, value, '=');
  }

  /** Does `+=`. */
  append(root: Json, path: Json[], value: Json): Json {
    return this.change(root, path, 0, value, '+');
  }

  /** Does `*=`. */
  multiply(root: Json, path: Json[], value: Json): Json {
    return this.change(root, path, 0, value, '*');
  }

  /** Does `delpaths`. One key leaves a large object in place. */
  remove(root: Json, paths: Json[][]): Json {
    if (paths.length === 0) return root;
    const [above, key] = [paths[0].slice(0, -1), paths[0].at(-1)];
    const parent = paths.length === 1 && !above.some(isObject) ? getPath(root, above) : null;
    if (!isObject(parent) || parent.map === null || typeof key !== 'string')
      return deletePaths(this.releaseAll(root), paths);
    const result = this.append(root, above, new OrderedDict());
    (getPath(result, above) as JsonObject).delete(key);
    return result;
  }

  private change(
    old: Json,
    path: Json[],
    depth: number,
    value: Json,
    operator: '=' | '+' | '*',
  ): Json {
    if (depth === path.length) {
      if (operator === '+') return this.sum(old, value);
      if (operator === '*') return this.product(old, value, 0);
      this.release(old);
      return value;
    }
    const key = path[depth];
    const item = this.change(index(old, key), path, depth + 1, value, operator);
    if (typeof key === 'string' && (old === null || isObject(old))) {
      return this.writableObject(old ?? new OrderedDict(), item).set(key, item);
    }
    if (typeof old === 'string') return raise('Cannot update string slices');
    if (old !== null && !Array.isArray(old)) return cannotIndex(old, key);
    if (isNumber(key)) return this.setItem(old ?? [], doubleOf(key), item);
    if (!isObject(key)) return raise(`Cannot update field at ${typeOf(key)} index of array`);
    const [start, end] = boundsOf(key, old?.length ?? 0) ?? raise(BAD_SLICE);
    if (!Array.isArray(item))
      return raise('A slice of an array can only be assigned another array');
    this.owned = null;
    return old === null ? item : old.slice(0, start).concat(item, old.slice(end));
  }

  private setItem(old: Json[], key: number, item: Json): Json {
    if (Number.isNaN(key)) raise('Cannot set array element at NaN index');
    const position = positionOf(key, old.length);
    if (position < 0) raise('Out of bounds negative array index');
    if (position >= LONGEST_ARRAY) raise('Array index too large');
    const items = this.writableArray(old, item);
    while (items.length < position) items.push(null);
    items[position] = item;
    return items;
  }

  private sum(old: Json, more: Json): Json {
    if (isObject(old) && isObject(more)) return copyFields(this.writableObject(old, null), more);
    if (!Array.isArray(old) || !Array.isArray(more)) return add(old, more);
    const items = this.writableArray(old, null);
    for (const item of more) items.push(item);
    return items;
  }

  private product(old: Json, more: Json, depth: number): Json {
    if (!isObject(old) || !isObject(more)) return multiply(old, more);
    if (depth > NESTING_LIMIT) raise('Object merge too deep');
    let result = old;
    for (const [key, value] of more) {
      const before = result.get(key) ?? null;
      const isMerged = isObject(before) && isObject(value);
      if (!isMerged) this.release(before);
      const item = isMerged ? this.product(before, value, depth + 1) : value;
      result = this.writableObject(result, item).set(key, item);
    }
    return result;
  }

  private owns(value: Json): boolean {
    return this.owned !== null && isIterable(value) && this.owned.has(value);
  }

  /** `item` is about to go into the container. */
  private adopt<T extends Container>(copy: T, size: number, item: Json): T {
    if (size > SMALL || this.owns(item)) (this.owned ??= new Set()).add(copy);
    return copy;
  }

  private writableArray(old: Json[], item: Json): Json[] {
    return this.owns(old) ? old : this.adopt(old.slice(), old.length, item);
  }

  private writableObject(old: JsonObject, item: Json): JsonObject {
    return this.owns(old) ? old : this.adopt(OrderedDict.from(old), old.size, item);
  }
}
