/** Functions that convert, measure and order values. */

import { narrowInt, parseDecimal } from '../../../lang/data/numbers.ts';
import { AssocArray } from '../../value/assoc-array.ts';
import { withoutBashArray } from '../../value/comparison.ts';
import { isInt, stringify, toDouble, toInt, toNumber, truthy } from '../../value/convert.ts';
import { Obj, Range } from '../../value/entities.ts';
import { exprError, wrongType } from '../../value/expr-error.ts';
import type { Int } from '../../value/int.ts';
import { ShellArray } from '../../value/shell-array.ts';
import { Dict, dictOf, Float, type List, typeName, type Value } from '../../value/value.ts';
import { FrameValue } from '../core/frame.ts';
import { any, bool, dict, instanceParam, list, named, native, optional, str } from './native.ts';
import type { NativeTable } from './native.ts';
import { sorted } from './sorting.ts';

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
