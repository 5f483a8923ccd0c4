/**
 * A table for the many keys that data can bring. The engine's Map hashes with a seed that is in the
 * executable, so keys can be made to collide in it. Each of these tables draws a secret of its own.
 */

/** So few keys cannot slow a Map much, even if they all collide, and a Map is quicker to make. */
const MOST_IN_A_MAP = 64;

/** What is used of a Map. */
export interface Entries<V> extends Iterable<[string, V]> {
  readonly size: number;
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

/** A slice keeps the whole of its text alive, and the engine compares one slowly. */
function flatCopy(key: string): string {
  return key.length < 13 ? key : [key.slice(0, 1), key.slice(1)].join('');
}

/** A key's code is three integers: its length and bytes if it is short, and otherwise its hash. */
const CODE = 3;
/** A key this short is found without a look at any string, each of which lies somewhere else. */
const LONGEST_PACKED = 11;
const NOT_PACKED = -1;

/** Keeps its keys in the order of adding. No value may be undefined. */
export class KeyTable<V> implements Entries<V> {
  size = 0;
  /** These are by position. A deleted entry has no value. */
  protected names: string[] = [];
  protected items: (V | undefined)[] = [];
  private codes = new Int32Array(CODE * 5);
  /**
   * Each is 0, or has one more than a position in as many bits as number the slots, and a hash in the
   * others. A search goes on to the next slot.
   */
  private slots = new Int32Array(8);
  private shift = 29;
  /** The key that `get` last found. Counting sets a key just after getting it. */
  private lastKey: string | null = null;
  private lastPosition = 0;
  private seed = secret();
  private multiplier = secret() | 1;

  fill(entries: Iterable<readonly [string, V]>): this {
    for (const [key, value] of entries) this.set(key, value);
    return this;
  }

  get(key: string): V | undefined {
    if (key.length > LONGEST_PACKED && key === this.lastKey) return this.items[this.lastPosition];
    const position = this.positionAt(this.find(key));
    if (position < 0) return undefined;
    this.lastKey = key;
    this.lastPosition = position;
    return this.items[position];
  }

  set(key: string, value: V): void {
    if (key === this.lastKey && this.items[this.lastPosition] !== undefined) {
      this.items[this.lastPosition] = value;
      return;
    }
    this.lastKey = null;
    const slot = this.find(key);
    const { names, items } = this;
    const position = this.positionAt(slot);
    if (position >= 0 && items[position] !== undefined) {
      items[position] = value;
      return;
    }
    this.size++;
    this.occupy(slot, names.length);
    names.push(flatCopy(key));
    items.push(value);
    if (names.length * CODE === this.codes.length) this.rebuild();
  }

  delete(key: string): boolean {
    const position = this.positionAt(this.find(key));
    if (position < 0 || this.items[position] === undefined) return false;
    this.items[position] = undefined;
    this.size--;
    if (this.size * 4 < this.names.length) this.rebuild();
    return true;
  }

  keys(): string[] {
    if (this.size === this.names.length) return this.names.slice();
    return this.names.filter((_, position) => this.items[position] !== undefined);
  }

  values(): V[] {
    return this.items.filter((item) => item !== undefined);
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
    this.codes = other.codes.slice();
    this.slots = other.slots.slice();
    this.shift = other.shift;
    this.seed = other.seed;
    this.multiplier = other.multiplier;
  }

  protected rebuild(): void {
    if (this.size < this.names.length) this.compact();
    const { size, codes } = this;
    this.shift = Math.clz32(2 * size + 8);
    const slots = new Int32Array(2 ** (32 - this.shift));
    this.slots = slots;
    this.codes = new Int32Array(CODE * Math.floor((slots.length * 2) / 3));
    this.codes.set(codes.subarray(0, CODE * size));
    for (let position = 0; position < size; position++) {
      let slot = this.firstSlot(this.hashAt(position));
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      this.occupy(slot, position);
    }
  }

  /** Closes the gaps that deleted entries have left. */
  protected compact(): void {
    this.lastKey = null;
    const { items, codes } = this;
    for (let from = 0, to = 0; from < CODE * items.length; from += CODE) {
      if (items[from / CODE] === undefined) continue;
      for (let i = 0; i < CODE; i++) codes[to++] = codes[from + i];
    }
    const isLive = (_: unknown, position: number): boolean => items[position] !== undefined;
    this.names = this.names.filter(isLive);
    this.items = items.filter(isLive);
  }

  /** Gives -1 for an empty slot. */
  private positionAt(slot: number): number {
    return (this.slots[slot] & (this.slots.length - 1)) - 1;
  }

  private occupy(slot: number, position: number): void {
    this.slots[slot] = (this.hashAt(position) & -this.slots.length) | (position + 1);
  }

  private mixed(hash: number, more: number): number {
    const product = Math.imul(hash ^ more, this.multiplier);
    // Multiplying only carries upwards, so some texts would collide under every multiplier.
    return product ^ (product >>> 15);
  }

  private hashOf(low: number, middle: number, high: number): number {
    return this.mixed(this.mixed(this.mixed(this.seed, middle), high), low);
  }

  private hashAt(position: number): number {
    const { codes } = this;
    const at = CODE * position;
    return this.hashOf(codes[at], codes[at + 1], codes[at + 2]);
  }

  private firstSlot(hash: number): number {
    return Math.imul(hash, 0x9e3779b1) >>> this.shift;
  }

  /** Finds the slot that holds the key, or the empty one where it belongs. */
  private find(key: string): number {
    const { length } = key;
    let low = length;
    let middle = 0;
    let high = 0;
    let all = length > LONGEST_PACKED ? 0x100 : 0;
    for (let i = 0; i < length && all <= 0xff; i++) {
      const unit = key.charCodeAt(i);
      all |= unit;
      if (i < 4) middle = (middle << 8) | unit;
      else if (i < 8) high = (high << 8) | unit;
      else low |= unit << (8 * (i - 7));
    }
    if (all <= 0xff) return this.search(key, low, middle, high);
    let hash = this.seed;
    for (let i = 0; i < length; i++) hash = this.mixed(hash, key.charCodeAt(i));
    return this.search(key, NOT_PACKED, hash, length);
  }

  /** This also leaves the key's code at the next free position, ready for `set`. */
  private search(key: string, low: number, middle: number, high: number): number {
    const { slots, codes, names } = this;
    const mask = slots.length - 1;
    const free = CODE * names.length;
    codes[free] = low;
    codes[free + 1] = middle;
    codes[free + 2] = high;
    const hash = this.hashOf(low, middle, high);
    for (let slot = this.firstSlot(hash); ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const position = (entry & mask) - 1;
      const at = CODE * position;
      const isSame =
        low === NOT_PACKED
          ? names[position] === key
          : codes[at] === low && codes[at + 1] === middle && codes[at + 2] === high;
      if (isSame) return slot;
    }
  }
}
