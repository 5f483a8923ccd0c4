import { capacityAfter, hashOf, inGrownOrder } from './hash-order.ts';
import type { Scalar } from './shell-array.ts';

/**
 * The entries of a large associative array. A Map reads several keys from all over memory for each
 * lookup, where this reads one. It also remembers when bash's table would have grown.
 */
export class LargeTable {
  size = 0;
  /** By position, in the order of adding. A deleted entry has no value. */
  private names: string[] = [];
  private hashes: number[] = [];
  private values: (Scalar | undefined)[] = [];
  /** Pairs of a hash and one more than a position, or zeros. A search goes on to the next pair. */
  private slots = new Int32Array(0);
  private shift = 0;
  /** The positions before which bash's table grew. */
  private growths: number[] = [];

  constructor(entries: Iterable<[string, Scalar]>) {
    this.rebuild();
    for (const [key, value] of entries) this.set(key, value);
  }

  get(key: string): Scalar | undefined {
    const position = this.slots[this.find(key, hashOf(key)) + 1] - 1;
    return position < 0 ? undefined : this.values[position];
  }

  set(key: string, value: Scalar): void {
    const hash = hashOf(key);
    const slot = this.find(key, hash);
    const { slots, names, values } = this;
    const position = slots[slot + 1] - 1;
    if (position >= 0 && values[position] !== undefined) {
      values[position] = value;
      return;
    }
    if (this.size++ === capacityAfter(this.growths.length)) this.growths.push(names.length);
    slots[slot] = hash;
    slots[slot + 1] = names.push(key);
    this.hashes.push(hash);
    values.push(value);
    if (names.length * 3 > slots.length) this.rebuild();
  }

  delete(key: string): boolean {
    const position = this.slots[this.find(key, hashOf(key)) + 1] - 1;
    if (position < 0 || this.values[position] === undefined) return false;
    this.values[position] = undefined;
    if (--this.size * 4 < this.names.length) this.rebuild();
    return true;
  }

  /** In the order of adding. */
  keys(): string[] {
    return this.names.filter((_, position) => this.values[position] !== undefined);
  }

  keysInHashOrder(): string[] {
    if (this.size < this.names.length) this.rebuild();
    const keys: string[] = [];
    for (const position of inGrownOrder(this.hashes, this.growths)) keys.push(this.names[position]);
    return keys;
  }

  copy(): LargeTable {
    return Object.assign(new LargeTable([]), this, {
      names: this.names.slice(),
      hashes: this.hashes.slice(),
      values: this.values.slice(),
      slots: this.slots.slice(),
      growths: this.growths.slice(),
    });
  }

  private firstSlot(hash: number): number {
    return (Math.imul(hash, 0x9e3779b1) >>> this.shift) * 2;
  }

  /** The pair that holds the key, or the empty one where it belongs. */
  private find(key: string, hash: number): number {
    const { slots, names } = this;
    const mask = slots.length - 1;
    for (let slot = this.firstSlot(hash); ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1];
      if (entry === 0 || (slots[slot] === hash && names[entry - 1] === key)) return slot;
    }
  }

  private rebuild(): void {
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

  private compact(): void {
    const { values } = this;
    const isLive = (_: unknown, position: number): boolean => values[position] !== undefined;
    this.growths = this.growths.map((end) => values.slice(0, end).filter(isLive).length);
    this.names = this.names.filter(isLive);
    this.hashes = this.hashes.filter(isLive);
    this.values = values.filter(isLive);
  }
}
