/** Finds the type of a column of text, such that reading it by that type loses nothing. */

import { intFromDigits } from './numbers.ts';
import type { ColumnType } from './tsv8.ts';

/** What a cell could be. A column collects these as bits. */
export enum Kind {
  Empty = 0,
  Int = 1 << 0,
  /** An Int that a Float would round. */
  LongInt = 1 << 1,
  Float = 1 << 2,
  Bool = 1 << 3,
  /** `1.200`, which is a Float unless the file has decimal commas. */
  PointFloat = 1 << 4,
  /** `1,5`, `1,200.5` or `1 200`: a number, once the reader is told how. */
  Punctuated = 1 << 5,
  /** `n/a` and its like. */
  Missing = 1 << 6,
  Text = 1 << 7,
}

const EXACT_DIGITS = 15;
const FLOAT_DIGITS = 17;

function skipDigits(cell: string, from: number): number {
  let at = from;
  while (at < cell.length && cell.charCodeAt(at) >= 0x30 && cell.charCodeAt(at) <= 0x39) at++;
  return at;
}

function floatKind(cell: string): Kind {
  // Codes and hashes such as 12e3 are common, while programs write a point or the exponent's sign.
  const match = /^-?(\d+\.\d+|\d+(?=[eE][+-]))(?:[eE][+-]?\d{1,2})?$/.exec(cell);
  const digits = match?.[1].replace('.', '').replace(/^0+|0+$/g, '');
  return digits !== undefined && digits.length <= FLOAT_DIGITS ? Kind.Float : Kind.Text;
}

function wordKind(cell: string): Kind {
  if (/^(?:true|false|True|False|TRUE|FALSE)$/.test(cell)) return Kind.Bool;
  return /^(?:n\/?a|nan|null|none|-|#[\w/]+[!?]?)$/i.test(cell) ? Kind.Missing : Kind.Text;
}

// Spaces, no-break spaces and apostrophes group digits in either style.
const gap = String.raw`[ ']|\xc2\xa0|\xe2\x80\xaf`;
const styles = {
  comma: new RegExp(String.raw`^-?(?:\d+|[1-9]\d{0,2}(?:(?:\.|${gap})\d{3})+)(?:,\d+)?$`),
  point: new RegExp(String.raw`^-?[1-9]\d{0,2}(?:(?:,|${gap})\d{3})+(?:\.\d+)?$`),
};

/** The plain spelling of a number with that decimal mark and grouped digits; null if it is none. */
export function withoutGroups(cell: string, decimal: keyof typeof styles): string | null {
  if (!styles[decimal].test(cell)) return null;
  if (decimal === 'point') return cell.replace(/[^\d.-]/g, '');
  return cell.replace(/[^\d,-]/g, '').replace(',', '.');
}

export function kindOf(cell: string): Kind {
  if (cell === '') return Kind.Empty;
  const start = cell.charCodeAt(0) === 0x2d ? 1 : 0;
  const point = skipDigits(cell, start);
  if (point === start) return wordKind(cell);
  const startsWithZero = cell.charCodeAt(start) === 0x30;
  // A leading zero marks a code, such as 007, and not a quantity.
  if (startsWithZero && point > start + 1) return Kind.Text;
  if (point === cell.length) {
    if (point <= EXACT_DIGITS) return Kind.Int;
    return intFromDigits(cell) === null ? Kind.Text : Kind.LongInt;
  }
  const places = skipDigits(cell, point + 1) === cell.length ? cell.length - point - 1 : 0;
  if (places > 0 && cell[point] === '.' && cell.length <= FLOAT_DIGITS) {
    return places === 3 && point - start <= 3 && !startsWithZero ? Kind.PointFloat : Kind.Float;
  }
  return styles.comma.test(cell) || styles.point.test(cell) ? Kind.Punctuated : floatKind(cell);
}

export const numberKinds = Kind.Int | Kind.Float | Kind.PointFloat;

export function onlyKinds(kinds: number, allowed: number): boolean {
  return kinds !== 0 && (kinds & ~allowed) === 0;
}

export function typeOfKinds(kinds: number): ColumnType {
  if (onlyKinds(kinds, Kind.Int | Kind.LongInt)) return 'Int';
  if (onlyKinds(kinds, numberKinds)) return 'Float';
  return onlyKinds(kinds, Kind.Bool) ? 'Bool' : 'Str';
}
