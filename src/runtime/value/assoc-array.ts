import { capacityAfter, FIRST_BUCKETS, inHashOrder } from './hash-order.ts';
import defer * as large from './large-table.ts';
import { textOf, type Scalar } from './shell-array.ts';

const MOST_IN_A_MAP = capacityAfter(0);

/** An associative array. It lists its keys in bash's order, since scripts' output shows it. */
export class AssocArray {
  private entries: Map<string, Scalar> | large.LargeTable = new Map();
  private order: string[] | null = null;

  /** Some of the arrays that bash maintains have a smaller table, and so another order. */
  constructor(readonly buckets: number = FIRST_BUCKETS) {}

  get size(): number {
    return this.entries.size;
  }

  at(key: string): Scalar | undefined {
    return this.entries.get(key);
  }

  get(key: string): string | undefined {
    const value = this.entries.get(key);
    return value === undefined ? value : textOf(value);
  }

  has(key: string): boolean {
    return this.entries.get(key) !== undefined;
  }

  set(key: string, value: Scalar): void {
    const { entries } = this;
    entries.set(key, value);
    if (entries.size > MOST_IN_A_MAP && entries instanceof Map) {
      this.entries = new large.LargeTable().fill(entries);
    }
  }

  delete(key: string): void {
    if (this.entries.delete(key)) this.order = null;
  }

  /** YSH asks for them `asAdded`, in the order of a Dict. */
  keys(asAdded: boolean = false): readonly string[] {
    const { entries } = this;
    if (asAdded) return [...entries.keys()];
    if (this.order?.length !== entries.size) {
      this.order =
        entries instanceof Map
          ? inHashOrder(entries.keys(), this.buckets)
          : entries.keysInHashOrder();
    }
    return this.order;
  }

  values(asAdded: boolean = false): string[] {
    return this.keys(asAdded).map((key) => this.get(key) ?? '');
  }

  copy(): AssocArray {
    const copy = new AssocArray(this.buckets);
    copy.entries = this.entries instanceof Map ? new Map(this.entries) : this.entries.copy();
    return copy;
  }
}
