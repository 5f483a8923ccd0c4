/** Stable sorting by keys. The engine's own sort spends most of its time calling the comparison. */

import { Float } from './data.ts';

/** So few keys are quickest to sort by comparing them. */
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

/** Strings are sorted by so many bytes at a time, as one number. */
const CHUNK = 4;
/** Strings that are alike for longer than this are simply compared. */
const LONGEST_CHUNKED = 64;

/** This fits in two bytes. */
const MOST_STEPS = 65_000;

/** The keys' values at one position. They are all strings, or have been made bare numbers. */
type Column = readonly string[] | Float64Array;

function chunkOf(text: string, offset: number): number {
  let chunk = 0;
  for (let at = offset; at < offset + CHUNK; at++)
    chunk = chunk * 256 + (at < text.length ? text.charCodeAt(at) : 0);
  return chunk;
}

/** Sorts by what matters most, and then each run of keys that this leaves equal by what comes next. */
class Sorter {
  readonly order: Int32Array;
  /** What each item of `order` is being sorted by. */
  private readonly numbers: Float64Array;
  private readonly spareOrder: Int32Array;
  private readonly spareNumbers: Float64Array;
  private readonly starts = new Int32Array(257);

  constructor(
    private readonly columns: Column[],
    private readonly sign: number,
  ) {
    const count = columns[0].length;
    this.order = positions(count);
    this.numbers = new Float64Array(count);
    this.spareOrder = new Int32Array(count);
    this.spareNumbers = new Float64Array(count);
  }

  /** The keys of the range are equal in the columns before `index`, and for `offset` bytes of that one. */
  sort(start: number, end: number, index: number, offset: number): void {
    if (index === this.columns.length) return;
    if (end - start <= FEW_KEYS / 2) return this.insert(start, end, index);
    if (offset > LONGEST_CHUNKED)
      return this.merge(start, end, (left, right) => this.inOrder(left, right, index));
    const hasMore = this.fill(start, end, this.columns[index], offset);
    this.sortByNumbers(start, end);
    if (!hasMore && index === this.columns.length - 1) return;
    const { numbers } = this;
    for (let from = start, to = start; from < end; from = to) {
      while (to < end && numbers[to] === numbers[from]) to++;
      if (to - from > 1)
        this.sort(from, to, hasMore ? index : index + 1, hasMore ? offset + CHUNK : 0);
    }
  }

  /** Sets the numbers of the range. Says whether keys that tie may still differ in this column. */
  private fill(start: number, end: number, column: Column, offset: number): boolean {
    const { order, numbers, sign } = this;
    if (column instanceof Float64Array) {
      for (let i = start; i < end; i++) numbers[i] = sign * column[order[i]];
      return false;
    }
    let hasMore = false;
    for (let i = start; i < end; i++) {
      const text = column[order[i]];
      hasMore ||= text.length > offset;
      numbers[i] = sign * chunkOf(text, offset);
    }
    // These differ at most in how many NUL bytes they end with.
    if (!hasMore) for (let i = start; i < end; i++) numbers[i] = sign * column[order[i]].length;
    return hasMore;
  }

  private inOrder(left: number, right: number, first: number): boolean {
    const { columns, sign } = this;
    for (let index = first; index < columns.length; index++) {
      const column = columns[index];
      if (column instanceof Float64Array) {
        if (column[left] !== column[right]) return column[left] < column[right] === sign > 0;
      } else if (column[left] < column[right]) return sign > 0;
      else if (column[left] > column[right]) return sign < 0;
    }
    return true;
  }

  private insert(start: number, end: number, index: number): void {
    const { order } = this;
    for (let next = start + 1; next < end; next++) {
      const position = order[next];
      let at = next;
      for (; at > start && !this.inOrder(order[at - 1], position, index); at--)
        order[at] = order[at - 1];
      order[at] = position;
    }
  }

  private merge(start: number, end: number, inOrder: InOrder): void {
    this.order.set(mergeSort(end - start, inOrder, this.order.slice(start, end)), start);
  }

  private sortByNumbers(start: number, end: number): void {
    const { numbers } = this;
    let least = Infinity;
    let most = -Infinity;
    let areWhole = true;
    for (let i = start; i < end; i++) {
      if (numbers[i] < least) least = numbers[i];
      if (numbers[i] > most) most = numbers[i];
      areWhole &&= Number.isSafeInteger(numbers[i]);
    }
    if (least === most) return;
    const isExact = areWhole && most - least < 2 ** 32;
    // Other numbers are sorted by which of many equal steps they lie in, and then within each step.
    const scale = isExact ? 1 : MOST_STEPS / (most - least);
    if (!(scale > 0 && scale < Infinity)) return this.mergeByNumbers(start, end);
    for (let shift = 0, range = (most - least) * scale; range >= 1; shift += 8, range /= 256)
      this.sortByByte(start, end, least, scale, shift);
    if (isExact) return;
    for (let from = start, to = start; from < end; from = to) {
      const step = ((numbers[from] - least) * scale) >>> 0;
      while (to < end && ((numbers[to] - least) * scale) >>> 0 === step) to++;
      if (to - from > 2 * FEW_KEYS) this.sortByNumbers(from, to);
      else this.mergeByNumbers(from, to);
    }
  }

  private mergeByNumbers(start: number, end: number): void {
    if (end - start < 2) return;
    const middle = (start + end) >> 1;
    this.mergeByNumbers(start, middle);
    this.mergeByNumbers(middle, end);
    const { order, numbers, spareOrder, spareNumbers } = this;
    for (let i = start; i < middle; i++) {
      spareOrder[i] = order[i];
      spareNumbers[i] = numbers[i];
    }
    for (let at = start, left = start, right = middle; left < middle; at++) {
      const takesRight = right < end && numbers[right] < spareNumbers[left];
      order[at] = takesRight ? order[right] : spareOrder[left];
      numbers[at] = takesRight ? numbers[right++] : spareNumbers[left++];
    }
  }

  /** Sorts by one byte of each number's distance from the least, which takes no comparisons. */
  private sortByByte(
    start: number,
    end: number,
    least: number,
    scale: number,
    shift: number,
  ): void {
    const { order, numbers, spareOrder, spareNumbers, starts } = this;
    starts.fill(0);
    starts[0] = start;
    for (let i = start; i < end; i++)
      starts[((((numbers[i] - least) * scale) >>> shift) & 255) + 1]++;
    for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
    for (let i = start; i < end; i++) {
      const place = starts[(((numbers[i] - least) * scale) >>> shift) & 255]++;
      spareOrder[place] = order[i];
      spareNumbers[place] = numbers[i];
    }
    for (let i = start; i < end; i++) {
      order[i] = spareOrder[i];
      numbers[i] = spareNumbers[i];
    }
  }
}

/** Null unless the values are all strings, or all numbers that have an order. */
function asColumn(values: readonly unknown[]): Column | null {
  if (typeof values[0] === 'string')
    return values.every((value) => typeof value === 'string') ? values : null;
  const numbers = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const number = value instanceof Float ? value.value : value;
    if (typeof number !== 'number' || Number.isNaN(number)) return null;
    numbers[i] = number;
  }
  return numbers;
}

function valuesAt(rows: readonly unknown[], width: number, column: number): unknown[] | null {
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
  const columns: Column[] = [];
  for (let index = 0; index < width; index++) {
    const values = Array.isArray(first) ? valuesAt(keys, width, index) : keys;
    const column = values && asColumn(values);
    if (column === null) return null;
    columns.push(column);
  }
  const sorter = new Sorter(columns, sign);
  sorter.sort(0, keys.length, 0, 0);
  return sorter.order;
}

export function arranged<T>(items: readonly T[], order: Int32Array): T[] {
  // The engine takes an array that began with holes for another kind, which slows all code that meets it.
  const result = items.slice();
  for (let i = 0; i < order.length; i++) result[i] = items[order[i]];
  return result;
}
