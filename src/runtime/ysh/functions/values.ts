/** Functions that convert, measure and order values. */

import { narrowInt, parseDecimal } from '../../../lang/data/numbers.ts';
import { arranged, FEW_KEYS, orderOfPlainKeys } from '../../../lang/data/ordering.ts';
import { AssocArray } from '../../value/assoc-array.ts';
import { sortOrder, withoutBashArray } from '../../value/comparison.ts';
import { isInt, stringify, toDouble, toInt, toNumber, truthy } from '../../value/convert.ts';
import { type Callable, Obj, Range } from '../../value/entities.ts';
import { exprError, wrongType } from '../../value/expr-error.ts';
import type { Int } from '../../value/int.ts';
import { ShellArray } from '../../value/shell-array.ts';
import { Dict, dictOf, Float, type List, typeName, type Value } from '../../value/value.ts';
import { Func, toCallable } from '../core/callables.ts';
import { ExprValue } from '../core/code.ts';
import { FrameValue } from '../core/frame.ts';
import { any, bool, dict, instanceParam, list, named, native, optional, str } from './native.ts';
import type { NativeTable } from './native.ts';

const float = instanceParam('a Float', Float);
export const obj = instanceParam('an Obj', Obj);

export function lengthOf(value: Value): number {
  if (typeof value === 'string' || Array.isArray(value)) return value.length;
  if (value instanceof Dict) return value.size;
  throw wrongType('the argument of len()', 'a Str, List or Dict', value);
}

export function makeInt(value: Value): Int {
  if (typeof value === 'boolean') return value ? 1 : 0;
  if (!(value instanceof Float)) return toInt(value);
  const whole = Math.trunc(value.value) + 0;
  if (Number.isSafeInteger(whole)) return whole;
  const wide = Number.isFinite(whole) ? narrowInt(BigInt(whole)) : null;
  if (wide === null) throw exprError(`${stringify(value)} does not fit in an Int`);
  return wide;
}

function makeFloat(value: Value): Float {
  return new Float(
    (typeof value === 'string' ? parseDecimal(value) : null) ?? toDouble(toNumber(value)),
  );
}

function makeList(value: Value): List {
  if (Array.isArray(value)) return value.slice();
  if (value instanceof Dict) return value.keys();
  if (value instanceof ShellArray) return value.values();
  if (!(value instanceof Range)) {
    throw wrongType('the argument of list()', 'a List, Dict or Range', value);
  }
  const items: List = [];
  for (let i = value.lower; i < value.upper; i++) items.push(i);
  return items;
}

function makeDict(value: Value): Dict {
  if (value instanceof FrameValue) return value.toDict();
  if (value instanceof Obj) return dictOf(value.props);
  const source = value instanceof AssocArray ? withoutBashArray(value) : value;
  if (source instanceof Dict) return dictOf(source);
  throw wrongType('the argument of dict()', 'a Dict, Obj or Frame', value);
}

function lookUp(container: Value, key: string, fallback: Value): Value {
  const entries = container instanceof Obj ? container.props : container;
  if (!(entries instanceof Dict))
    throw wrongType('the subject of get()', 'a Dict or Obj', container);
  const value = entries.get(key);
  return value === undefined ? fallback : value;
}

/** On a few keys, the engine's sort spends most of its time on getting ready. */
function sortByInsertion(items: List, keys: List, sign: number): List {
  for (let end = 1; end < items.length; end++) {
    const item = items[end];
    const key = keys[end];
    let at = end;
    for (; at > 0 && sign * sortOrder(keys[at - 1], key) > 0; at--) {
      keys[at] = keys[at - 1];
      items[at] = items[at - 1];
    }
    keys[at] = key;
    items[at] = item;
  }
  return items;
}

function keysFor(items: List, key: Callable): List {
  const keys = items.slice();
  for (let i = 0; i < keys.length; i++)
    keys[i] = key instanceof Func ? key.callWithOne(keys[i]) : key.call([keys[i]], null, undefined);
  return keys;
}

/** Items that compare equal keep their order, in reverse too. */
function sorted(items: List, key: Value, reverse: boolean): List {
  if (key instanceof ExprValue) throw wrongType('key', 'a func', key);
  const sign = reverse ? -1 : 1;
  // A key function may change the List.
  const given = items.slice();
  const keys = key === null ? given : keysFor(given, toCallable(key, undefined));
  if (keys.length <= FEW_KEYS) return sortByInsertion(given, keys, sign);
  const order = orderOfPlainKeys(keys, sign);
  if (order !== null) return arranged(given, order);
  const positions = keys.map((_, position) => position);
  return positions.sort((a, b) => sign * sortOrder(keys[a], keys[b])).map((at) => given[at]);
}

function testFloat(value: Value, test: (number: number) => boolean): boolean {
  if (value instanceof Float) return test(value.value);
  if (isInt(value)) return false;
  throw wrongType('the argument', 'a number', value);
}

export const valueFunctions: NativeTable = {
  len: native('count the items of a List or Dict, or the bytes of a Str', [any('value')], lengthOf),
  type: native("give the name of a value's type", [any('value')], typeName),
  bool: native('give false for null, false, zero and what is empty', [any('value')], truthy),
  int: native('convert to an Int, dropping any fraction', [any('value')], makeInt),
  float: native('convert to a Float', [any('value')], makeFloat),
  str: native('convert to a Str, as a word would', [any('value')], (value) => stringify(value)),
  list: native("copy a List, or list a Dict's keys or a Range", [any('value')], makeList),
  dict: native('copy a Dict, or the fields of an Obj or Frame', [any('value')], makeDict),

  keys: native("list a Dict's keys", [dict('dict')], (entries) => entries.keys()),
  values: native("list a Dict's values", [dict('dict')], (entries) => entries.values()),
  get: native(
    'give the value of a key, or the default if there is none',
    [any('dict'), str('key'), optional(any('default'), null)],
    lookUp,
  ),
  sorted: native(
    'give a sorted copy of a List',
    [list('items'), named(any('key'), null), named(bool('reverse'), false)],
    sorted,
  ),

  floatsEqual: native(
    'say whether two Floats are exactly equal',
    [float('a'), float('b')],
    (a, b) => a.value === b.value,
  ),
  isinf: native('say whether a number is infinite', [any('number')], (value) =>
    testFloat(value, (number) => Math.abs(number) === Infinity),
  ),
  isnan: native('say whether a number is NAN', [any('number')], (value) =>
    testFloat(value, Number.isNaN),
  ),

  Object: native(
    'make an Obj; Obj.new() is the newer spelling',
    [any('prototype'), dict('fields')],
    (prototype, fields) => {
      if (prototype === null || prototype instanceof Obj) return new Obj(fields, prototype);
      throw wrongType('a prototype', 'an Obj or null', prototype);
    },
  ),
  first: native("give the Dict that holds an Obj's fields", [obj('obj')], ({ props }) => props),
  rest: native("give an Obj's prototype, or null", [obj('obj')], ({ prototype }) => prototype),
  propView: native('the older name of first()', [obj('obj')], ({ props }) => props),
  prototype: native('the older name of rest()', [obj('obj')], ({ prototype }) => prototype),
};
