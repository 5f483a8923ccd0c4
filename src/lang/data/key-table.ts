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

const SLOT = 4;

/** A key this short lies in its slot, so finding it takes one read from memory and not three. */
const LONGEST_PACKED = 11;
const NOT_PACKED = -1;

/** Keeps its keys in the order of adding. No value may be undefined. */
export class KeyTable<V> implements Entries<V> {
  size = 0;
  /** These are by position. A deleted entry has no value. */
  protected names: string[] = [];
  protected items: (V | undefined)[] = [];
  /** Each slot has one more than a position, or 0, and then a key's code. A search goes on to the next. */
  private slots = new Int32Array(4 * SLOT);
  private shift = 30;
  /** The code of the key in hand: its bytes and length if it is short, and otherwise its hash. */
  private low = 0;
  private middle = 0;
  private high = 0;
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
    const position = this.slots[this.find(key)] - 1;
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
    const { slots, names, items } = this;
    const position = slots[slot] - 1;
    if (position >= 0 && items[position] !== undefined) {
      items[position] = value;
      return;
    }
    this.size++;
    this.occupy(slot, names.push(flatCopy(key)));
    items.push(value);
    if (names.length * 3 * SLOT > slots.length * 2) this.rebuild();
  }

  delete(key: string): boolean {
    const position = this.slots[this.find(key)] - 1;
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
    this.slots = other.slots.slice();
    this.shift = other.shift;
    this.seed = other.seed;
    this.multiplier = other.multiplier;
  }

  protected rebuild(): void {
    const hasGaps = this.size < this.names.length;
    if (hasGaps) this.compact();
    const { names, slots: old } = this;
    this.shift = Math.clz32(2 * names.length + 8);
    this.slots = new Int32Array(SLOT * 2 ** (32 - this.shift));
    if (hasGaps) {
      for (let i = 0; i < names.length; i++) this.occupy(this.find(names[i]), i + 1);
      return;
    }
    const { slots } = this;
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from] === 0) continue;
      this.low = old[from + 1];
      this.middle = old[from + 2];
      this.high = old[from + 3];
      let slot = this.firstSlot();
      while (slots[slot] !== 0) slot = (slot + SLOT) & (slots.length - 1);
      this.occupy(slot, old[from]);
    }
  }

  /** Closes the gaps that deleted entries have left. */
  protected compact(): void {
    this.lastKey = null;
    const { items } = this;
    const isLive = (_: unknown, position: number): boolean => items[position] !== undefined;
    this.names = this.names.filter(isLive);
    this.items = items.filter(isLive);
  }

  private occupy(slot: number, entry: number): void {
    const { slots } = this;
    slots[slot] = entry;
    slots[slot + 1] = this.low;
    slots[slot + 2] = this.middle;
    slots[slot + 3] = this.high;
  }

  private mixed(hash: number, more: number): number {
    const product = Math.imul(hash ^ more, this.multiplier);
    // Multiplying only carries upwards, so some texts would collide under every multiplier.
    return product ^ (product >>> 15);
  }

  /** Gives false if the key is too long, or holds more than bytes. */
  private pack(key: string): boolean {
    const { length } = key;
    if (length > LONGEST_PACKED) return false;
    let low = length;
    let middle = 0;
    let high = 0;
    let all = 0;
    for (let i = 0; i < length; i++) {
      const unit = key.charCodeAt(i);
      all |= unit;
      if (i < 4) middle = (middle << 8) | unit;
      else if (i < 8) high = (high << 8) | unit;
      else low |= unit << (8 * (i - 7));
    }
    this.low = low;
    this.middle = middle;
    this.high = high;
    return all <= 0xff;
  }

  private digest(key: string): void {
    let hash = this.seed;
    for (let i = 0; i < key.length; i++) hash = this.mixed(hash, key.charCodeAt(i));
    this.low = NOT_PACKED;
    this.middle = hash;
    this.high = key.length;
  }

  private firstSlot(): number {
    const hash = this.mixed(this.mixed(this.mixed(this.seed, this.middle), this.high), this.low);
    return (Math.imul(hash, 0x9e3779b1) >>> this.shift) * SLOT;
  }

  /** Finds the slot that holds the key, or the empty one where it belongs. */
  private find(key: string): number {
    if (!this.pack(key)) this.digest(key);
    const { slots, low, middle, high } = this;
    const mask = slots.length - 1;
    for (let slot = this.firstSlot(); ; slot = (slot + SLOT) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      const isAlike =
        slots[slot + 2] === middle && slots[slot + 3] === high && slots[slot + 1] === low;
      if (isAlike && (low !== NOT_PACKED || this.names[entry - 1] === key)) return slot;
    }
  }
}
