/**
 * A table for the many keys that data can bring. The engine's Map hashes with a seed that is in the
 * executable, so keys can be made to collide in it. Each of these tables draws a secret of its own.
 */

import { copyOf } from '../text/piece.ts';
import { stage, stagedWords } from '../text/primitives.ts';

/** So few keys cannot slow a Map much, even if they all collide, and a Map is quicker to make. */
const MOST_IN_A_MAP = 64;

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
  const isFull = entries instanceof Map && entries.size > MOST_IN_A_MAP;
  return isFull ? new KeyTable<V>().fill(entries) : entries;
}

function secret(): number {
  return (Math.random() * 2 ** 32) | 0;
}

/**
 * A key's code is its hash and its length, and then its bytes packed into integers. So a key is found
 * without a look at any string, each of which lies somewhere else. A longer key than this has no bytes
 * in its code, and -1 for its length.
 */
const LONGEST_PACKED = 64;
const HEADER = 2;

/** The header of the key that was last looked for. Its bytes are still staged. */
const wanted = new Int32Array(HEADER);

function codeSize(length: number): number {
  return HEADER + ((length + 3) >> 2);
}

function mixed(hash: number, more: number, multiplier: number): number {
  const product = Math.imul(hash ^ more, multiplier);
  // Multiplying only carries upwards, so some texts would collide under every multiplier.
  return product ^ (product >>> 15);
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
  /** The codes lie one after another, in the order of the positions, up to `codesEnd`. */
  private codes = new Int32Array(16);
  private codesEnd = 0;
  /**
   * A slot is two integers. The first is 0, or has one more than a position in as many bits as number
   * the slots, and a hash in the others. The second says where the code is. A search goes on to the
   * next slot.
   */
  private slots = new Int32Array(16);
  private shift = 29;
  /** The key that `get` last found. Counting sets a key just after getting it. */
  private lastKey: string | null = null;
  private lastPosition = 0;
  /** A key that has been tested is usually read next. Otherwise comparing keys would not pay. */
  private wasTested = false;
  private seed = secret();
  private multiplier = secret() | 1;

  fill(entries: Iterable<readonly [string, V]>): this {
    for (const [key, value] of entries) this.set(key, value);
    return this;
  }

  has(key: string): boolean {
    this.wasTested = false;
    this.wasTested = this.get(key) !== undefined;
    return this.wasTested;
  }

  get(key: string): V | undefined {
    if (this.wasTested && key === this.lastKey) return this.items[this.lastPosition];
    this.wasTested = false;
    const position = this.positionAt(this.find(key));
    const value = position < 0 ? undefined : this.items[position];
    if (value === undefined) return value;
    this.lastKey = key;
    this.lastPosition = position;
    return value;
  }

  set(key: string, value: V): void {
    if (key === this.lastKey) {
      this.items[this.lastPosition] = value;
      return;
    }
    const slot = this.find(key);
    const { names, items } = this;
    const position = this.positionAt(slot);
    if (position >= 0 && items[position] !== undefined) {
      items[position] = value;
      return;
    }
    this.size++;
    this.occupy(slot, names.length, this.keepCode());
    names.push(copyOf(key));
    items.push(value);
    if (names.length * 3 > this.slots.length) this.rebuild();
  }

  delete(key: string): boolean {
    const position = this.positionAt(this.find(key));
    if (position < 0 || this.items[position] === undefined) return false;
    this.lastKey = null;
    this.items[position] = undefined;
    this.gaps.push(position);
    this.size--;
    if (this.size * 4 < this.names.length) this.rebuild();
    return true;
  }

  keys(): string[] {
    return this.live(this.names);
  }

  /**
   * Gives the oldest key, and a way to list later on the keys that there are now. A cache or a queue
   * often wants only the oldest. The table must not be empty.
   */
  oldestKey(): [key: string, all: () => string[]] {
    const { names, gaps } = this;
    const [count, gapCount] = [names.length, gaps.length];
    const all = (): string[] => {
      const keys: (string | null)[] = names.slice(0, count);
      for (let i = 0; i < gapCount; i++) keys[gaps[i]] = null;
      return gapCount === 0 ? (keys as string[]) : keys.filter((key) => key !== null);
    };
    return [names[this.firstPosition()], all];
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

  protected copyFrom(other: KeyTable<V>): void {
    this.lastKey = null;
    this.size = other.size;
    this.names = other.names.slice();
    this.items = other.items.slice();
    this.gaps = other.gaps.slice();
    this.start = other.start;
    this.codes = other.codes.slice();
    this.codesEnd = other.codesEnd;
    this.slots = other.slots.slice();
    this.shift = other.shift;
    this.seed = other.seed;
    this.multiplier = other.multiplier;
  }

  protected rebuild(): void {
    if (this.size < this.names.length) this.compact();
    const { size, codes } = this;
    this.shift = Math.clz32(2 * size + 8);
    const slots = new Int32Array(2 * 2 ** (32 - this.shift));
    this.slots = slots;
    for (let position = 0, at = 0; position < size; position++, at += codeSize(codes[at + 1])) {
      let slot = this.firstSlot(codes[at]);
      while (slots[slot] !== 0) slot = (slot + 2) & (slots.length - 1);
      this.occupy(slot, position, at);
    }
  }

  /** Closes the gaps that deleted entries have left. */
  protected compact(): void {
    this.lastKey = null;
    const { items, codes } = this;
    let to = 0;
    for (let position = 0, from = 0; position < items.length; position++) {
      const end = from + codeSize(codes[from + 1]);
      if (items[position] === undefined) from = end;
      while (from < end) codes[to++] = codes[from++];
    }
    this.codesEnd = to;
    this.names = this.live(this.names);
    this.items = this.live(items);
    this.gaps = [];
    this.start = 0;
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

  /** The bits of a slot that hold its position. */
  private get mask(): number {
    return -1 >>> this.shift;
  }

  /** Gives -1 for an empty slot. */
  private positionAt(slot: number): number {
    return (this.slots[slot] & this.mask) - 1;
  }

  private occupy(slot: number, position: number, at: number): void {
    this.slots[slot] = (this.codes[at] & ~this.mask) | (position + 1);
    this.slots[slot + 1] = at;
  }

  /** Adds the code of the key that was last looked for, and gives its place. */
  private keepCode(): number {
    const at = this.codesEnd;
    this.codesEnd += codeSize(wanted[1]);
    if (this.codesEnd > this.codes.length) {
      const longer = new Int32Array(2 * this.codesEnd);
      longer.set(this.codes);
      this.codes = longer;
    }
    const { codes } = this;
    codes[at] = wanted[0];
    codes[at + 1] = wanted[1];
    for (let i = at + HEADER; i < this.codesEnd; i++) codes[i] = stagedWords[i - at - HEADER];
    return at;
  }

  private firstSlot(hash: number): number {
    return (Math.imul(hash, 0x9e3779b1) >>> this.shift) << 1;
  }

  /** Finds the slot that holds the key, or the empty one where it belongs. */
  private find(key: string): number {
    const { length } = key;
    const { multiplier } = this;
    const isStaged = stage(key);
    const isPacked = isStaged && length <= LONGEST_PACKED;
    const size = codeSize(length);
    let hash = mixed(this.seed, length, multiplier);
    if (isStaged)
      for (let i = HEADER; i < size; i++) hash = mixed(hash, stagedWords[i - HEADER], multiplier);
    else for (let i = 0; i < length; i++) hash = mixed(hash, key.charCodeAt(i), multiplier);
    wanted[0] = hash;
    wanted[1] = isPacked ? length : -1;
    const { slots, codes, mask } = this;
    for (let slot = this.firstSlot(hash); ; slot = (slot + 2) & (slots.length - 1)) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const at = slots[slot + 1];
      let same = HEADER;
      if (codes[at + 1] !== wanted[1]) continue;
      while (isPacked && same < size && codes[at + same] === stagedWords[same - HEADER]) same++;
      if (isPacked ? same === size : this.names[(entry & mask) - 1] === key) return slot;
    }
  }
}
