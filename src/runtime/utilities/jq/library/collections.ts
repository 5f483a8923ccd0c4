/** The builtins on arrays and objects, and on values of any type. */

import { OrderedDict, shapeOf } from '../../../../lang/data/dict.ts';
import { Spelled } from '../../../../lang/data/data.ts';
import { countChars } from '../../../../lang/text/utf8.ts';
import type { Native, NativeStream } from '../syntax/tree.ts';
import { asKey, index, isIterable, itemsOf } from '../values/access.ts';
import { add, negate } from '../values/arithmetic.ts';
import { compare, contains, rankOf, sortedKeys } from '../values/compare.ts';
import { deletePaths } from '../values/deletion.ts';
import { Editor } from '../values/editor.ts';
import {
  doubleOf,
  isNumber,
  isObject,
  isTruthy,
  type Json,
  raise,
  reject,
  rejectBoth,
  typeOf,
} from '../values/value.ts';

export function length(value: Json): Json {
  if (Array.isArray(value)) return value.length;
  if (typeof value === 'string') return countChars(value);
  if (isObject(value)) return value.size;
  if (typeof value === 'number') return Math.abs(value);
  if (value instanceof Spelled) return value.spelling.startsWith('-') ? negate(value) : value;
  return value === null ? 0 : reject(value, 'has no length');
}

export function has(value: Json, key: Json): Json {
  if (isObject(value) && typeof key === 'string') return value.has(key);
  if (Array.isArray(value) && isNumber(key))
    return doubleOf(key) >= 0 && doubleOf(key) < value.length;
  return value === null
    ? false
    : raise(`Cannot check whether ${typeOf(value)} has a ${typeOf(key)} key`);
}

export function setPath(root: Json, path: Json, value: Json): Json {
  return new Editor().set(root, path, value);
}

function keysOf(value: Json): Json[] {
  if (isObject(value)) return value.keys();
  return Array.isArray(value) ? value.map((_, i) => i) : reject(value, 'has no keys');
}

const entryShape = shapeOf(['key', 'value']) ?? undefined;

function toEntries(value: Json): Json {
  const keys = isObject(value) && value.map === null ? value.shape.keys : keysOf(value);
  const items = itemsOf(value);
  const entries = new Array<Json>(items.length);
  for (let i = 0; i < items.length; i++)
    entries[i] = new OrderedDict(entryShape, keys[i], items[i]);
  return entries;
}

function fromEntries(entries: Json): Json {
  const object = new OrderedDict<Json>();
  for (const entry of itemsOf(entries)) {
    if (isObject(entry) && entry.shape === entryShape && typeof entry.v0 === 'string') {
      object.set(entry.v0, entry.at(1));
      continue;
    }
    let key = index(entry, 'key');
    for (const other of ['Key', 'name', 'Name']) if (!isTruthy(key)) key = index(entry, other);
    object.set(asKey(key), index(entry, has(entry, 'value') ? 'value' : 'Value'));
  }
  return object;
}

function sum(values: Json): Json {
  const editor = new Editor();
  let total: Json = null;
  for (const item of itemsOf(values))
    total = isIterable(item) ? editor.append(total, [], item) : add(total, item);
  return total;
}

function flatten(value: Json, depth: Json): Json {
  if (compare(depth, 0) < 0) raise('flatten depth must not be negative');
  const flat: Json[] = [];
  const visit = (items: Json[], levels: number): void => {
    for (const item of items) {
      if (Array.isArray(item) && levels !== 0) visit(item, levels - 1);
      else flat.push(item);
    }
  };
  visit(itemsOf(value), isNumber(depth) ? doubleOf(depth) : reject(depth, 'is not a depth'));
  return flat;
}

function reverse(value: Json): Json {
  if (Array.isArray(value)) return value.toReversed();
  const size = length(value) as number;
  return compare(size, 0) > 0 ? index(value, Math.ceil(doubleOf(size)) - 1) : [];
}

function binarySearch(items: Json, wanted: Json): Json {
  if (!Array.isArray(items)) return reject(items, 'cannot be searched from');
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    const order = compare(wanted, items[middle]);
    if (order === 0) return middle;
    if (order < 0) high = middle;
    else low = middle + 1;
  }
  return -1 - low;
}

/** Counts within `limit` and `skip`. The state of a `foreach` would lose the paths of their results. */
function count(counter: Json): Json {
  const cell = counter as [number];
  cell[0]++;
  return cell[0];
}

export const collectionNatives: Record<string, Native> = {
  'length/0': length,
  'has/1': has,
  'type/0': typeOf,
  'not/0': (value) => !isTruthy(value),
  'error/0': raise,
  'keys/0': (value) => (isObject(value) ? sortedKeys(value) : keysOf(value)),
  'keys_unsorted/0': keysOf,
  'to_entries/0': toEntries,
  'from_entries/0': fromEntries,
  'add/0': sum,
  'flatten/0': (value) => flatten(value, Infinity),
  'flatten/1': flatten,
  'reverse/0': reverse,
  'bsearch/1': binarySearch,
  'contains/1': (whole, part) =>
    rankOf(whole) === rankOf(part)
      ? contains(whole, part)
      : rejectBoth(whole, part, 'cannot have their containment checked'),
  'setpath/2': setPath,
  '_counter/0': () => [0],
  '_count/0': count,
  'delpaths/1': deletePaths,
};

function* range(_: Json, from: Json, upto: Json): Generator<Json> {
  if (!isNumber(from) || !isNumber(upto)) return raise('Range bounds must be numeric');
  const end = doubleOf(upto);
  if (doubleOf(from) >= end) return;
  yield from;
  for (let value = doubleOf(from) + 1; !(value >= end); value++) yield value;
}

function* rangeBy(_: Json, from: Json, upto: Json, step: Json): Generator<Json> {
  const direction = Math.sign(compare(step, 0));
  for (let value = from; direction * compare(value, upto) < 0; value = add(value, step))
    yield value;
}

/** The events that `--stream` would give. */
function* toStream(root: Json): Generator<Json> {
  const open: { keys: Json[]; items: Json[]; at: number }[] = [];
  const path: Json[] = [];
  for (let value = root; ;) {
    if (isIterable(value) && length(value) !== 0)
      open.push({ keys: keysOf(value), items: itemsOf(value), at: 0 });
    else yield [path.slice(), value];
    let inner = open.at(-1);
    for (; inner !== undefined && inner.at === inner.items.length; inner = open.at(-1)) {
      yield [path.slice(0, open.length)];
      open.pop();
    }
    if (inner === undefined) return;
    path.length = open.length - 1;
    path.push(inner.keys[inner.at]);
    value = inner.items[inner.at++];
  }
}

function* combinations(input: Json): Generator<Json> {
  if (length(input) === 0) return yield [];
  const [first, ...rest] = Array.isArray(input) ? input : [index(input, 0)];
  for (const head of itemsOf(first)) {
    for (const tail of combinations(rest)) yield [head, ...itemsOf(tail)];
  }
}

export const collectionStreams: Record<string, NativeStream> = {
  '_range/2': range,
  '_range/3': rangeBy,
  'tostream/0': toStream,
  'combinations/0': combinations,
};
