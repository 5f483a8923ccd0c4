import { joined, lastBytes, LONGEST_STAGED } from './primitives.ts';

/** The engine copies a slice that is shorter than this. A longer one points into the whole. */
const shortestView = 13;

/** A piece may keep this many bytes alive for each of its own. */
const mostWaste = 32;

/** To look into a text, the engine joins its pieces. For one as short as this, that costs little. */
export const LONGEST_REJOINED = 1024;

/** Like `text.slice(start, end)`, but a small piece never keeps a large text in memory. */
export function pieceOf(text: string, start: number, end: number): string {
  return apartFrom(text, text.slice(start, end));
}

/** Copies a slice of the text, if it would keep too much of that alive. */
export function apartFrom(text: string, slice: string): string {
  const { length } = slice;
  return length < shortestView || length * mostWaste > text.length ? slice : copyOf(slice);
}

/** Gives the last `count` bytes, of which there is at least one. This stays quick between appends. */
export function tailOf(text: string, count: number): string {
  const tail = text.length > LONGEST_REJOINED ? lastBytes(text, count) : undefined;
  return tail ?? pieceOf(text, -count, text.length);
}

/** Gives a flat copy, which keeps no other text alive. */
export function copyOf(text: string): string {
  if (text.length < shortestView) return text;
  if (text.length <= LONGEST_STAGED) return joined(text);
  // Slicing a concatenation makes the engine copy its two sides into a new string.
  return ` ${text}`.slice(1);
}
