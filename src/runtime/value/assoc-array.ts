import { textOf, type Scalar } from './shell-array.ts';

const buckets = 1024;

/** FNV-1 over signed bytes. */
function bucketOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) {
    hash = Math.imul(hash, 0x01000193) ^ ((key.charCodeAt(i) << 24) >> 24);
  }
  return hash & (buckets - 1);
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

  keys(): readonly string[] {
    if (this.order?.length !== this.entries.size) {
      const newestFirst = [...this.entries.keys()].reverse();
      const hashed = newestFirst.map((key) => ({ key, bucket: bucketOf(key) }));
      this.order = hashed.sort((a, b) => a.bucket - b.bucket).map(({ key }) => key);
    }
    return this.order;
  }

  values(): string[] {
    return this.keys().map((key) => this.get(key) ?? '');
  }

  copy(): AssocArray {
    const copy = new AssocArray();
    copy.entries = new Map(this.entries);
    return copy;
  }
}
