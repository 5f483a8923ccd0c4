/** Reading and writing parts of containers: `a[i]`, `a[i:j]` and `d.key`. */

import { sliceShort } from '../../lang/data/short-lists.ts';
import { pieceOf, tailOf } from '../../lang/text/piece.ts';
import type { Site } from '../../lang/text/source.ts';
import { toInt } from './convert.ts';
import { Callable, Obj } from './entities.ts';
import { didYouMean, exprError, wrongType } from './expr-error.ts';
import { Dict, type List, typeName, type Value } from './value.ts';

function position(items: string | List, index: Value, site: Site | undefined): number {
  const given = toInt(index, site);
  const at = given < 0 ? Number(given) + items.length : Number(given);
  if (at >= 0 && at < items.length) return at;
  const subject = `a ${typeName(items)} of length ${items.length}`;
  throw exprError(`index ${given} is out of range for ${subject}`, site);
}

export function toKey(key: Value, site?: Site): string {
  if (typeof key === 'string') return key;
  const error = wrongType("a Dict's key", 'a Str', key, site);
  if (typeof key === 'number') error.hint = 'convert it with str()';
  throw error;
}

export function getEntry(dict: Dict, key: string, site?: Site): Value {
  const value = dict.get(key);
  if (value !== undefined) return value;
  throw exprError(`Dict has no key '${key}'`, site, didYouMean(key, dict.keys()));
}

export function getIndex(container: Value, index: Value, site?: Site): Value {
  if (Array.isArray(container) || typeof container === 'string') {
    const at = position(container, index, site);
    const isLastByte = typeof container === 'string' && at === container.length - 1;
    return isLastByte ? tailOf(container, 1) : container[at];
  }
  if (container instanceof Dict) return getEntry(container, toKey(index, site), site);
  const method = container instanceof Obj ? container.inherited('__index__') : undefined;
  if (method instanceof Callable) return method.call([container, index], null, site);
  throw wrongType('a value before [ ]', 'a Str, List or Dict', container, site);
}

export function setIndex(container: Value, index: Value, value: Value, site?: Site): void {
  if (Array.isArray(container)) container[position(container, index, site)] = value;
  else if (container instanceof Dict) container.set(toKey(index, site), value);
  else if (container instanceof Obj) container.props.set(toKey(index, site), value);
  else throw wrongType('a value whose item is set', 'a List or Dict', container, site);
}

/** An absent bound is undefined. Bounds beyond either end are clamped. */
export function getSlice(
  container: Value,
  lower: Value | undefined,
  upper: Value | undefined,
  site?: Site,
): Value {
  if (!Array.isArray(container) && typeof container !== 'string') {
    throw wrongType('a value that is sliced', 'a Str or List', container, site);
  }
  const start = lower === undefined ? 0 : Number(toInt(lower, site));
  const end = upper === undefined ? container.length : Number(toInt(upper, site));
  return typeof container === 'string'
    ? sliceOfText(container, start, end)
    : sliceOfList(container, start, end);
}

export function sliceOfText(text: string, start: number, end: number): string {
  return start < 0 && end >= text.length ? tailOf(text, -start) : pieceOf(text, start, end);
}

export function sliceOfList(items: Value[], start: number, end: number): Value[] {
  return sliceShort(items, start, end) ?? items.slice(start, end);
}

/** Where `setvar container.key = …` stores. */
export function fieldsOf(container: Value, site?: Site): Dict {
  if (container instanceof Dict) return container;
  if (container instanceof Obj) return container.props;
  throw wrongType('a value whose field is set', 'a Dict or Obj', container, site);
}

/** The items of `var a, b = value`. */
export function unpack(value: Value, count: number, site?: Site): List {
  if (!Array.isArray(value)) throw wrongType('a value for several names', 'a List', value, site);
  if (value.length === count) return value;
  throw exprError(`there are ${count} names, but ${value.length} values`, site);
}
