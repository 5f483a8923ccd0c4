/** The order in which bash lists the keys of a hash table, since scripts' output shows it. */

/** FNV-1 over signed bytes. */
export function hashOf(key: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < key.length; i++) {
    hash = Math.imul(hash, 0x01000193) ^ ((key.charCodeAt(i) << 24) >> 24);
  }
  return hash;
}

/** Orders keys that were added in the given order, to a table that never grew. */
export function inHashOrder(keys: Iterable<string>, buckets: number): string[] {
  const newestFirst = [...keys].reverse();
  const count = newestFirst.length;
  // Plain numbers sort many times faster than objects do.
  const ranks = new Float64Array(count);
  for (let i = 0; i < count; i++) ranks[i] = (hashOf(newestFirst[i]) & (buckets - 1)) * count + i;
  ranks.sort();
  return newestFirst.map((_, i) => newestFirst[ranks[i] % count]);
}

/** The table of an associative array starts with so many buckets. */
export const FIRST_BUCKETS = 1024;

function bucketsAfter(growths: number): number {
  return FIRST_BUCKETS << (2 * growths);
}

/** A table with so many keys grows before it takes another. */
export function capacityAfter(growths: number): number {
  return 2 * bucketsAfter(growths);
}

/**
 * Orders the positions of `hashes`, for a table that grew just before each position in `growths`.
 * A new key goes first in its bucket, and growing reverses every bucket.
 */
export function inGrownOrder(hashes: readonly number[], growths: readonly number[]): Int32Array {
  const lastFirst = new Int32Array(hashes.length).map((_, position) => position);
  for (const end of growths) lastFirst.subarray(0, end).reverse();
  const mask = bucketsAfter(growths.length) - 1;
  const ends = new Int32Array(mask + 1);
  for (const hash of hashes) ends[hash & mask]++;
  for (let bucket = 1; bucket <= mask; bucket++) ends[bucket] += ends[bucket - 1];
  const order = new Int32Array(hashes.length);
  for (const position of lastFirst) order[--ends[hashes[position] & mask]] = position;
  return order;
}
