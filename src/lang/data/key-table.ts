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

/** Keeps its keys in the order of adding. No value may be undefined. */
export class KeyTable<V> implements Entries<V> {
  size = 0;
  /** These are by position. A deleted entry has no value. */
  protected names: string[] = [];
  protected items: (V | undefined)[] = [];
  private hashes: number[] = [];
  /** Pairs of a hash and one more than a position, or zeros. A search goes on to the next pair. */
  private slots = new Int32Array(16);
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
    if (key === this.lastKey) return this.items[this.lastPosition];
    const position = this.slots[this.find(key, this.hashOf(key)) + 1] - 1;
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
    const hash = this.hashOf(key);
    const slot = this.find(key, hash);
    const { slots, names, items } = this;
    const position = slots[slot + 1] - 1;
    if (position >= 0 && items[position] !== undefined) {
      items[position] = value;
      return;
    }
    this.size++;
    slots[slot] = hash;
    slots[slot + 1] = names.push(flatCopy(key));
    this.hashes.push(hash);
    items.push(value);
    if (names.length * 3 > slots.length) this.rebuild();
  }

  delete(key: string): boolean {
    const position = this.slots[this.find(key, this.hashOf(key)) + 1] - 1;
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
    this.hashes = other.hashes.slice();
    this.slots = other.slots.slice();
    this.shift = other.shift;
    this.seed = other.seed;
    this.multiplier = other.multiplier;
  }

  protected rebuild(): void {
    if (this.size < this.names.length) this.compact();
    const { hashes } = this;
    this.shift = Math.clz32(2 * hashes.length + 8);
    this.slots = new Int32Array(2 ** (33 - this.shift));
    const slots = this.slots;
    const mask = slots.length - 1;
    for (let position = 0; position < hashes.length; position++) {
      let slot = this.firstSlot(hashes[position]);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = hashes[position];
      slots[slot + 1] = position + 1;
    }
  }

  /** Closes the gaps that deleted entries have left. */
  protected compact(): void {
    this.lastKey = null;
    const { items } = this;
    const isLive = (_: unknown, position: number): boolean => items[position] !== undefined;
    this.names = this.names.filter(isLive);
    this.hashes = this.hashes.filter(isLive);
    this.items = items.filter(isLive);
  }

  private hashOf(key: string): number {
    const { multiplier } = this;
    let hash = this.seed;
    for (let i = 0; i < key.length; i++) {
      hash = Math.imul(hash ^ key.charCodeAt(i), multiplier);
      // Multiplying only carries upwards, so some texts would collide under every multiplier.
      hash ^= hash >>> 15;
    }
    return hash;
  }

  private firstSlot(hash: number): number {
    return (Math.imul(hash, 0x9e3779b1) >>> this.shift) * 2;
  }

  /** Finds the pair that holds the key, or the empty one where it belongs. */
  private find(key: string, hash: number): number {
    const { slots, names } = this;
    const mask = slots.length - 1;
    for (let slot = this.firstSlot(hash); ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1];
      if (entry === 0 || (slots[slot] === hash && names[entry - 1] === key)) return slot;
    }
  }
}
