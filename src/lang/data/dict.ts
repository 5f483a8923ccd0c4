/**
 * A table from strings to values that keeps its keys in order of insertion.
 *
 * Most are records, and thousands have the same few keys. Those share one Shape, and each holds
 * only its values, which takes a third of the memory of a Map and lets a lookup be cached. One with
 * many keys, or that loses a key, moves into a Map of its own.
 */

import { type Entries, KeyTable, withEntry } from './key-table.ts';

const FEW_KEYS = 6;
const MOST_KEYS = 24;
const MOST_BRANCHES = 250;
const budget = { shapes: 20_000 };

/** A copy that does not keep alive the large text that `key` may be a slice of. */
export function interned(key: string): string {
  return Object.keys({ [key]: true })[0];
}

function listed<T>(items: Iterable<T>): T[] {
  return Array.isArray(items) ? (items as T[]) : [...items];
}

/** A sequence of keys. */
export class Shape {
  /** The shape that `with` gave last. */
  likely: Shape | null = null;
  /** For the JSON decoder: the bytes of the last key in quotes, and a colon. */
  label: number[] | null = null;
  /** For the JSON decoder: the first key of the last object that lay under the last of these keys. */
  likelyWithin: Shape | null = null;
  /** For the JSON decoder: how many keys the last object had that began with these. */
  likelySize = 1;
  private lookups = 0;
  private positions: Map<string, number> | null = null;
  private branches: Map<string, Shape> | null = null;

  constructor(readonly keys: readonly string[]) {}

  indexOf(key: string): number {
    const { keys } = this;
    // A Dict that is being filled passes through many shapes, and asks each only once.
    if (keys.length <= FEW_KEYS || (this.positions === null && this.lookups++ < 2)) {
      for (let i = 0; i < keys.length; i++) if (keys[i] === key) return i;
      return -1;
    }
    this.positions ??= new Map(keys.map((known, index) => [known, index]));
    return this.positions.get(key) ?? -1;
  }

  /** Null if the key is already there, or if the keys look like data and not like names. */
  with(key: string): Shape | null {
    const { likely } = this;
    if (likely !== null && likely.keys[this.keys.length] === key) return likely;
    let next = this.branches?.get(key);
    if (next === undefined) {
      const isFull = this.keys.length >= MOST_KEYS || (this.branches?.size ?? 0) >= MOST_BRANCHES;
      if (isFull || budget.shapes === 0 || this.keys.includes(key)) return null;
      budget.shapes--;
      next = new Shape([...this.keys, interned(key)]);
      (this.branches ??= new Map()).set(next.keys[this.keys.length], next);
    }
    this.likely = next;
    return next;
  }
}

export const emptyShape = new Shape([]);
/** The shape of every Dict whose entries are in its Map. It has no keys, and leads nowhere. */
const spilled = new Shape([]);

/** Null if these keys can have no shape. */
export function shapeOf(keys: readonly string[]): Shape | null {
  return keys.reduce<Shape | null>((shape, key) => shape && shape.with(key), emptyShape);
}

export class OrderedDict<V> {
  map: Entries<V> | null = null;

  constructor(
    public shape: Shape = emptyShape,
    /** One for each key of the shape. */
    public items: V[] = [],
  ) {}

  static from<V>(entries: Iterable<readonly [string, V]> | null | undefined): OrderedDict<V> {
    const dict = new OrderedDict<V>();
    if (!(entries instanceof OrderedDict)) {
      for (const [key, value] of entries ?? []) dict.set(key, value);
      return dict;
    }
    const other = entries as OrderedDict<V>;
    if (other.map !== null) return dict.setAll(other);
    dict.shape = other.shape;
    dict.items = other.items.slice();
    return dict;
  }

  get size(): number {
    return this.map === null ? this.items.length : this.map.size;
  }

  get(key: string): V | undefined {
    if (this.map !== null) return this.map.get(key);
    const index = this.shape.indexOf(key);
    return index < 0 ? undefined : this.items[index];
  }

  has(key: string): boolean {
    return this.map === null ? this.shape.indexOf(key) >= 0 : this.map.get(key) !== undefined;
  }

  set(key: string, value: V): this {
    if (this.map instanceof KeyTable) {
      this.map.set(key, value);
      return this;
    }
    const index = this.map === null ? this.shape.indexOf(key) : -1;
    const next = this.map === null && index < 0 ? this.shape.with(key) : null;
    if (index >= 0) this.items[index] = value;
    else if (next === null) this.map = withEntry(this.spill(), key, value);
    else {
      // Pushing would leave room for sixteen more.
      const items = new Array<V>(next.keys.length);
      for (let i = 0; i < this.items.length; i++) items[i] = this.items[i];
      items[this.items.length] = value;
      this.shape = next;
      this.items = items;
    }
    return this;
  }

  setAll(other: OrderedDict<V>): this {
    const keys = other.map === null ? other.shape.keys : other.keys();
    const values = other.map === null ? other.items : other.values();
    for (let i = 0; i < keys.length; i++) this.set(keys[i], values[i]);
    return this;
  }

  delete(key: string): void {
    if (this.has(key)) this.spill().delete(key);
  }

  clear(): void {
    this.shape = emptyShape;
    this.items = [];
    this.map = null;
  }

  /** A new list. */
  keys(): string[] {
    return this.map === null ? this.shape.keys.slice() : listed(this.map.keys());
  }

  /** A new list. */
  values(): V[] {
    return this.map === null ? this.items.slice() : listed(this.map.values());
  }

  [Symbol.iterator](): Iterator<[string, V]> {
    if (this.map !== null) return this.map[Symbol.iterator]();
    return this.shape.keys.map((key, index): [string, V] => [key, this.items[index]]).values();
  }

  private spill(): Entries<V> {
    if (this.map === null) {
      this.map = new Map(this);
      this.shape = spilled;
      this.items = [];
    }
    return this.map;
  }
}
