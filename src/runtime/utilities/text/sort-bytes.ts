/** Sorts many strings by their bytes, with few looks at the strings, which lie all over the memory. */

/** Below these sizes, comparing is quicker: for the whole list, and for a part of it. */
const FEW = 2000;
const FEW_IN_RUN = 8;
const DEEPEST = 600;
/** A number holds a prefix above an index, since the engine sorts numbers natively. */
const INDEX_RANGE = 2 ** 28;

/** The three bytes from `depth` on as one number, which is smaller for a text that ends sooner. */
function prefixAt(text: string, depth: number): number {
  let prefix = 0;
  for (let at = depth; at < depth + 3; at++)
    prefix = prefix * 257 + (at < text.length ? text.charCodeAt(at) + 1 : 0);
  return prefix;
}

/** So many prefixes of each text are noted in one pass, while the texts still come in memory's order. */
const NOTED = 4;

function notePrefixes(texts: readonly string[]): Int32Array {
  const noted = new Int32Array(texts.length * NOTED);
  for (let i = 0; i < texts.length; i++)
    for (let n = 0; n < NOTED; n++) noted[i * NOTED + n] = prefixAt(texts[i], 3 * n);
  return noted;
}

/** Places in the order whose texts agree in their first `depth` bytes. */
interface Run {
  start: number;
  end: number;
  depth: number;
}

type Compare = (a: number, b: number) => number;

function insertEach(order: number[], start: number, end: number, compare: Compare): void {
  for (let next = start + 1; next < end; next++) {
    const index = order[next];
    let at = next;
    for (; at > start && compare(order[at - 1], index) > 0; at--) order[at] = order[at - 1];
    order[at] = index;
  }
}

function sortRun(order: number[], { start, end }: Run, compare: Compare): void {
  if (end - start < FEW_IN_RUN) return insertEach(order, start, end, compare);
  const sorted = order.slice(start, end).sort(compare);
  for (let i = 0; i < sorted.length; i++) order[start + i] = sorted[i];
}

/** The indexes of the texts, in order. `compare` takes two indexes; it agrees with the bytes, and settles ties. */
export function orderByBytes(
  texts: readonly string[],
  isReversed: boolean,
  compare: Compare,
): number[] {
  const order = texts.map((_, index) => index);
  if (texts.length < FEW) return order.sort(compare);
  const sign = isReversed ? -1 : 1;
  const numbers = new Float64Array(texts.length);
  const noted = notePrefixes(texts);
  const compareNoted: Compare = (a, b) => {
    for (let n = 0; n < NOTED; n++) {
      const difference = noted[a * NOTED + n] - noted[b * NOTED + n];
      if (difference !== 0) return sign * difference;
    }
    return compare(a, b);
  };
  const runs: Run[] = [{ start: 0, end: texts.length, depth: 0 }];
  for (let run = runs.pop(); run !== undefined; run = runs.pop()) {
    const { start, end, depth } = run;
    if (end - start < FEW_IN_RUN || depth > DEEPEST) {
      sortRun(order, run, depth < 3 * NOTED ? compareNoted : compare);
      continue;
    }
    for (let i = start; i < end; i++) {
      const index = order[i];
      const prefix =
        depth < 3 * NOTED ? noted[index * NOTED + depth / 3] : prefixAt(texts[index], depth);
      numbers[i] = sign * prefix * INDEX_RANGE + index;
    }
    numbers.subarray(start, end).sort();
    for (let first = start, i = start; i < end; i++) {
      const prefix = Math.floor(numbers[i] / INDEX_RANGE);
      order[i] = (numbers[i] - prefix * INDEX_RANGE) | 0;
      if (i + 1 < end && Math.floor(numbers[i + 1] / INDEX_RANGE) === prefix) continue;
      const haveEnded = prefix % 257 === 0;
      if (i > first)
        runs.push({ start: first, end: i + 1, depth: haveEnded ? DEEPEST + 1 : depth + 3 });
      first = i + 1;
    }
  }
  return order;
}
