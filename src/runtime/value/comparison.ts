/** Equality and order of YSH values. */

import { parseInteger } from '../../lang/data/numbers.ts';
import type { Site } from '../../lang/text/source.ts';
import { AssocArray } from './assoc-array.ts';
import { isInt, toNumber } from './convert.ts';
import { Obj } from './entities.ts';
import { exprError, wrongType } from './expr-error.ts';
import type { Int } from './int.ts';
import { ShellArray } from './shell-array.ts';
import { Dict, dictOf, Float, type List, typeName, type Value } from './value.ts';

function entriesOf(array: ShellArray | AssocArray): Dict {
  if (array instanceof ShellArray)
    return dictOf(array.indices().map((i) => [`${i}`, array.get(i) ?? '']));
  return dictOf(array.keys(true).map((key) => [key, array.get(key) ?? '']));
}

/** A bash array of either kind as a Dict, and any other value as it is. */
export function withoutBashArray(value: Value): Value {
  return value instanceof ShellArray || value instanceof AssocArray ? entriesOf(value) : value;
}

function equalDicts(left: Dict, right: Dict, site: Site | undefined): boolean {
  if (left.size !== right.size) return false;
  if (left.map === null && left.shape === right.shape) {
    for (let i = 0; i < left.size; i++) if (!equal(left.at(i), right.at(i), site)) return false;
    return true;
  }
  const [keys, values] = [left.keys(), left.values()];
  for (let i = 0; i < keys.length; i++) {
    const other = right.get(keys[i]);
    if (other === undefined || !equal(values[i], other, site)) return false;
  }
  return true;
}

function equalLists(left: List, right: List, site: Site | undefined): boolean {
  if (left.length !== right.length) return false;
  for (let i = 0; i < left.length; i++) if (!equal(left[i], right[i], site)) return false;
  return true;
}

/** `===`, which never converts. */
export function equal(left: Value, right: Value, site?: Site): boolean {
  if (typeof left !== 'object' && typeof right !== 'object') return left === right;
  if (left instanceof Float || right instanceof Float) {
    if (left === null || right === null) return false;
    const hint = 'use floatsEqual(), or compare their difference with a tolerance';
    throw exprError('a Float cannot be compared for equality (OILS-ERR-202)', site, hint);
  }
  if (typeof left !== 'object' || left === null || left instanceof Obj) return left === right;
  if (Array.isArray(left) && Array.isArray(right))
    return left === right || equalLists(left, right, site);
  if (left instanceof Dict && right instanceof Dict)
    return left === right || equalDicts(left, right, site);
  if (typeName(left) !== typeName(right)) return false;
  const [a, b] = [withoutBashArray(left), withoutBashArray(right)];
  if (a instanceof Dict && b instanceof Dict) return equalDicts(a, b, site);
  throw exprError(`values of type ${typeName(left)} cannot be compared`, site);
}

/** `~==`: does the string spell the value? */
export function spells(left: Value, right: Value, site?: Site): boolean {
  if (typeof left !== 'string') throw wrongType('the left side of ~==', 'a Str', left, site);
  const text = left.replace(/^[ \t\r\n]+|[ \t\r\n]+$/g, '');
  if (typeof right === 'string') return text === right;
  if (typeof right === 'boolean') return text.toLowerCase() === `${right}`;
  if (isInt(right)) return parseInteger(text) === right;
  throw wrongType('the right side of ~==', 'a Str, Int or Bool', right, site);
}

const searchHints = new Map([
  ['List', 'use list.includes(item)'],
  ['Str', 'use text.contains(part)'],
  ['Obj', 'first(obj) gives its fields as a Dict'],
]);

/** `key in container` */
export function isKeyOf(key: Value, container: Value, site?: Site): boolean {
  if (!(container instanceof Dict)) {
    const hint = searchHints.get(typeName(container));
    throw exprError(
      `the right side of in should be a Dict, got ${typeName(container)}`,
      site,
      hint,
    );
  }
  if (typeof key !== 'string') throw wrongType('the left side of in', 'a Str', key, site);
  return container.has(key);
}

/** An operand of `<` and its like, in a form that JavaScript compares exactly. */
export function magnitude(value: Value, site?: Site): Int {
  const number = toNumber(value, site, 'strcmp() compares strings');
  return number instanceof Float ? number.value : number;
}

function rank(value: Value): number {
  if (value === null) return 0;
  if (typeof value === 'boolean') return 1;
  if (isInt(value) || value instanceof Float) return 2;
  if (typeof value === 'string') return 3;
  if (Array.isArray(value)) return 4;
  throw exprError(`values of type ${typeName(value)} cannot be sorted`);
}

function order<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** NAN counts as the greatest of numbers, or it would leave its neighbours out of order. */
function numberOrder(a: Int, b: Int): number {
  return order(a, b) || Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

function textOrder(a: string, b: string): number {
  const difference = a !== '' && b !== '' ? a.charCodeAt(0) - b.charCodeAt(0) : 0;
  return difference !== 0 ? difference : a < b ? -1 : a === b ? 0 : 1;
}

/** The order of sorting: null, then Bools, numbers, strings by their bytes, and Lists. */
export function sortOrder(left: Value, right: Value): number {
  if (typeof left === 'number' && typeof right === 'number') return left - right;
  if (typeof left === 'string' && typeof right === 'string') return textOrder(left, right);
  if (Array.isArray(left) && Array.isArray(right)) return listOrder(left, right);
  if (left instanceof Float && right instanceof Float) return numberOrder(left.value, right.value);
  if (typeof left === 'boolean' && typeof right === 'boolean') return order(left, right);
  const difference = rank(left) - rank(right);
  return difference !== 0 || left === null
    ? difference
    : numberOrder(magnitude(left), magnitude(right));
}

export function listOrder(left: Value[], right: Value[]): number {
  for (let i = 0; i < left.length && i < right.length; i++) {
    const a = left[i];
    const b = right[i];
    // A number comes first in most keys, and usually decides.
    const result = typeof a === 'number' && typeof b === 'number' ? a - b : sortOrder(a, b);
    if (result !== 0) return result;
  }
  return left.length - right.length;
}
