import { formatInt } from '../../lang/data/numbers.ts';
import type { Int } from './int.ts';
import defer * as gaps from './sparse-items.ts';

/** A shell string. The result of arithmetic stays a number until its text is needed. */
export type Scalar = string | number;

export function textOf(scalar: Scalar): string {
  return typeof scalar === 'string' ? scalar : formatInt(scalar);
}

/** Does not wrap, so that the highest index of all has one too. */
function successor(index: Int): Int {
  return index < Number.MAX_SAFE_INTEGER ? Number(index) + 1 : BigInt(index) + 1n;
}

/** An indexed array. It is a plain list until its gaps would waste too much memory. */
export class ShellArray {
  private dense: (Scalar | undefined)[] = [];
  private sparse: gaps.SparseItems | null = null;
  size = 0;
  /** One more than the highest index. */
  end: Int = 0;

  static of(values: readonly Scalar[]): ShellArray {
    const array = new ShellArray();
    array.dense = values.slice();
    array.end = values.length;
    array.size = values.length;
    return array;
  }

  at(index: Int): Scalar | undefined {
    if (this.sparse !== null) return this.sparse.get(index);
    return typeof index === 'number' && index < this.dense.length ? this.dense[index] : undefined;
  }

  get(index: Int): string | undefined {
    const value = this.at(index);
    return value === undefined ? value : textOf(value);
  }

  set(index: Int, value: Scalar): void {
    const dense = this.dense;
    if (typeof index === 'number' && index < dense.length) {
      if (dense[index] === undefined) this.size++;
      dense[index] = value;
    } else if (this.sparse === null && index < 4096 + this.size * 32) {
      while (dense.length < index) dense.push(undefined);
      dense.push(value);
      this.end = dense.length;
      this.size++;
    } else {
      this.setSparse(index, value);
    }
  }

  push(value: Scalar): void {
    this.set(this.end, value);
  }

  delete(index: Int): void {
    if (this.at(index) === undefined) return;
    this.size--;
    if (this.sparse === null) {
      const dense = this.dense;
      dense[Number(index)] = undefined;
      while (dense.length > 0 && dense[dense.length - 1] === undefined) dense.pop();
      this.end = dense.length;
      return;
    }
    this.sparse.delete(index);
    this.end = successor(this.sparse.last);
  }

  indices(): readonly Int[] {
    if (this.sparse !== null) return this.sparse.indices();
    const indices: number[] = [];
    for (let i = 0; i < this.dense.length; i++) if (this.dense[i] !== undefined) indices.push(i);
    return indices;
  }

  /** Gives up to `limit` values, starting with the first whose index is at least `from`. */
  values(from: Int = 0, limit: number = Infinity): string[] {
    if (this.sparse !== null) return this.sparse.values(from, limit).map(textOf);
    const values: string[] = [];
    for (let i = Number(from); i < this.dense.length && values.length < limit; i++) {
      const value = this.dense[i];
      if (value !== undefined) values.push(textOf(value));
    }
    return values;
  }

  copy(): ShellArray {
    const copy = new ShellArray();
    copy.dense = this.dense.slice();
    copy.sparse = this.sparse?.copy() ?? null;
    copy.size = this.size;
    copy.end = this.end;
    return copy;
  }

  private setSparse(index: Int, value: Scalar): void {
    this.sparse ??= new gaps.SparseItems();
    const sparse = this.sparse;
    if (this.dense.length > 0) {
      this.dense.forEach((item, i) => item === undefined || sparse.set(i, item));
      this.dense = [];
    }
    if (!sparse.set(index, value)) return;
    this.size++;
    if (index >= this.end) this.end = successor(index);
  }
}
