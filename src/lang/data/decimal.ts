/** Numbers as jq has them: doubles, and literals that keep all their digits until arithmetic is done. */

import { Spelled } from './data.ts';
import { formatFloat, formatInt, plainInt } from './numbers.ts';

/** The number `digits` times ten to the power of `exponent`. */
interface Decimal {
  sign: '' | '-';
  digits: string;
  exponent: number;
}

const LARGEST_EXPONENT = 999_999_999;

function decimalOf(text: string): Decimal | null {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/.exec(text);
  if (match === null) return null;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  return {
    sign: sign === '-' ? '-' : '',
    digits: (whole + fraction).replace(/^0+(?=\d)/, ''),
    exponent: Number(exponent) - fraction.length,
  };
}

function withPoint(digits: string, point: number): string {
  if (point >= digits.length) return digits.padEnd(point, '0');
  if (point <= 0) return `0.${'0'.repeat(-point)}${digits}`;
  return `${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** The scientific string of the General Decimal Arithmetic specification. */
function canonical({ sign, digits, exponent }: Decimal): string {
  const point = digits.length + exponent;
  if (exponent <= 0 && point > -6) return sign + withPoint(digits, point);
  return `${sign}${withPoint(digits, 1)}E${point > 0 ? '+' : ''}${point - 1}`;
}

/** The shortest text that reads back as the same double. Infinity is written as the largest one. */
export function formatDouble(value: number): string {
  const size = Math.abs(value);
  if (size === 0) return 1 / value < 0 ? '-0' : '0';
  if (size >= 1e-4 && size < 1e15)
    return Number.isInteger(value) ? formatInt(value) : formatFloat(value);
  if (Number.isNaN(value)) return 'null';
  const sign = value < 0 ? '-' : '';
  const [mantissa, power] = Math.min(size, Number.MAX_VALUE).toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const point = Number(power) + 1;
  if (point > 0 && point <= digits.length + 15) return sign + withPoint(digits, point);
  return `${sign}${mantissa}e${power[0]}${power.slice(1).padStart(2, '0')}`;
}

/** Gives a bare number when that would be written the same way, and null if the text is no number. */
export function parseDecimalLiteral(text: string): number | Spelled | null {
  const int = plainInt(text);
  if (int !== undefined) return int;
  const decimal = decimalOf(text);
  if (decimal === null) {
    if (/^[+-]?nan$/i.test(text)) return NaN;
    if (!/^[+-]?inf(?:inity)?$/i.test(text)) return null;
    return text.startsWith('-') ? -Infinity : Infinity;
  }
  const value = Number(text);
  if (Math.abs(decimal.digits.length + decimal.exponent - 1) > LARGEST_EXPONENT) return value;
  const spelling = canonical(decimal);
  return decimal.digits.length <= 15 && formatDouble(value) === spelling
    ? value
    : new Spelled(spelling);
}

/** Orders two literals by their exact values. */
export function compareSpelled(left: Spelled, right: Spelled): number {
  if (left.value !== right.value) return left.value < right.value ? -1 : 1;
  const [a, b] = [decimalOf(left.spelling), decimalOf(right.spelling)];
  if (a === null || b === null) return 0;
  const signOf = ({ sign, digits }: Decimal): number =>
    digits === '0' ? 0 : sign === '-' ? -1 : 1;
  const sign = signOf(a);
  if (sign !== signOf(b) || sign === 0) return sign - signOf(b);
  const longer = a.digits.length + a.exponent - (b.digits.length + b.exponent);
  if (longer !== 0) return sign * longer;
  const width = Math.max(a.digits.length, b.digits.length);
  const [x, y] = [a.digits.padEnd(width, '0'), b.digits.padEnd(width, '0')];
  return x === y ? 0 : x < y ? -sign : sign;
}
