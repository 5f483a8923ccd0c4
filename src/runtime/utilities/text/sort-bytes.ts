/** Sorts many strings by their bytes, with few looks at the strings, which lie all over the memory. */

const FEW = 2000;
const INDEX_RANGE = 2 ** 28;

/** The three bytes from `depth` on as one number, which is smaller for a text that ends sooner. */
function prefixAt(text: string, depth: number): number {
  let prefix = 0;
  for (let at = depth; at < depth + 3; at++)
    prefix = prefix * 257 + (at < text.length ? text.charCodeAt(at) + 1 : 0);
  return prefix;
}

/** The texts are known to agree in their first `depth` bytes. */
interface Run {
  start: number;
  end: number;
  depth: number;
}

/** Sorts in place. A number holds a prefix and an index, and the engine sorts numbers natively. */
export function sortBytewise(texts: string[]): string[] {
  if (texts.length < FEW) return texts.sort();
  const numbers = new Float64Array(texts.length);
  const runs: Run[] = [{ start: 0, end: texts.length, depth: 0 }];
  for (let run = runs.pop(); run !== undefined; run = runs.pop()) {
    const { start, end, depth } = run;
    const part = texts.slice(start, end);
    if (part.length < 12 || depth > 600) {
      part.sort();
      for (let i = 0; i < part.length; i++) texts[start + i] = part[i];
      continue;
    }
    const keys = numbers.subarray(0, part.length);
    for (let i = 0; i < part.length; i++) keys[i] = prefixAt(part[i], depth) * INDEX_RANGE + i;
    keys.sort();
    let first = 0;
    for (let i = 0; i < part.length; i++) {
      const prefix = Math.floor(keys[i] / INDEX_RANGE);
      texts[start + i] = part[keys[i] - prefix * INDEX_RANGE];
      if (i + 1 < part.length && Math.floor(keys[i + 1] / INDEX_RANGE) === prefix) continue;
      if (i > first && prefix % 257 !== 0)
        runs.push({ start: start + first, end: start + i + 1, depth: depth + 3 });
      first = i + 1;
    }
  }
  return texts;
}
