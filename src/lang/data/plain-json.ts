/**
 * The shell's host writes ordinary data as JSON straight from the engine's memory
 * (runtime/os/native/json.cc). It leaves the rest to the encoder: long integers, exponents, rare
 * escapes, bytes that are not UTF-8, Dicts without a shape, deep nesting, and what does not fit.
 */

import { Float } from './data.ts';
import { OrderedDict } from './dict.ts';

/** The host knows a Dict and a Float by these samples. `breaks` and `commas` are by depth. */
export type Layout = readonly [
  dict: OrderedDict<unknown>,
  float: Float,
  breaks: readonly string[],
  commas: readonly string[],
  colon: string,
];

const samples = [new OrderedDict(), new Float(0.5)] as const;

/** The host nests no deeper than the two lists reach at the time of a call. */
export function layoutOf(breaks: string[], commas: string[], colon: string): Layout {
  return [samples[0], samples[1], breaks, commas, colon];
}

/** Writes `before`, and then a value that lies within `depth` containers. Gives the end, or -1. */
type WritePlain = (
  bytes: Uint8Array,
  at: number,
  before: string,
  value: unknown,
  depth: number,
  layout: Layout,
) => number;

export const writePlain: WritePlain =
  (globalThis as { nativeJson?: { writePlain: WritePlain } }).nativeJson?.writePlain ?? (() => -1);
