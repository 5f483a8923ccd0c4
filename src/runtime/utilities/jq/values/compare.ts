/** The order of all values, equality and containment. */

import { compareSpelled } from '../../../../lang/data/decimal.ts';
import { NESTING_LIMIT } from '../../../../lang/data/json-decoder.ts';
import {
  doubleOf,
  isNumber,
  isObject,
  type Json,
  type JsonObject,
  raise,
  typeOf,
} from './value.ts';

const ranks = { null: 0, boolean: 1, number: 3, string: 4, array: 5, object: 6 } as const;

export function rankOf(value: Json): number {
  return value === true ? 2 : ranks[typeOf(value)];
}

/** NaN is below every number, and so below itself. */
function compareDoubles(a: number, b: number): number {
  return a === b ? 0 : a < b || Number.isNaN(a) ? -1 : 1;
}

export function sortedKeys(object: JsonObject): string[] {
  return object.keys().sort();
}

function compareArrays(a: Json[], b: Json[], depth: number): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const order = compare(a[i], b[i], depth + 1);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

function compareObjects(a: JsonObject, b: JsonObject, depth: number): number {
  const keys = sortedKeys(a);
  let order = a.map === null && a.shape === b.shape ? 0 : compareArrays(keys, sortedKeys(b), 0);
  for (let i = 0; i < keys.length && order === 0; i++) {
    order = compare(a.get(keys[i]) ?? null, b.get(keys[i]) ?? null, depth + 1);
  }
  return order;
}

export function compare(a: Json, b: Json, depth: number = 0): number {
  if (typeof a === 'number' && typeof b === 'number') return compareDoubles(a, b);
  if (typeof a === 'string' && typeof b === 'string') return a === b ? 0 : a < b ? -1 : 1;
  if (depth > NESTING_LIMIT) raise('Comparison too deep');
  if (Array.isArray(a) && Array.isArray(b)) return compareArrays(a, b, depth);
  if (isObject(a) && isObject(b)) return compareObjects(a, b, depth);
  if (!isNumber(a) || !isNumber(b)) return rankOf(a) - rankOf(b);
  if (typeof a === 'object' && typeof b === 'object') return compareSpelled(a, b);
  return compareDoubles(doubleOf(a), doubleOf(b));
}

export function equal(a: Json, b: Json, depth: number = 0): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' && typeof b !== 'object') return false;
  if (depth > NESTING_LIMIT) raise('Equality check too deep');
  if (Array.isArray(a)) {
    return (
      Array.isArray(b) &&
      a.length === b.length &&
      a.every((item, i) => equal(item, b[i], depth + 1))
    );
  }
  if (!isObject(a)) return isNumber(a) && isNumber(b) && compare(a, b) === 0;
  if (!isObject(b) || a.size !== b.size) return false;
  for (const [key, value] of a) {
    const other = b.get(key);
    if (other === undefined || !equal(value, other, depth + 1)) return false;
  }
  return true;
}

export function contains(whole: Json, part: Json, depth: number = 0): boolean {
  if (depth > NESTING_LIMIT) raise('Containment check too deep');
  if (typeof whole === 'string' && typeof part === 'string') return whole.includes(part);
  if (Array.isArray(whole) && Array.isArray(part)) {
    return part.every((wanted) => whole.some((item) => contains(item, wanted, depth + 1)));
  }
  if (!isObject(whole) || !isObject(part)) return equal(whole, part);
  return [...part].every(([key, wanted]) => {
    const item = whole.get(key);
    return item !== undefined && contains(item, wanted, depth + 1);
  });
}
