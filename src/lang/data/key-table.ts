/**
 * A table for the many keys that data can bring. The engine's Map hashes with a seed that is in the
 * executable, so keys can be made to collide in it. The shell's host searches these tables
 * (runtime/os/native/keys.cc), and hashes with a secret that each process draws for itself.
 */

import { copyOf } from '../text/piece.ts';
import { findKey } from '../text/primitives.ts';

/** So few keys cannot slow a Map much, even if they all collide, and a Map is quicker to make. */
const MOST_IN_A_MAP = 512;

/** What is used of a Map. */
export interface Entries<V> extends Iterable<[string, V]> {
  readonly size: number;
  has(key: string): boolean;
  get(key: string): V | undefined;
  set(key: string, value: V): void;
  delete(key: string): boolean;
  /** If these give an array, it is a new one. */
  keys(): Iterable<string>;
  values(): Iterable<V>;
}

/** Sets a key. Gives the entries to use from now on, which leave a Map once there are many. */
export function withEntry<V>(entries: Entries<V>, key: string, value: V): Entries<V> {
  entries.set(key, value);
  return entries instanceof Map && entries.size > MOST_IN_A_MAP ? asTable(entries) : entries;
}

export function asTable<V>(entries: Entries<V>): Entries<V> {
  return findKey === undefined ? entries : new KeyTable<V>(entries.size).fill(entries);
}

/**
 * Gives the key's position, even if it has been deleted. For a new key it gives -1, and writes the key's
 * code after the others. Either way it notes the slot where the key belongs.
 */
const find = findKey as NonNullable<typeof findKey>;

/** The slots come after four integers of secret, which the first search fills in, and these three. */
const SHIFT = 4;
const CODES_END = 5;
const LAST_SLOT = 6;
const FIRST_SLOT = 8;

/**
 * A key's code is its hash and its length, and then its bytes in pairs of integers. So a key is found
 * without a look at any string, each of which lies somewhere else. A longer key than this has no bytes
 * in its code.
 */
const LONGEST_PACKED = 64;

function codeSize(length: number): number {
  return length > LONGEST_PACKED ? 2 : 2 + 2 * Math.max((length + 7) >> 3, 2);
}

const LARGEST_CODE = codeSize(LONGEST_PACKED);

const OUTDATED = -2;

/** So many slots stay in the processor's cache. */
const MOST_SPARSE_SLOTS = 1 << 14;

/** Says how many keys may have been added to so many slots. A small table can afford short searches. */
function capacityOf(slotCount: number): number {
  return slotCount <= MOST_SPARSE_SLOTS ? (slotCount * 3) >> 3 : Math.floor((slotCount * 2) / 3);
}

/** Gives 2 ** (32 - shift) slots, which leave room for a third as many keys again, or more. */
function newSlots(keyCount: number): Int32Array {
  let shift = 27;
  while (capacityOf(2 ** (32 - shift)) * 3 < keyCount * 4 + 12) shift--;
  const slots = new Int32Array(FIRST_SLOT + 2 * 2 ** (32 - shift));
  slots[SHIFT] = shift;
  return slots;
}

/** Keeps its keys in the order of adding. No value may be undefined. */
export class KeyTable<V> implements Entries<V> {
  size = 0;
  /** These are by position. A deleted entry has no value. */
  protected names: string[] = [];
  protected items: (V | undefined)[] = [];
  /** The positions of the deleted entries. Like `names`, this only grows until it is replaced. */
  private gaps: number[] = [];
  /** No entry before this position is left. */
  private start = 0;
  /** The codes lie one after another, in the order of the positions. There is always room for one more. */
  private codes: Int32Array;
  /**
   * A slot is two integers. The first is 0, or has one more than a position in as many bits as number
   * the slots, and a hash in the others. The second says where the code is. A search goes on to the
   * next slot.
   */
  private slots: Int32Array;
  /** A copy shares `names`, `codes` and `slots` with its original, until either adds a key or is rebuilt. */
  private isShared = false;
  /** The key that was last looked for, and its position, -1 or OUTDATED. A key is often set just afterwards. */
  private lastKey = '';
  private lastPosition = OUTDATED;
  /** A key that has been tested is usually read next. Otherwise comparing keys would not pay. */
  private wasTested = false;

  /** The table starts with room for so many keys, or as a copy of another. */
  constructor(from: number | KeyTable<V> = 0) {
    if (typeof from === 'number') {
      this.codes = new Int32Array(2 * LARGEST_CODE + 8 * from);
      this.slots = newSlots(from);
      return;
    }
    this.size = from.size;
    this.names = from.names;
    this.items = from.items.slice();
    this.gaps = from.gaps.slice();
    this.start = from.start;
    this.codes = from.codes;
    this.slots = from.slots;
    this.isShared = true;
    from.isShared = true;
  }

  fill(entries: Iterable<readonly [string, V]>): this {
    for (const [key, value] of entries) this.set(key, value);
    return this;
  }

  has(key: string): boolean {
    const position = this.positionOf(key);
    this.wasTested = position >= 0 && this.items[position] !== undefined;
    return this.wasTested;
  }

  get(key: string): V | undefined {
    if (this.wasTested && key === this.lastKey) return this.items[this.lastPosition];
    const position = this.positionOf(key);
    return position < 0 ? undefined : this.items[position];
  }

  set(key: string, value: V): void {
    const { items } = this;
    const isKnown = this.lastPosition !== OUTDATED && key === this.lastKey;
    const position = isKnown ? this.lastPosition : this.positionOf(key);
    if (position >= 0 && items[position] !== undefined) {
      items[position] = value;
      return;
    }
    if (this.isShared) {
      this.stopSharing();
      // Another table's search may have overwritten what this one left.
      this.positionOf(key);
    }
    const { names } = this;
    this.forgetLastKey();
    this.size++;
    const slot = this.slots[LAST_SLOT];
    if (position >= 0) this.repeatCode(slot);
    this.occupy(slot, names.length, this.keepCode());
    names.push(copyOf(key));
    items.push(value);
    if (names.length > capacityOf((this.slots.length - FIRST_SLOT) >> 1)) this.rebuild();
  }

  delete(key: string): boolean {
    const isKnown = this.wasTested && key === this.lastKey;
    const position = isKnown ? this.lastPosition : this.positionOf(key);
    if (position < 0 || this.items[position] === undefined) return false;
    this.items[position] = undefined;
    this.gaps.push(position);
    this.size--;
    if (this.size * 8 < this.names.length - 16) this.rebuild();
    return true;
  }

  keys(): string[] {
    return this.live(this.names);
  }

  /**
   * Gives the oldest key, and a way to list later on the keys that there are now. A cache or a queue
   * often wants only the oldest. The table must not be empty.
   */
  oldestKey(): { key: string; all: () => string[] } {
    const { names, gaps } = this;
    const [count, gapCount] = [names.length, gaps.length];
    const all = (): string[] => {
      const keys: (string | null)[] = names.slice(0, count);
      for (let i = 0; i < gapCount; i++) keys[gaps[i]] = null;
      return gapCount === 0 ? (keys as string[]) : keys.filter((key) => key !== null);
    };
    return { key: names[this.firstPosition()], all };
  }

  values(): V[] {
    return this.live(this.items) as V[];
  }

  *[Symbol.iterator](): Iterator<[string, V]> {
    const { names, items } = this;
    for (let position = 0; position < names.length; position++) {
      const item = items[position];
      if (item !== undefined) yield [names[position], item];
    }
  }

  protected rebuild(): void {
    if (this.isShared) this.stopSharing();
    this.forgetLastKey();
    const hasGaps = this.size < this.names.length;
    if (hasGaps) this.compact();
    const { size, codes } = this;
    // A table that loses keys as fast as it gains them is rebuilt less often if it has more room.
    const slots = newSlots(hasGaps ? 2 * size : size);
    const shift = slots[SHIFT];
    for (let i = 0; i < SHIFT; i++) slots[i] = this.slots[i];
    slots[CODES_END] = this.slots[CODES_END];
    this.slots = slots;
    for (let position = 0, at = 0; position < size; position++, at += codeSize(codes[at + 1])) {
      let slot = Math.imul(codes[at], 0x9e3779b1) >>> shift;
      while (slots[FIRST_SLOT + 2 * slot] !== 0) slot = (slot + 1) & (-1 >>> shift);
      this.occupy(slot, position, at);
    }
  }

  /** Closes the gaps that deleted entries have left. */
  protected compact(): void {
    const { items, codes } = this;
    let to = 0;
    for (let position = 0, from = 0; position < items.length; position++) {
      const end = from + codeSize(codes[from + 1]);
      if (items[position] === undefined) from = end;
      while (from < end) codes[to++] = codes[from++];
    }
    this.slots[CODES_END] = to;
    this.names = this.live(this.names);
    this.items = this.live(items);
    this.gaps = [];
    this.start = 0;
  }

  private stopSharing(): void {
    this.isShared = false;
    this.names = this.names.slice();
    this.codes = this.codes.slice();
    this.slots = this.slots.slice();
  }

  private forgetLastKey(): void {
    this.lastPosition = OUTDATED;
    this.wasTested = false;
  }

  private positionOf(key: string): number {
    this.wasTested = false;
    this.lastKey = key;
    this.lastPosition = find(key, this.slots, this.codes, this.names);
    return this.lastPosition;
  }

  private firstPosition(): number {
    const { items } = this;
    while (this.start < items.length && items[this.start] === undefined) this.start++;
    return this.start;
  }

  /** Gives a new list of those that belong to no deleted entry. */
  private live<T>(byPosition: T[]): T[] {
    const { items, size } = this;
    const first = this.firstPosition();
    const kept = byPosition.slice(first, first + size);
    if (first + size === items.length) return kept;
    for (let position = first, count = 0; count < size; position++)
      if (items[position] !== undefined) kept[count++] = byPosition[position];
    return kept;
  }

  private occupy(slot: number, position: number, at: number): void {
    const { slots } = this;
    const hashBits = ~(-1 >>> slots[SHIFT]);
    slots[FIRST_SLOT + 2 * slot] = (this.codes[at] & hashBits) | (position + 1);
    slots[FIRST_SLOT + 2 * slot + 1] = at;
  }

  /** A deleted key that comes back needs its code again, after the others. */
  private repeatCode(slot: number): void {
    const { slots, codes } = this;
    const at = slots[FIRST_SLOT + 2 * slot + 1];
    const end = slots[CODES_END];
    for (let i = 0, size = codeSize(codes[at + 1]); i < size; i++) codes[end + i] = codes[at + i];
  }

  /** Keeps the code that has just been written, and gives its place. */
  private keepCode(): number {
    const { slots, codes } = this;
    const at = slots[CODES_END];
    slots[CODES_END] += codeSize(codes[at + 1]);
    if (slots[CODES_END] + LARGEST_CODE > codes.length) {
      this.codes = new Int32Array(2 * codes.length);
      this.codes.set(codes);
    }
    return at;
  }
}
