/** The conversions that YSH makes without being asked. */

import {
  formatFloat,
  formatInt,
  looksLikeInt,
  parseDecimal,
  parseInteger,
} from '../../lang/data/numbers.ts';
import type { Site } from '../../lang/text/source.ts';
import type { ShellError } from './errors.ts';
import { AssocArray } from './assoc-array.ts';
import { Eggex } from './eggex.ts';
import { Callable, Obj } from './entities.ts';
import { exprError, wrongType } from './expr-error.ts';
import type { Int } from './int.ts';
import { ShellArray } from './shell-array.ts';
import { Dict, Float, typeName, type Value } from './value.ts';

export function isInt(value: Value | undefined): value is Int {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function truthy(value: Value): boolean {
  if (typeof value !== 'object' || value === null) return Boolean(value);
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Float) return value.value !== 0;
  const sized = value instanceof Dict || value instanceof ShellArray || value instanceof AssocArray;
  return !sized || value.size > 0;
}

/** The text of a value within a word. */
export function stringify(value: Value, site?: Site): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return formatInt(value);
  if (typeof value !== 'object' || value === null) return `${value}`;
  if (value instanceof Float) return formatFloat(value.value);
  if (value instanceof Eggex) return value.ere;
  const method = value instanceof Obj ? value.inherited('__str__') : undefined;
  if (method instanceof Callable) {
    const text = method.call([value], null, site);
    if (typeof text === 'string') return text;
    throw wrongType('the result of __str__', 'a Str', text, site);
  }
  const hint = Array.isArray(value)
    ? 'splice it with @, or use join()'
    : value instanceof Dict
      ? 'use toJson()'
      : undefined;
  throw exprError(
    `a value of type ${typeName(value)} cannot be part of a word (OILS-ERR-203)`,
    site,
    hint,
  );
}

function notA(wanted: string, text: string, site: Site | undefined, hint?: string): ShellError {
  const shown = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  if (looksLikeInt(text)) return exprError(`the integer ${shown} needs more than 64 bits`, site);
  return exprError(`'${shown}' is not ${wanted}`, site, hint);
}

/** An Int, or a string that spells one. */
export function toInt(value: Value, site?: Site): Int {
  if (isInt(value)) return value;
  if (typeof value !== 'string') throw wrongType('this value', 'an Int', value, site);
  const parsed = parseInteger(value);
  if (parsed === null) throw notA('an integer', value, site);
  return parsed;
}

const listArithmetic = 'Lists are joined with ++, and repeated with repeat() of list.ysh';

/** An Int or a Float, or a string that spells one. The hint is for any other string. */
export function toNumber(value: Value, site?: Site, hint?: string): Int | Float {
  if (isInt(value) || value instanceof Float) return value;
  if (typeof value !== 'string') {
    const message = `this value should be a number, got ${typeName(value)} (OILS-ERR-201)`;
    throw exprError(message, site, Array.isArray(value) ? listArithmetic : undefined);
  }
  if (looksLikeInt(value)) return toInt(value, site);
  const parsed = parseDecimal(value);
  if (parsed === null) throw notA('a number (OILS-ERR-201)', value, site, hint);
  return new Float(parsed);
}

export function toDouble(number: Int | Float): number {
  return number instanceof Float ? number.value : Number(number);
}

/** Gives a new list. */
export function textsOf(items: Value[], site?: Site): string[] {
  const texts = items.slice();
  for (let i = 0; i < texts.length; i++)
    if (typeof texts[i] !== 'string') texts[i] = stringify(texts[i], site);
  return texts as string[];
}

/** The words of `@value`. */
export function spliced(value: Value, site?: Site): string[] {
  if (Array.isArray(value)) return textsOf(value, site);
  if (value instanceof ShellArray) return value.values();
  throw wrongType('a value after @', 'a List', value, site);
}
