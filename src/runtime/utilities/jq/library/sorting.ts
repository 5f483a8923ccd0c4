/** Sorting, grouping and extremes. The `_by` forms get an array with the key of each item. */

import { KeyTable } from '../../../../lang/data/key-table.ts';
import type { Native } from '../syntax/tree.ts';
import { compare, equal } from '../values/compare.ts';
import { type Json, reject, rejectBoth } from '../values/value.ts';

/** So few items do not repay the making of a table. */
const FEW = 32;

/** A key is the array of a filter's results. Where each has just one, the arrays add nothing. */
function unwrapped(keys: Json[]): Json[] {
  const isSingle = (key: Json): key is Json[] => Array.isArray(key) && key.length === 1;
  return keys.every(isSingle) ? keys.map((key) => key[0]) : keys;
}

/** Gives each string its place among the distinct ones. Null if few recur, as nothing is then gained. */
function ranksOf(texts: string[]): number[] | null {
  const serials = new KeyTable<number>();
  const ranks = new Array<number>(texts.length);
  for (let i = 0; i < texts.length; i++) {
    ranks[i] = serials.get(texts[i]) ?? serials.size;
    if (ranks[i] === serials.size) serials.set(texts[i], ranks[i]);
    if (serials.size * 4 > texts.length) return null;
  }
  const places = new Int32Array(serials.size);
  for (const [place, serial] of orderOf(serials.keys()).entries()) places[serial] = place;
  return ranks.map((serial) => places[serial]);
}

/** Numbers that are in the same order as the values, or null. */
function asNumbers(values: Json[]): number[] | null {
  if (values.every((value): value is number => typeof value === 'number' && !Number.isNaN(value)))
    return values;
  return values.every((value) => typeof value === 'string') ? ranksOf(values) : null;
}

/** Whether the key at one position may come before the key at another. */
type InOrder = (left: number, right: number) => boolean;

/** Keys lie all over the heap, so comparing them from one table of numbers is several times as fast. */
function byTable(keys: Json[]): InOrder | null {
  const width = Array.isArray(keys[0]) ? keys[0].length : 1;
  const areRows = keys.every((key): key is Json[] => Array.isArray(key) && key.length === width);
  if (width > FEW || (!areRows && width !== 1)) return null;
  const table = new Float64Array(keys.length * width);
  for (let column = 0; column < width; column++) {
    const numbers = asNumbers(areRows ? keys.map((row) => row[column]) : keys);
    if (numbers === null) return null;
    for (let row = 0; row < numbers.length; row++) table[row * width + column] = numbers[row];
  }
  return (left, right) => {
    for (let column = 0; column < width; column++) {
      const a = table[left * width + column];
      const b = table[right * width + column];
      if (a !== b) return a < b;
    }
    return true;
  };
}

/** The positions of the keys in order, by a stable merge sort that the engine can inline the test into. */
function orderOf(keys: Json[]): Int32Array {
  const count = keys.length;
  const inOrder: InOrder =
    (count > FEW ? byTable(keys) : null) ??
    ((left, right) => compare(keys[left], keys[right]) <= 0);
  let from = new Int32Array(count);
  for (let i = 0; i < count; i++) from[i] = i;
  let to = new Int32Array(count);
  for (let width = 1; width < count; width *= 2) {
    for (let start = 0; start < count; start += 2 * width) {
      merge(
        inOrder,
        from,
        to,
        start,
        Math.min(start + width, count),
        Math.min(start + 2 * width, count),
      );
    }
    [from, to] = [to, from];
  }
  return from;
}

function merge(
  inOrder: InOrder,
  from: Int32Array,
  to: Int32Array,
  start: number,
  middle: number,
  end: number,
): void {
  let left = start;
  let right = middle;
  for (let at = start; at < end; at++) {
    const takesLeft = right === end || (left < middle && inOrder(from[left], from[right]));
    to[at] = takesLeft ? from[left++] : from[right++];
  }
}

function sorted<T>(items: T[], keys: Json[]): T[] {
  const order = orderOf(keys);
  const result = new Array<T>(order.length);
  for (let i = 0; i < order.length; i++) result[i] = items[order[i]];
  return result;
}

/** Strings are equal only if they are the same, so only one of each need be sorted. */
function groupedByText(items: Json[], keys: string[]): Json[][] {
  const groups = new KeyTable<Json[]>();
  for (let i = 0; i < keys.length; i++) {
    const group = groups.get(keys[i]);
    if (group === undefined) groups.set(keys[i], [items[i]]);
    else group.push(items[i]);
  }
  return sorted(groups.values(), groups.keys());
}

function grouped(items: Json[], keys: Json[]): Json[][] {
  if (keys.length > FEW && keys.every((key) => typeof key === 'string'))
    return groupedByText(items, keys);
  const groups: Json[][] = [];
  let last: Json | undefined;
  for (const position of orderOf(keys)) {
    if (last === undefined || !equal(last, keys[position])) groups.push([]);
    last = keys[position];
    groups[groups.length - 1].push(items[position]);
  }
  return groups;
}

function distinct(items: Json[], keys: Json[]): Json[] {
  return grouped(items, keys).map((group) => group[0]);
}

/** Of equal items, the first is the least and the last is the greatest. */
function extreme(wantsLeast: boolean): Arrangement {
  return (items, keys) => {
    let best = 0;
    for (let i = 1; i < keys.length; i++)
      if (compare(keys[i], keys[best]) < 0 === wantsLeast) best = i;
    return items[best] ?? null;
  };
}

type Arrangement = (items: Json[], keys: Json[]) => Json;

function byKeys(arrange: Arrangement, complaint: string): Native {
  return (items, keys) =>
    Array.isArray(items) && Array.isArray(keys)
      ? arrange(items, unwrapped(keys))
      : rejectBoth(items, keys, complaint);
}

function byValue(arrange: Arrangement, refuse: (input: Json) => never): Native {
  return (items) => (Array.isArray(items) ? arrange(items, items) : refuse(items));
}

const NOT_ARRAYS = 'cannot be sorted, as they are not both arrays';
const NOT_ITERABLE = 'cannot be iterated over';
const cannotSort = (input: Json): never => reject(input, 'cannot be sorted, as it is not an array');
const cannotIterate = (input: Json): never => rejectBoth(input, input, NOT_ITERABLE);

export const sortingNatives: Record<string, Native> = {
  'sort/0': byValue(sorted, cannotSort),
  'unique/0': byValue(distinct, cannotSort),
  'min/0': byValue(extreme(true), cannotIterate),
  'max/0': byValue(extreme(false), cannotIterate),
  '_sort_by/1': byKeys(sorted, NOT_ARRAYS),
  '_group_by/1': byKeys(grouped, NOT_ARRAYS),
  '_unique_by/1': byKeys(distinct, NOT_ARRAYS),
  '_min_by/1': byKeys(extreme(true), NOT_ITERABLE),
  '_max_by/1': byKeys(extreme(false), NOT_ITERABLE),
};
