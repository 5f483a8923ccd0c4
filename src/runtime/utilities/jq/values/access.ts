/** Reading the parts of a value: `.name`, `.[0]`, `.[1:2]`, `.[]` and `..`. */

import { OrderedDict, type Shape } from '../../../../lang/data/dict.ts';
import { NESTING_LIMIT } from '../../../../lang/data/json-decoder.ts';
import { countChars, skipChars } from '../../../../lang/text/utf8.ts';
import { equal } from './compare.ts';
import {
  describe,
  doubleOf,
  isNumber,
  isObject,
  type Json,
  type JsonObject,
  raise,
  typeOf,
} from './value.ts';

export const BAD_SLICE = 'Array/string slice indices must be integers';

export function cannotIndex(value: Json, key: Json): never {
  if (isObject(key) && (typeof value === 'string' || Array.isArray(value))) raise(BAD_SLICE);
  return raise(`Cannot index ${typeOf(value)} with ${describe(key)}`);
}

/** A slice is a key like any other: an object with a start and an end. */
export function sliceKey(start: Json, end: Json): JsonObject {
  return new OrderedDict<Json>().set('start', start).set('end', end);
}

function boundOf(bound: Json | undefined, absent: number, length: number): number | null {
  if (bound === null) return absent;
  if (!isNumber(bound)) return null;
  const at = doubleOf(bound);
  return Number.isNaN(at) ? absent : Math.min(length, Math.max(0, at < 0 ? at + length : at));
}

/** Null if the key is no slice. */
export function boundsOf(key: JsonObject, length: number): [start: number, end: number] | null {
  const start = boundOf(key.get('start'), 0, length);
  const end = boundOf(key.get('end'), length, length);
  if (start === null || end === null) return null;
  return [Math.floor(start), Math.max(Math.floor(start), Math.ceil(end))];
}

function sliceOf(value: string | Json[], key: JsonObject): Json | undefined {
  const length = typeof value === 'string' ? countChars(value) : value.length;
  const bounds = boundsOf(key, length);
  if (bounds === null) return undefined;
  if (typeof value !== 'string' || length === value.length) return value.slice(...bounds);
  const start = skipChars(value, 0, bounds[0]);
  return value.slice(start, skipChars(value, start, bounds[1] - bounds[0]));
}

function placesOf(part: Json[], whole: Json[]): number[] {
  const places: number[] = [];
  for (let at = 0; part.length > 0 && at + part.length <= whole.length; at++) {
    if (part.every((item, i) => equal(item, whole[at + i]))) places.push(at);
  }
  return places;
}

/** Counts a negative number from the end. The result may be out of range, or NaN. */
export function positionOf(key: number, length: number): number {
  const position = Math.trunc(key);
  return position < 0 ? position + length : position;
}

/** Undefined if such a value cannot have such a key. */
export function tryIndex(value: Json, key: Json): Json | undefined {
  if (typeof key === 'string') {
    if (isObject(value)) return value.get(key) ?? null;
    return value === null ? null : undefined;
  }
  if (isNumber(key)) {
    if (!Array.isArray(value)) return value === null ? null : undefined;
    const position = positionOf(doubleOf(key), value.length);
    return position >= 0 && position < value.length ? value[position] : null;
  }
  if (isObject(key)) {
    if (typeof value === 'string' || Array.isArray(value)) return sliceOf(value, key);
    return value === null ? null : undefined;
  }
  return Array.isArray(key) && Array.isArray(value) ? placesOf(key, value) : undefined;
}

export function index(value: Json, key: Json): Json {
  const item = tryIndex(value, key);
  return item === undefined ? cannotIndex(value, key) : item;
}

/** One `.name` of a filter. It remembers where the key was in the last object that it met. */
export class Field {
  private shape: Shape | null = null;
  private position = -1;

  constructor(private readonly key: string) {}

  of(value: Json): Json {
    if (!isObject(value) || value.map !== null) return index(value, this.key);
    if (value.shape !== this.shape) {
      this.shape = value.shape;
      this.position = value.shape.indexOf(this.key);
    }
    return this.position < 0 ? null : value.at(this.position);
  }
}

export function isIterable(value: Json): value is Json[] | JsonObject {
  return Array.isArray(value) || isObject(value);
}

/** The caller must not change the result. */
export function itemsOf(value: Json): Json[] {
  if (Array.isArray(value)) return value;
  if (!isObject(value)) return raise(`Cannot iterate over ${describe(value)}`);
  return value.values();
}

export function itemsIfAny(value: Json): Json[] {
  return isIterable(value) ? itemsOf(value) : [];
}

/** The value and all that is within it, parents first. */
export function descendants(root: Json): Json[] {
  const found: Json[] = [];
  const waiting = [root];
  for (let value = waiting.pop(); value !== undefined; value = waiting.pop()) {
    found.push(value);
    if (!isIterable(value)) continue;
    const items = itemsOf(value);
    for (let i = items.length - 1; i >= 0; i--) waiting.push(items[i]);
  }
  return found;
}

export function asPath(path: Json): Json[] {
  if (!Array.isArray(path)) return raise('Path must be specified as an array');
  return path.length > NESTING_LIMIT ? raise('Path too deep') : path;
}

export function getPath(root: Json, path: Json): Json {
  let value = root;
  for (const key of asPath(path)) value = index(value, key);
  return value;
}

export function asKey(key: Json): string {
  return typeof key === 'string' ? key : raise(`Cannot use ${describe(key)} as object key`);
}
