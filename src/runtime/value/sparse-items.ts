import type { Int } from './int.ts';
import type { Scalar } from './shell-array.ts';

/** Short enough that making room in the middle of one is quick. */
const LONGEST_RUN = 128;

/** Items whose indices follow each other, though with gaps. It is never empty. */
interface Run {
  readonly indices: Int[];
  readonly values: Scalar[];
}

/** How many of the sorted `indices` are below `index`. */
function countBelow(indices: Int[], index: Int): number {
  let low = 0;
  for (let high = indices.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < index) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The items of an array that has wide gaps, in order of their indices. */
export class SparseItems {
  private runs: Run[] = [];
  /** The highest index of each run. */
  private lasts: Int[] = [];

  get last(): Int {
    return this.lasts.at(-1) ?? -1;
  }

  get(index: Int): Scalar | undefined {
    const which = countBelow(this.lasts, index);
    if (which === this.runs.length) return undefined;
    const { indices, values } = this.runs[which];
    const at = countBelow(indices, index);
    return indices[at] === index ? values[at] : undefined;
  }

  /** Says whether the index is a new one. */
  set(index: Int, value: Scalar): boolean {
    const which = countBelow(this.lasts, index);
    if (which === this.runs.length) {
      this.append(index, value);
      return true;
    }
    const { indices, values } = this.runs[which];
    const at = countBelow(indices, index);
    if (indices[at] === index) {
      values[at] = value;
      return false;
    }
    indices.splice(at, 0, index);
    values.splice(at, 0, value);
    if (indices.length > LONGEST_RUN) this.halve(which);
    return true;
  }

  /** The index must have an item. */
  delete(index: Int): void {
    const { runs, lasts } = this;
    const which = countBelow(lasts, index);
    const { indices, values } = runs[which];
    if (indices.length === 1) {
      runs.splice(which, 1);
      lasts.splice(which, 1);
      return;
    }
    const at = countBelow(indices, index);
    indices.splice(at, 1);
    values.splice(at, 1);
    lasts[which] = indices[indices.length - 1];
  }

  indices(): Int[] {
    const all: Int[] = [];
    for (const { indices } of this.runs) all.push(...indices);
    return all;
  }

  /** Gives up to `limit` values, starting with the first whose index is at least `from`. */
  values(from: Int, limit: number): Scalar[] {
    const { runs } = this;
    const found: Scalar[] = [];
    for (let i = countBelow(this.lasts, from); i < runs.length && found.length < limit; i++) {
      const start = countBelow(runs[i].indices, from);
      found.push(...runs[i].values.slice(start, start + limit - found.length));
    }
    return found;
  }

  copy(): SparseItems {
    const copy = new SparseItems();
    copy.runs = this.runs.map((run) => ({
      indices: run.indices.slice(),
      values: run.values.slice(),
    }));
    copy.lasts = this.lasts.slice();
    return copy;
  }

  private append(index: Int, value: Scalar): void {
    const { runs, lasts } = this;
    const run = runs.at(-1);
    if (run === undefined || run.indices.length >= LONGEST_RUN) {
      runs.push({ indices: [index], values: [value] });
    } else {
      run.indices.push(index);
      run.values.push(value);
    }
    lasts[runs.length - 1] = index;
  }

  private halve(which: number): void {
    const { indices, values } = this.runs[which];
    const half = LONGEST_RUN / 2;
    this.runs.splice(which + 1, 0, { indices: indices.splice(half), values: values.splice(half) });
    this.lasts.splice(which, 0, indices[half - 1]);
  }
}
