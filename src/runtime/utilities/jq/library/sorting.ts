/** Sorting, grouping and extremes. The `_by` forms get an array with the key of each item. */

import { KeyTable } from '../../../../lang/data/key-table.ts';
import { arranged, FEW_KEYS, mergeSort, orderOfPlainKeys } from '../../../../lang/data/ordering.ts';
import type { Native } from '../syntax/tree.ts';
import { compare, equal } from '../values/compare.ts';
import { type Json, reject, rejectBoth } from '../values/value.ts';

/** A key is the array of a filter's results. Where each has just one, the arrays add nothing. */
function unwrapped(keys: Json[]): Json[] {
  const isSingle = (key: Json): key is Json[] => Array.isArray(key) && key.length === 1;
  return keys.every(isSingle) ? keys.map((key) => key[0]) : keys;
}

function orderOf(keys: Json[]): Int32Array {
  return (
    orderOfPlainKeys(keys, 1) ??
    mergeSort(keys.length, (left, right) => compare(keys[left], keys[right]) <= 0)
  );
}

function sorted<T>(items: T[], keys: Json[]): T[] {
  return arranged(items, orderOf(keys));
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
  if (keys.length > FEW_KEYS && keys.every((key) => typeof key === 'string'))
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
