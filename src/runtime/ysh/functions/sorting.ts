/** Stable sorting of Lists. The engine's own sort spends most of its time on getting ready, and on calls. */

import { arranged, FEW_KEYS, orderOfPlainKeys } from '../../../lang/data/ordering.ts';
import { listOrder, sortOrder } from '../../value/comparison.ts';
import { wrongType } from '../../value/expr-error.ts';
import { Float, type List, type Value } from '../../value/value.ts';
import { toCallable } from '../core/callables.ts';
import { ExprValue } from '../core/code.ts';

/** So many keys are sorted by insertion before the merging starts. */
const RUN = 8;

/** For more keys than this, it pays to sort them by their bytes. Keys that are Lists pay sooner. */
const MOST_COMPARED = 250;

function isBefore(left: Value, right: Value): boolean {
  if (typeof left === 'number' && typeof right === 'number') return left < right;
  if (typeof left === 'string' && typeof right === 'string') return left < right;
  if (Array.isArray(left) && Array.isArray(right)) return listOrder(left, right) < 0;
  if (left instanceof Float && right instanceof Float)
    return left.value < right.value || (Number.isNaN(right.value) && !Number.isNaN(left.value));
  return sortOrder(left, right) < 0;
}

/** Items, each with its key at the same position. */
interface Keyed {
  readonly items: List;
  readonly keys: List;
}

function insertionSort({ items, keys }: Keyed, start: number, end: number): void {
  for (let next = start + 1; next < end; next++) {
    const item = items[next];
    const key = keys[next];
    let at = next;
    for (; at > start && isBefore(key, keys[at - 1]); at--) {
      keys[at] = keys[at - 1];
      items[at] = items[at - 1];
    }
    keys[at] = key;
    items[at] = item;
  }
}

/** Sorts a range of `to`. `from` starts out the same there, and serves as room to work in. */
function mergeSort(from: Keyed, to: Keyed, start: number, end: number): void {
  if (end - start <= RUN) return insertionSort(to, start, end);
  const middle = (start + end) >> 1;
  mergeSort(to, from, start, middle);
  mergeSort(to, from, middle, end);
  const { items, keys } = from;
  for (let at = start, left = start, right = middle; at < end; at++) {
    const takesRight = left === middle || (right < end && isBefore(keys[right], keys[left]));
    const taken = takesRight ? right++ : left++;
    to.keys[at] = keys[taken];
    to.items[at] = items[taken];
  }
}

/** Changes both Lists. They may be the same one. */
function sortByComparing(items: List, keys: List): List {
  if (items.length <= 2 * RUN) {
    insertionSort({ items, keys }, 0, items.length);
    return items;
  }
  const spareItems = items.slice();
  const spare = { items: spareItems, keys: keys === items ? spareItems : keys.slice() };
  mergeSort(spare, { items, keys }, 0, items.length);
  return items;
}

function keysFor(items: List, given: Value): List {
  if (given instanceof ExprValue) throw wrongType('key', 'a func', given);
  const key = toCallable(given, undefined);
  const keys = items.slice();
  for (let i = 0; i < keys.length; i++) keys[i] = key.callWithOne(keys[i]);
  return keys;
}

/** Items that compare equal keep their order, in reverse too. */
export function sorted(given: List, key: Value, reverse: boolean): List {
  // A key function may change the List.
  const items = given.slice();
  const keys = key === null ? items : keysFor(items, key);
  const areMany =
    keys.length > (keys.length > 0 && Array.isArray(keys[0]) ? FEW_KEYS : MOST_COMPARED);
  const order = areMany ? orderOfPlainKeys(keys, reverse ? -1 : 1) : null;
  if (order !== null) return arranged(items, order);
  if (!reverse) return sortByComparing(items, keys);
  if (keys !== items) keys.reverse();
  return sortByComparing(items.reverse(), keys).reverse();
}

/** Gives the item that `sorted` would put first. There must be one. */
export function firstInOrder(items: List, key: Value, reverse: boolean): Value {
  const given = items.slice();
  const keys = keysFor(given, key);
  let best = 0;
  for (let i = 1; i < keys.length; i++)
    if (reverse ? isBefore(keys[best], keys[i]) : isBefore(keys[i], keys[best])) best = i;
  return given[best];
}
