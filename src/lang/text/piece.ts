import { joined, LONGEST_STAGED } from './primitives.ts';

/** The engine copies a slice that is shorter than this. A longer one points into the whole. */
const shortestView = 13;

/** A piece may keep this many bytes alive for each of its own. */
const mostWaste = 32;

/** Like `text.slice(start, end)`, but a small piece never keeps a large text in memory. */
export function pieceOf(text: string, start: number, end: number): string {
  const piece = text.slice(start, end);
  const { length } = piece;
  if (length < shortestView || length * mostWaste > text.length) return piece;
  return copyOf(piece);
}

/** Gives a flat copy, which keeps no other text alive. */
export function copyOf(text: string): string {
  if (text.length < shortestView) return text;
  if (text.length <= LONGEST_STAGED) return joined(text);
  // Slicing a concatenation makes the engine copy its two sides into a new string.
  return ` ${text}`.slice(1);
}
