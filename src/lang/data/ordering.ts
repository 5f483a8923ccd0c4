/** Stable sorting by keys. The engine's own sort spends most of its time calling the comparison. */

import { Float } from './data.ts';
import { KeyTable } from './key-table.ts';

/** So few keys do not repay the making of a table. */
export const FEW_KEYS = 32;

/** Whether the key at one position may come before the key at another. */
export type InOrder = (left: number, right: number) => boolean;

function positions(count: number): Int32Array {
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) order[i] = i;
  return order;
}

function merge(
  from: Int32Array,
  to: Int32Array,
  start: number,
  run: number,
  inOrder: InOrder,
): void {
  const middle = Math.min(start + run, from.length);
  const end = Math.min(middle + run, from.length);
  for (let at = start, left = start, right = middle; at < end; at++) {
    const takesLeft = right === end || (left < middle && inOrder(from[left], from[right]));
    to[at] = takesLeft ? from[left++] : from[right++];
  }
}

/** Gives the positions of `count` keys in order. Those that are equal stay as they are in `start`. */
export function mergeSort(count: number, inOrder: InOrder, start = positions(count)): Int32Array {
  let from: Int32Array = start;
  let to: Int32Array = new Int32Array(count);
  for (let run = 1; run < count; run *= 2) {
    for (let at = 0; at < count; at += 2 * run) merge(from, to, at, run, inOrder);
    [from, to] = [to, from];
  }
  return from;
}

/** Sorts by one byte of each number's distance from the least, which takes no comparisons. */
function sortByByte(
  from: Int32Array,
  numbers: Float64Array,
  least: number,
  shift: number,
): Int32Array {
  const to = new Int32Array(from.length);
  const starts = new Int32Array(257);
  for (let i = 0; i < numbers.length; i++) starts[(((numbers[i] - least) >>> shift) & 255) + 1]++;
  for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
  for (let i = 0; i < from.length; i++)
    to[starts[((numbers[from[i]] - least) >>> shift) & 255]++] = from[i];
  return to;
}

function sortByNumbers(start: Int32Array, numbers: Float64Array): Int32Array {
  let least = Infinity;
  let most = -Infinity;
  let areWhole = true;
  for (let i = 0; i < numbers.length; i++) {
    if (numbers[i] < least) least = numbers[i];
    if (numbers[i] > most) most = numbers[i];
    areWhole &&= Number.isSafeInteger(numbers[i]);
  }
  if (!areWhole || most - least >= 2 ** 32)
    return mergeSort(numbers.length, (left, right) => numbers[left] <= numbers[right], start);
  let order = start;
  for (let shift = 0; 2 ** shift <= most - least; shift += 8)
    order = sortByByte(order, numbers, least, shift);
  return order;
}

/** Gives each string its place among the distinct ones, or null if some value is no string. */
function ranksOf(values: readonly unknown[], sign: number): Float64Array | null {
  const ranks = new Float64Array(values.length);
  const serials = new KeyTable<number>();
  for (let i = 0; i < values.length; i++) {
    const text = values[i];
    if (typeof text !== 'string') return null;
    const serial = serials.get(text) ?? serials.size;
    if (serial === serials.size) serials.set(text, serial);
    ranks[i] = serial;
  }
  const texts = serials.keys();
  const order = mergeSort(texts.length, (left, right) => texts[left] <= texts[right]);
  const places = new Int32Array(texts.length);
  for (let place = 0; place < order.length; place++) places[order[place]] = place;
  for (let i = 0; i < ranks.length; i++) ranks[i] = sign * places[ranks[i] | 0];
  return ranks;
}

/** Null unless the values are all strings, or all numbers that have an order. */
function numbersFor(values: readonly unknown[], sign: number): Float64Array | null {
  if (typeof values[0] === 'string') return ranksOf(values, sign);
  const numbers = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const number = value instanceof Float ? value.value : value;
    if (typeof number !== 'number' || Number.isNaN(number)) return null;
    numbers[i] = sign * number;
  }
  return numbers;
}

function columnOf(rows: readonly unknown[], width: number, column: number): unknown[] | null {
  const values = new Array<unknown>(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (!Array.isArray(row) || row.length !== width) return null;
    values[i] = row[column];
  }
  return values;
}

/**
 * Gives the positions of many keys in order, if they are all numbers, or all strings, or lists that are
 * alike in that way at each position. Otherwise it gives null. A `sign` of -1 puts the greatest first.
 */
export function orderOfPlainKeys(keys: readonly unknown[], sign: number): Int32Array | null {
  if (keys.length <= FEW_KEYS) return null;
  const [first] = keys;
  const width = Array.isArray(first) ? first.length : 1;
  if (width === 0 || width > FEW_KEYS) return null;
  let order = positions(keys.length);
  // Each sort keeps the order of what it finds equal, so the one that matters most comes last.
  for (let column = width - 1; column >= 0; column--) {
    const values = Array.isArray(first) ? columnOf(keys, width, column) : keys;
    const numbers = values && numbersFor(values, sign);
    if (numbers === null) return null;
    order = sortByNumbers(order, numbers);
  }
  return order;
}

export function arranged<T>(items: readonly T[], order: Int32Array): T[] {
  const result = new Array<T>(order.length);
  for (let i = 0; i < order.length; i++) result[i] = items[order[i]];
  return result;
}
