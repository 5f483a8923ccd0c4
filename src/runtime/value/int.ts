import { plainInt } from '../../lang/data/numbers.ts';

/** A 64-bit integer: a number while that is exact, and a bigint only beyond. */
export type Int = number | bigint;

const max = Number.MAX_SAFE_INTEGER;

const word = 2 ** 32;

/** Conversions go through this memory, since the engine's own are calls into its slow runtime. */
const wide = new BigInt64Array(1);
const halves = new Int32Array(wide.buffer);

function toBigInt(value: Int): bigint {
  if (typeof value === 'bigint') return value;
  halves[0] = value;
  halves[1] = high(value);
  return wide[0];
}

export function fromBigInt(value: bigint): Int {
  wide[0] = value;
  const near = halves[1] * word + (halves[0] >>> 0);
  return near >= -max && near <= max ? narrowed(near) : wide[0];
}

// Seeing `asIntN`, here and below, the engine computes in a register.
export function add(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (sum <= max && sum >= -max) return sum;
  }
  return fromBigInt(BigInt.asIntN(64, toBigInt(a) + toBigInt(b)));
}

export function subtract(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const difference = a - b;
    if (difference <= max && difference >= -max) return difference;
  }
  return fromBigInt(BigInt.asIntN(64, toBigInt(a) - toBigInt(b)));
}

// Adding 0, here and below, turns -0 into 0.
export function multiply(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') {
    const product = a * b;
    if (product <= max && product >= -max) return product + 0;
  }
  return fromBigInt(BigInt.asIntN(64, toBigInt(a) * toBigInt(b)));
}

/** V8 holds a result of 32 bits in its cheapest form only if it can see that it fits. */
function narrowed(n: number): number {
  return (n | 0) === n ? n | 0 : n;
}

/** The quotient of safe integers never rounds up to a whole number, so this is exact. */
export function safeQuotient(a: number, b: number): number {
  return narrowed(Math.trunc(a / b));
}

/** Beyond 32 bits, `%` is a slow call into the C library. */
export function safeRemainder(a: number, b: number): number {
  return narrowed(a - Math.trunc(a / b) * b);
}

/** Rounds toward zero. The caller rules out a zero divisor. */
export function divide(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') return safeQuotient(a, b);
  return fromBigInt(toBigInt(a) / toBigInt(b));
}

export function remainder(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') return safeRemainder(a, b);
  return fromBigInt(toBigInt(a) % toBigInt(b));
}

/** The caller rules out a negative exponent. */
export function power(base: Int, exponent: Int): Int {
  let result: Int = 1;
  for (let rest = exponent; rest > 0; rest = shiftRight(rest, 1)) {
    if (bitAnd(rest, 1) === 1) result = multiply(result, base);
    base = multiply(base, base);
  }
  return result;
}

export function negate(a: Int): Int {
  return subtract(0, a);
}

function shiftCount(count: Int): number {
  return typeof count === 'number' ? count & 63 : Number(count & 63n);
}

export function shiftLeft(a: Int, count: Int): Int {
  const bits = shiftCount(count);
  if (bits < 31) return multiply(a, 1 << bits);
  return fromBigInt(toBigInt(a) << toBigInt(bits));
}

export function shiftRight(a: Int, count: Int): Int {
  const bits = shiftCount(count);
  if (typeof a !== 'number') return fromBigInt(a >> toBigInt(bits));
  if (bits > 30) return Math.floor(a / 2 ** bits);
  return (a | 0) === a ? a >> bits : Math.floor(a / (1 << bits));
}

// JavaScript's bitwise operators see 32 bits, so a wider number is handled in two halves.
function high(a: number): number {
  return Math.floor(a / word);
}

function joinHalves(upper: number, lower: number): Int {
  const joined = upper * word + (lower >>> 0);
  return joined < -max ? BigInt(joined) : narrowed(joined);
}

export function bitAnd(a: Int, b: Int): Int {
  if (typeof a !== 'number' || typeof b !== 'number') return fromBigInt(toBigInt(a) & toBigInt(b));
  return (a | 0) === a && (b | 0) === b ? a & b : joinHalves(high(a) & high(b), a & b);
}

export function bitOr(a: Int, b: Int): Int {
  if (typeof a !== 'number' || typeof b !== 'number') return fromBigInt(toBigInt(a) | toBigInt(b));
  return (a | 0) === a && (b | 0) === b ? a | b : joinHalves(high(a) | high(b), a | b);
}

export function bitXor(a: Int, b: Int): Int {
  if (typeof a !== 'number' || typeof b !== 'number') return fromBigInt(toBigInt(a) ^ toBigInt(b));
  return (a | 0) === a && (b | 0) === b ? a ^ b : joinHalves(high(a) ^ high(b), a ^ b);
}

export function bitNot(a: Int): Int {
  return subtract(-1, a);
}

/** A decimal operand of a builtin: blanks, a sign and leading zeros are allowed. */
export function parseDecimal(text: string): Int | undefined {
  const plain = plainInt(text);
  if (plain !== undefined) return plain;
  if (!/^[ \t-\r]*[-+]?\d+[ \t]*$/.test(text)) return undefined;
  const value = BigInt(text.trim());
  return value === BigInt.asIntN(64, value) ? fromBigInt(value) : undefined;
}
