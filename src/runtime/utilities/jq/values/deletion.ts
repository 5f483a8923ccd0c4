/** `delpaths`. All the paths refer to the value as it was before any deletion. */

import { OrderedDict } from '../../../../lang/data/dict.ts';
import { asPath, BAD_SLICE, boundsOf, index, positionOf } from './access.ts';
import { compare } from './compare.ts';
import { Editor } from './editor.ts';
import {
  doubleOf,
  isNumber,
  isObject,
  type Json,
  type JsonObject,
  raise,
  typeOf,
} from './value.ts';

function withoutItems(items: Json[], keys: Json[]): Json[] {
  const isDoomed = new Uint8Array(items.length);
  for (const key of keys) {
    if (isNumber(key)) isDoomed[positionOf(doubleOf(key), items.length)] = 1;
    else if (isObject(key)) isDoomed.fill(1, ...(boundsOf(key, items.length) ?? raise(BAD_SLICE)));
    else raise(`Cannot delete ${typeOf(key)} element of array`);
  }
  return items.filter((_, position) => isDoomed[position] === 0);
}

/** The result shares a shape with its like, as it would not after `delete`. */
function withoutFields(object: JsonObject, names: string[]): JsonObject {
  const { shape } = object;
  const result = new OrderedDict<Json>();
  for (let i = 0; i < shape.keys.length; i++)
    if (!names.includes(shape.keys[i])) result.set(shape.keys[i], object.at(i));
  return result;
}

function withoutKeys(value: Json, keys: Json[]): Json {
  if (value === null || keys.length === 0) return value;
  if (Array.isArray(value)) return withoutItems(value, keys);
  if (!isObject(value)) return raise(`Cannot delete fields from ${typeOf(value)}`);
  const names = keys.map((key) =>
    typeof key === 'string' ? key : raise(`Cannot delete ${typeOf(key)} field of object`),
  );
  if (value.map === null) return withoutFields(value, names);
  const result = OrderedDict.from(value);
  for (const name of names) result.delete(name);
  return result;
}

/** The paths are sorted, longer than `depth`, and alike up to there. */
function prune(value: Json, paths: Json[][], depth: number): Json {
  const editor = new Editor();
  const doomed: Json[] = [];
  let result = value;
  for (let start = 0, end = 1; start < paths.length; start = end++) {
    const key = paths[start][depth];
    while (end < paths.length && compare(paths[end][depth], key) === 0) end++;
    if (paths[start].length === depth + 1) doomed.push(key);
    else {
      const part = index(result, key);
      if (part !== null)
        result = editor.set(result, [key], prune(part, paths.slice(start, end), depth + 1));
    }
  }
  return withoutKeys(result, doomed);
}

export function deletePaths(value: Json, given: Json): Json {
  if (!Array.isArray(given)) return raise('Paths must be specified as an array');
  const paths = given.map((path) =>
    Array.isArray(path)
      ? asPath(path)
      : raise(`Path must be specified as array, not ${typeOf(path)}`),
  );
  if (paths.some((path) => path.length === 0)) return null;
  if (paths.length > 1) paths.sort((a, b) => compare(a, b));
  return prune(value, paths, 0);
}
