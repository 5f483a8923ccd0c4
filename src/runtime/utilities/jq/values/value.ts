/** The values of the jq language, and its errors. */

import { Spelled } from '../../../../lang/data/data.ts';
import { formatDouble } from '../../../../lang/data/decimal.ts';
import { OrderedDict } from '../../../../lang/data/dict.ts';
import { JsonEncoder } from '../../../../lang/data/json-encoder.ts';
import { charStart } from '../../../../lang/text/utf8.ts';

/** Strings hold UTF-8. A value never changes once a filter can see it from two places. */
export type Json = null | boolean | number | Spelled | string | Json[] | JsonObject;
export type JsonObject = OrderedDict<Json>;

export type TypeName = 'null' | 'boolean' | 'number' | 'string' | 'array' | 'object';

/** What `try` catches. It is no `Error`, which would be slow to make. */
export class JqError {
  constructor(readonly value: Json) {}
}

export function raise(value: Json): never {
  throw new JqError(value);
}

export function isObject(value: Json | undefined): value is JsonObject {
  return value instanceof OrderedDict;
}

export function isNumber(value: Json | undefined): value is number | Spelled {
  return typeof value === 'number' || value instanceof Spelled;
}

export function isTruthy(value: Json): boolean {
  return value !== null && value !== false;
}

export function doubleOf(value: number | Spelled): number {
  return typeof value === 'number' ? value : value.value;
}

export function typeOf(value: Json): TypeName {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (value === null) return 'null';
  if (isObject(value)) return 'object';
  return Array.isArray(value) ? 'array' : 'number';
}

export function objectOf(fields: Record<string, Json>): JsonObject {
  return OrderedDict.from(Object.entries(fields));
}

const encoder = new JsonEncoder({ jq: true });

export function toJson(value: Json): string {
  return typeof value === 'number' ? formatDouble(value) : encoder.encode(value);
}

export function toText(value: Json): string {
  return typeof value === 'string' ? value : toJson(value);
}

const LONGEST_EXCERPT = 29;

/** The start of a value's JSON, for a message. */
export function excerpt(value: Json): string {
  const text = toJson(value);
  if (text.length <= LONGEST_EXCERPT) return text;
  const ending = isNumber(value) ? '...' : `...${text.at(-1)}`;
  let end = LONGEST_EXCERPT - ending.length;
  while ((text.charCodeAt(end) & 0xc0) === 0x80) end = charStart(text, end);
  return text.slice(0, end) + ending;
}

/** Such as `number (1)`. */
export function describe(value: Json): string {
  return `${typeOf(value)} (${excerpt(value)})`;
}

export function reject(value: Json, complaint: string): never {
  return raise(`${describe(value)} ${complaint}`);
}

export function rejectBoth(left: Json, right: Json, complaint: string): never {
  return raise(`${describe(left)} and ${describe(right)} ${complaint}`);
}
