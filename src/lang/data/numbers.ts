/** Numbers to and from text. */

import { joined } from '../text/primitives.ts';

const smallInts = Array.from({ length: 1000 }, (_, n) => `${n}`);
const thousandths = smallInts.map((text) => `.${text.padStart(3, '0').replace(/(?<=.)0+$/, '')}`);

/** The engine's own way keeps each result in a cache, which is slow when few numbers recur. */
export function formatInt(value: number): string {
  if (value >= 0 && value < 1000) return smallInts[value | 0];
  return value > -1e15 && value < 1e15 ? joined(value) : `${value}`;
}

/** The shortest text that reads back as the same Float, and never looks like an Int. */
export function formatFloat(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const size = Math.abs(value);
  if (size === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const scaled = Math.round(size * 1000);
  if (size < 1e12 && scaled / 1000 === size) {
    const whole = Math.floor(size);
    return joined(value < 0 ? '-' : '', whole, thousandths[scaled - whole * 1000]);
  }
  if (size >= 1e16 || size < 1e-4) return value.toExponential().replace(/(?<=[+-])\d$/, '0$&');
  return Number.isInteger(value) ? `${value}.0` : `${value}`;
}

/** Null if the value needs more than 64 bits. */
export function narrowInt(value: bigint): number | bigint | null {
  if (BigInt.asIntN(64, value) !== value) return null;
  const small = Number(value);
  return Number.isSafeInteger(small) ? small : value;
}

/** Reads an optional sign and decimal digits; null if they need more than 64 bits. */
export function intFromDigits(digits: string): number | bigint | null {
  return digits.length < 16 ? Number(digits) + 0 : narrowInt(BigInt(digits));
}

const intText = /^[ \t\r\n]*[+-]?\d+(?:_\d+)*[ \t\r\n]*$/;
const floatText =
  /^[ \t\r\n]*[+-]?(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?\d+)?[ \t\r\n]*$/;

export function looksLikeInt(text: string): boolean {
  return intText.test(text);
}

/** The value of a short decimal number in its one plain spelling, such as `-12` but not `012`. */
export function plainInt(text: string): number | undefined {
  const length = text.length;
  if (length === 0 || length > 15) return undefined;
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  if (start === length || (length > 1 && text.charCodeAt(start) === 48)) return undefined;
  let value = 0;
  for (let i = start; i < length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return start === 0 ? value : -value;
}

/** A decimal integer, which may have blanks around it and underscores within it. */
export function parseInteger(text: string): number | bigint | null {
  const plain = plainInt(text);
  if (plain !== undefined) return plain;
  if (!intText.test(text)) return null;
  return intFromDigits(text.includes('_') ? text.replaceAll('_', '') : text);
}

/** The value of a few digits with at most a point among them, such as `12.50`. */
function shortDecimal(text: string): number | undefined {
  if (text.length === 0 || text.length > 15) return undefined;
  let digits = 0;
  let scale = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit;
      scale *= 10;
    } else if (digit === 46 - 48 && scale === 0 && i > 0) scale = 1;
    else return undefined;
  }
  // Both operands are exact, so the quotient is correctly rounded.
  return digits / (scale || 1);
}

export function parseDecimal(text: string): number | null {
  const short = shortDecimal(text);
  if (short !== undefined) return short;
  if (!floatText.test(text)) return null;
  return Number(text.includes('_') ? text.replaceAll('_', '') : text);
}
