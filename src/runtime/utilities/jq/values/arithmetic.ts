/** The operators `+ - * / %`. */

import { Spelled } from '../../../../lang/data/data.ts';
import { OrderedDict } from '../../../../lang/data/dict.ts';
import { charLength } from '../../../../lang/text/utf8.ts';
import { equal } from './compare.ts';
import { Editor } from './editor.ts';
import {
  doubleOf,
  isNumber,
  isObject,
  type Json,
  type JsonObject,
  raise,
  reject,
  rejectBoth,
} from './value.ts';

/** The engine holds no longer string. */
const LONGEST_STRING = 2 ** 29 - 24;

export function copyFields(target: JsonObject, source: JsonObject): JsonObject {
  return target.setAll(source);
}

export function add(a: Json, b: Json): Json {
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  if (typeof a === 'string' && typeof b === 'string') return a + b;
  if (a === null) return b;
  if (b === null) return a;
  if (isNumber(a) && isNumber(b)) return doubleOf(a) + doubleOf(b);
  if (Array.isArray(a) && Array.isArray(b)) return a.concat(b);
  if (isObject(a) && isObject(b)) return copyFields(OrderedDict.from(a), b);
  return rejectBoth(a, b, 'cannot be added');
}

export function subtract(a: Json, b: Json): Json {
  if (isNumber(a) && isNumber(b)) return doubleOf(a) - doubleOf(b);
  if (!Array.isArray(a) || !Array.isArray(b)) return rejectBoth(a, b, 'cannot be subtracted');
  return a.filter((item) => !b.some((other) => equal(item, other)));
}

function repeat(text: string, times: number): Json {
  if (!(times >= 0)) return null;
  if (text === '') return text;
  if (text.length * Math.floor(times) > LONGEST_STRING) raise('Repeat string result too long');
  return text.repeat(times);
}

export function multiply(a: Json, b: Json): Json {
  if (isNumber(a) && isNumber(b)) return doubleOf(a) * doubleOf(b);
  if (typeof a === 'string' && isNumber(b)) return repeat(a, doubleOf(b));
  if (isNumber(a) && typeof b === 'string') return repeat(b, doubleOf(a));
  return isObject(a) && isObject(b)
    ? new Editor().multiply(a, [], b)
    : rejectBoth(a, b, 'cannot be multiplied');
}

export function split(text: string, separator: string): string[] {
  if (text === '') return [];
  if (separator !== '') return text.split(separator);
  const chars: string[] = [];
  for (let at = 0; at < text.length; at += charLength(text, at)) {
    chars.push(text.slice(at, at + charLength(text, at)));
  }
  return chars;
}

export function divide(a: Json, b: Json): Json {
  if (typeof a === 'string' && typeof b === 'string') return split(a, b);
  if (!isNumber(a) || !isNumber(b)) return rejectBoth(a, b, 'cannot be divided');
  if (doubleOf(b) === 0) rejectBoth(a, b, 'cannot be divided because the divisor is zero');
  return doubleOf(a) / doubleOf(b);
}

function toInt64(value: number): bigint {
  if (Math.abs(value) < 2 ** 63) return BigInt(value);
  return value < 0 ? -(2n ** 63n) : 2n ** 63n - 1n;
}

export function modulo(a: Json, b: Json): Json {
  if (!isNumber(a) || !isNumber(b)) return rejectBoth(a, b, 'cannot be divided (remainder)');
  const x = Math.trunc(doubleOf(a));
  const y = Math.trunc(doubleOf(b));
  if (Number.isNaN(x) || Number.isNaN(y)) return NaN;
  if (y === 0) rejectBoth(a, b, 'cannot be divided (remainder) because the divisor is zero');
  // Adding zero turns -0 into 0.
  if (Math.abs(x) < 2 ** 63 && Math.abs(y) < 2 ** 63) return (x % y) + 0;
  return Number(toInt64(x) % toInt64(y));
}

/** A literal keeps its digits. */
export function negate(value: Json): Json {
  if (typeof value === 'number') return 0 - value;
  if (!(value instanceof Spelled)) return reject(value, 'cannot be negated');
  const { spelling } = value;
  if (spelling.startsWith('-')) return new Spelled(spelling.slice(1));
  return /^[0.]+(?:E|$)/.test(spelling) ? value : new Spelled(`-${spelling}`);
}
