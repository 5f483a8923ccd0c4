/**
 * A table from strings to values that keeps its keys in order of insertion.
 *
 * Most are records, and thousands have the same few keys. Those share one Shape, and each holds
 * only its values, which takes a third of the memory of a Map and lets a lookup be cached. One with
 * many keys, or that loses a key, moves into a Map of its own.
 */

import { interned } from '../text/primitives.ts';
import { asTable, type Entries, KeyTable, withEntry } from './key-table.ts';

const MOST_KEYS = 24;
const MOST_BRANCHES = 250;
/** The searches of all Maps pay for turning one into a KeyTable, at this price. */
const SEARCHES_PER_TABLE = 800;
const SEARCHES_PER_KEY = 8;

/** Where a key comes from. One that is computed is the least likely to be the name of a field. */
enum Origin {
  Program,
  Document,
  Computed,
}

/** Shapes are never freed, so there may be only so many from each Origin. */
const budget = { shapes: [20_000, 20_000, 3_000], searches: 0 };

function listed<T>(items: Iterable<T>): T[] {
  return Array.isArray(items) ? (items as T[]) : [...items];
}

/** A number that tells most keys apart. To compare or hash strings takes a call into the engine. */
function tagOf(key: string): number {
  const { length } = key;
  if (length === 0) return 0;
  const ends = (key.charCodeAt(0) << 8) | key.charCodeAt(length - 1);
  return ((length & 63) << 24) | (key.charCodeAt((length * 3 - 1) >> 2) << 16) | ends;
}

/** A sequence of keys. The host's writer of JSON expects `keys` to be the first field. */
export class Shape {
  /** The shape that `with` gave last. */
  likely: Shape | null = null;
  /** For the JSON decoder: how the last key is spelled. */
  label: number[] | null = null;
  /** For the JSON decoder: the first key of the last object that lay under the last of these keys. */
  likelyWithin: Shape | null = null;
  private branches: Map<string, Shape> | null = null;

  constructor(
    readonly keys: readonly string[] = [],
    private readonly tags: readonly number[] = [],
  ) {}

  indexOf(key: string): number {
    const { keys, tags } = this;
    const length = key.length & 63;
    let i = 0;
    while (i < tags.length && tags[i] >> 24 !== length) i++;
    if (i === tags.length) return -1;
    // The first key of that length is usually the one, and then the tag is not needed.
    if (keys[i] === key) return i;
    const tag = tagOf(key);
    for (i++; i < tags.length; i++) if (tags[i] === tag && keys[i] === key) return i;
    return -1;
  }

  /** Null if the key is already there, or if the keys look like data and not like names. */
  with(key: string, origin = Origin.Document): Shape | null {
    const { likely } = this;
    if (likely !== null && likely.keys[this.keys.length] === key) return likely;
    let next = this.branches?.get(key);
    if (next === undefined) {
      const isCrowded = origin !== Origin.Program && (this.branches?.size ?? 0) >= MOST_BRANCHES;
      const isFull = this.keys.length >= MOST_KEYS || isCrowded || budget.shapes[origin] === 0;
      if (isFull || this.keys.includes(key)) return null;
      budget.shapes[origin]--;
      next = new Shape(this.keys.concat([interned(key)]), this.tags.concat([tagOf(key)]));
      (this.branches ??= new Map()).set(next.keys[this.keys.length], next);
    }
    this.likely = next;
    return next;
  }
}

export const emptyShape = new Shape();
/** These are the shapes of every Dict whose entries are in a Map, or in a KeyTable. They have no keys. */
const inMap = new Shape();
const inTable = new Shape();

/** Null if these keys can have no shape. */
export function shapeOf(keys: readonly string[]): Shape | null {
  return keys.reduce<Shape | null>(
    (shape, key) => shape && shape.with(key, Origin.Program),
    emptyShape,
  );
}

/** The fields that hold the first values. One object costs the collector a third of what three do. */
export const valueFields = ['v0', 'v1', 'v2', 'v3', 'v4', 'v5'] as const;
const WITHIN = 6;

/** For generated code: spells the constructor's arguments after the shape, given code for each value. */
export function spellValues(values: string[]): string {
  const others = values.length > WITHIN ? [`[${values.slice(WITHIN).join(', ')}]`] : [];
  return [...values.slice(0, WITHIN), ...others].join(', ');
}

/** The host's writer of JSON (plain-json.ts) expects the fields in this order. */
export class OrderedDict<V> {
  static {
    // The engine would take the first kind of value that a field holds to be the only kind.
    const sample = new OrderedDict<unknown>();
    for (const field of valueFields) for (const value of [0, '']) sample[field] = value;
  }

  constructor(
    public shape: Shape = emptyShape,
    public v0?: V,
    public v1?: V,
    public v2?: V,
    public v3?: V,
    public v4?: V,
    public v5?: V,
    /** The values that follow those, or all the entries if there is no shape for them. */
    private beyond?: V[] | Entries<V>,
  ) {}

  static from<V>(entries: Iterable<readonly [string, V]> | null | undefined): OrderedDict<V> {
    if (entries instanceof OrderedDict) return (entries as OrderedDict<V>).copy();
    const dict = new OrderedDict<V>();
    for (const [key, value] of entries ?? []) dict.set(key, value);
    return dict;
  }

  /** For keys that no other Dict will share, so that making shapes for them would be wasted. */
  static unshaped<V>(entries: Iterable<readonly [string, V]>): OrderedDict<V> {
    const dict = new OrderedDict<V>();
    dict.spill();
    for (const [key, value] of entries) dict.set(key, value);
    return dict;
  }

  /** Null while the keys have a shape. */
  get map(): Entries<V> | null {
    return this.shape === inMap || this.shape === inTable ? (this.beyond as Entries<V>) : null;
  }

  get size(): number {
    return this.map === null ? this.shape.keys.length : this.map.size;
  }

  /** Gives the value of the shape's key at that position. */
  at(index: number): V {
    if (index < 3) return (index === 0 ? this.v0 : index === 1 ? this.v1 : this.v2) as V;
    if (index < WITHIN) return (index === 3 ? this.v3 : index === 4 ? this.v4 : this.v5) as V;
    return (this.beyond as V[])[index - WITHIN];
  }

  /** Sets the value at a position of the shape, or at the one after its last. */
  put(index: number, value: V): void {
    if (index === 0) this.v0 = value;
    else if (index === 1) this.v1 = value;
    else if (index === 2) this.v2 = value;
    else if (index === 3) this.v3 = value;
    else if (index === 4) this.v4 = value;
    else if (index === 5) this.v5 = value;
    else this.putBeyond(index - WITHIN, value);
  }

  get(key: string): V | undefined {
    if (this.shape === inTable) return (this.beyond as KeyTable<V>).get(key);
    if (this.shape === inMap) return this.searched().get(key);
    const index = this.shape.indexOf(key);
    return index < 0 ? undefined : this.at(index);
  }

  has(key: string): boolean {
    if (this.shape === inTable) return (this.beyond as KeyTable<V>).has(key);
    return this.shape === inMap ? this.searched().has(key) : this.shape.indexOf(key) >= 0;
  }

  set(key: string, value: V): this {
    if (this.shape === inTable) (this.beyond as KeyTable<V>).set(key, value);
    else this.setAmongFew(key, value);
    return this;
  }

  setAll(other: OrderedDict<V>): this {
    if (other.map === null) {
      const { keys } = other.shape;
      for (let i = 0; i < keys.length; i++) this.set(keys[i], other.at(i));
      return this;
    }
    const [keys, values] = [other.keys(), other.values()];
    for (let i = 0; i < keys.length; i++) this.set(keys[i], values[i]);
    return this;
  }

  delete(key: string): void {
    if (this.has(key)) this.spill().delete(key);
  }

  clear(): void {
    this.shape = emptyShape;
    for (let i = 0; i < WITHIN; i++) this.put(i, undefined as V);
    this.beyond = undefined;
  }

  /** Replaces the entries with those of a Dict that will not be used again. */
  takeFrom(other: OrderedDict<V>): void {
    this.shape = other.shape;
    for (const field of valueFields) this[field] = other[field];
    this.beyond = other.beyond;
  }

  /** A new list. */
  keys(): string[] {
    return this.map === null ? this.shape.keys.slice() : listed(this.map.keys());
  }

  /** A new list. */
  values(): V[] {
    if (this.map !== null) return listed(this.map.values());
    const values = this.shape.keys.slice() as unknown[];
    for (let i = 0; i < values.length; i++) values[i] = this.at(i);
    return values as V[];
  }

  [Symbol.iterator](): Iterator<[string, V]> {
    if (this.map !== null) return this.map[Symbol.iterator]();
    return this.shape.keys.map((key, index): [string, V] => [key, this.at(index)]).values();
  }

  /** A KeyTable is slower to make than a Map, and quicker to search. So a busy Map is soon replaced. */
  private searched(): Entries<V> {
    const entries = this.beyond as Entries<V>;
    const cost = SEARCHES_PER_TABLE + SEARCHES_PER_KEY * entries.size;
    if (entries instanceof KeyTable || ++budget.searches < cost) return entries;
    budget.searches = 0;
    return this.hold(asTable(entries));
  }

  private hold(entries: Entries<V>): Entries<V> {
    this.shape = entries instanceof KeyTable ? inTable : inMap;
    this.beyond = entries;
    return entries;
  }

  private copy(): OrderedDict<V> {
    if (this.map !== null) {
      // A KeyTable is quicker to copy too.
      budget.searches += this.size;
      const map = this.searched();
      const copy = new OrderedDict<V>();
      copy.hold(map instanceof KeyTable ? new KeyTable<V>(map as KeyTable<V>) : new Map(map));
      return copy;
    }
    const { shape, v0, v1, v2, v3, v4, v5 } = this;
    return new OrderedDict(
      shape,
      v0,
      v1,
      v2,
      v3,
      v4,
      v5,
      (this.beyond as V[] | undefined)?.slice(),
    );
  }

  private putBeyond(index: number, value: V): void {
    const values = this.beyond as V[] | undefined;
    if (values !== undefined && index < values.length) values[index] = value;
    else {
      // Pushing would leave room for sixteen more.
      const longer = new Array<V>(2 * index + 3);
      for (let i = 0; values !== undefined && i < index; i++) longer[i] = values[i];
      longer[index] = value;
      this.beyond = longer;
    }
  }

  private setAmongFew(key: string, value: V): void {
    const { shape } = this;
    if (shape !== inMap) {
      const index = shape.indexOf(key);
      const next = index < 0 ? shape.with(key, Origin.Computed) : shape;
      if (next !== null) {
        this.shape = next;
        return this.put(index < 0 ? shape.keys.length : index, value);
      }
    }
    this.hold(withEntry(this.spill(), key, value));
  }

  private spill(): Entries<V> {
    if (this.map !== null) return this.map;
    const map = new Map<string, V>();
    const { keys } = this.shape;
    for (let i = 0; i < keys.length; i++) map.set(keys[i], this.at(i));
    this.clear();
    return this.hold(map);
  }
}
