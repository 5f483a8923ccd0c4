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
  /** A number with a decimal comma. */
  CommaFloat = 1 << 4,
  Text = 1 << 5,
}

const EXACT_DIGITS = 15;
const FLOAT_DIGITS = 17;

function skipDigits(cell: string, from: number): number {
  let at = from;
  while (at < cell.length && cell.charCodeAt(at) >= 0x30 && cell.charCodeAt(at) <= 0x39) at++;
  return at;
}

function floatKind(cell: string): Kind {
  const match = /^-?(\d+(?:\.\d+)?)(?:[eE][+-]?\d{1,2})?$/.exec(cell);
  const digits = match?.[1].replace('.', '').replace(/^0+|0+$/g, '');
  return digits !== undefined && digits.length <= FLOAT_DIGITS ? Kind.Float : Kind.Text;
}

export function kindOf(cell: string): Kind {
  if (cell === '') return Kind.Empty;
  const start = cell.charCodeAt(0) === 0x2d ? 1 : 0;
  const point = skipDigits(cell, start);
  if (point === start) return cell === 'true' || cell === 'false' ? Kind.Bool : Kind.Text;
  // A leading zero marks a code, such as 007, and not a quantity.
  if (cell.charCodeAt(start) === 0x30 && point > start + 1) return Kind.Text;
  if (point === cell.length) {
    if (point <= EXACT_DIGITS) return Kind.Int;
    return intFromDigits(cell) === null ? Kind.Text : Kind.LongInt;
  }
  const hasFraction = point + 1 < cell.length && skipDigits(cell, point + 1) === cell.length;
  if (hasFraction && cell[point] === ',') return Kind.CommaFloat;
  const isShort = hasFraction && cell[point] === '.' && cell.length <= FLOAT_DIGITS;
  return isShort ? Kind.Float : floatKind(cell);
}

export function onlyKinds(kinds: number, allowed: number): boolean {
  return kinds !== 0 && (kinds & ~allowed) === 0;
}

export function typeOfKinds(kinds: number): ColumnType {
  if (onlyKinds(kinds, Kind.Int | Kind.LongInt)) return 'Int';
  if (onlyKinds(kinds, Kind.Int | Kind.Float)) return 'Float';
  return onlyKinds(kinds, Kind.Bool) ? 'Bool' : 'Str';
}
