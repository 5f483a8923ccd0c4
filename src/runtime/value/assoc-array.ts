import { textOf, type Scalar } from './shell-array.ts';

/** FNV-1 over signed bytes. */
function bucketOf(key: string, buckets: number): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) {
    hash = Math.imul(hash, 0x01000193) ^ ((key.charCodeAt(i) << 24) >> 24);
  }
  return hash & (buckets - 1);
}

/** The order in which one of bash's hash tables would list keys that were added in this order. */
export function inHashOrder(keys: Iterable<string>, buckets: number): string[] {
  const newestFirst = [...keys].reverse();
  const count = newestFirst.length;
  // Plain numbers sort many times faster than objects do.
  const ranks = new Float64Array(count);
  for (let i = 0; i < count; i++) ranks[i] = bucketOf(newestFirst[i], buckets) * count + i;
  ranks.sort();
  return newestFirst.map((_, i) => newestFirst[ranks[i] % count]);
}

/** An associative array. It lists its keys in bash's order, since scripts' output shows it. */
export class AssocArray {
  private entries = new Map<string, Scalar>();
  private order: string[] | null = null;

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
    return this.entries.has(key);
  }

  set(key: string, value: Scalar): void {
    this.entries.set(key, value);
  }

  delete(key: string): void {
    if (this.entries.delete(key)) this.order = null;
  }

  /** YSH asks for them `asAdded`, in the order of a Dict. */
  keys(asAdded: boolean = false): readonly string[] {
    if (asAdded) return [...this.entries.keys()];
    if (this.order?.length !== this.entries.size)
      this.order = inHashOrder(this.entries.keys(), 1024);
    return this.order;
  }

  values(asAdded: boolean = false): string[] {
    return this.keys(asAdded).map((key) => this.get(key) ?? '');
  }

  copy(): AssocArray {
    const copy = new AssocArray();
    copy.entries = new Map(this.entries);
    return copy;
  }
}
