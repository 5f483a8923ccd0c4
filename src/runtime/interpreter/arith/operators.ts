import type { BinaryOp } from '../../../lang/arith/nodes.ts';
import { plainInt } from '../../../lang/data/numbers.ts';
import { ArithmeticError } from '../../value/errors.ts';
import * as int from '../../value/int.ts';
import type { Int } from '../../value/int.ts';

function divisor(value: Int): Int {
  if (value === 0) throw new ArithmeticError('division by 0');
  return value;
}

function exponent(value: Int): Int {
  if (value < 0) throw new ArithmeticError('exponent less than 0');
  return value;
}

/** An Int has one representation for each value, so `===` compares them. */
export const binaryOps: Record<BinaryOp, (a: Int, b: Int) => Int> = {
  '+': int.add,
  '-': int.subtract,
  '*': int.multiply,
  '/': (a, b) => int.divide(a, divisor(b)),
  '%': (a, b) => int.remainder(a, divisor(b)),
  '**': (a, b) => int.power(a, exponent(b)),
  '<<': int.shiftLeft,
  '>>': int.shiftRight,
  '&': int.bitAnd,
  '|': int.bitOr,
  '^': int.bitXor,
  '<': (a, b) => (a < b ? 1 : 0),
  '>': (a, b) => (a > b ? 1 : 0),
  '<=': (a, b) => (a <= b ? 1 : 0),
  '>=': (a, b) => (a >= b ? 1 : 0),
  '==': (a, b) => (a === b ? 1 : 0),
  '!=': (a, b) => (a === b ? 0 : 1),
};

export const unaryOps: Record<'!' | '~' | '-', (a: Int) => Int> = {
  '!': (a) => (a === 0 ? 1 : 0),
  '~': int.bitNot,
  '-': int.negate,
};

/** Converting a bigint is slow, and a variable is usually read soon after it is assigned. */
const lastWide = { text: '', value: 0n };

/** What a variable stores for a result. */
export function toScalar(value: Int): string | number {
  if (typeof value === 'number') return value;
  lastWide.value = value;
  lastWide.text = `${value}`;
  return lastWide.text;
}

/** The value of a decimal number of any length in its one plain spelling. */
export function plainValue(text: string): Int | undefined {
  if (text.length <= 15) return plainInt(text);
  if (text === lastWide.text) return lastWide.value;
  return /^-?[1-9]\d*$/.test(text) ? int.fromBigInt(BigInt(text)) : undefined;
}
