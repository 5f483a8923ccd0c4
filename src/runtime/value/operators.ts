/** YSH's arithmetic, bitwise and concatenation operators. */

import { concatShort } from '../../lang/data/short-lists.ts';
import type { BinaryOp, Unary } from '../../lang/syntax/ysh.ts';
import type { Site } from '../../lang/text/source.ts';
import { toDouble, toInt, toNumber, truthy } from './convert.ts';
import { Range } from './entities.ts';
import { exprError } from './expr-error.ts';
import * as int from './int.ts';
import { Dict, dictOf, Float, typeName, type Value } from './value.ts';

export type BinaryOperator = (left: Value, right: Value, site?: Site) => Value;

/** Ints stay Ints, and one Float makes the result a Float. */
function numeric(
  onInts: (a: int.Int, b: int.Int) => int.Int,
  onFloats: (a: number, b: number) => number,
  hintForText?: string,
): BinaryOperator {
  return (left, right, site) => {
    const a = toNumber(left, site, hintForText);
    const b = toNumber(right, site, hintForText);
    if (a instanceof Float || b instanceof Float) {
      return new Float(onFloats(toDouble(a), toDouble(b)));
    }
    return onInts(a, b);
  };
}

/** `refuse` gives the reason why the right operand will not do, if there is one. */
function integral(
  operate: (a: int.Int, b: int.Int) => int.Int,
  refuse: (b: int.Int) => string | false = () => false,
): BinaryOperator {
  return (left, right, site) => {
    const a = toInt(left, site);
    const b = toInt(right, site);
    const reason = refuse(b);
    if (reason !== false) throw exprError(reason, site);
    return operate(a, b);
  };
}

const wholePower = integral(int.power, (b) => b < 0 && 'an exponent cannot be negative');

function power(left: Value, right: Value, site?: Site): Value {
  if (!(left instanceof Float || right instanceof Float)) return wholePower(left, right, site);
  throw exprError('** takes Ints, got Float', site, 'pow() of math.ysh takes any numbers');
}

function divide(left: Value, right: Value, site?: Site): Value {
  const dividend = toDouble(toNumber(left, site));
  const divisor = toDouble(toNumber(right, site));
  if (divisor === 0) throw exprError('Divide by zero', site);
  return new Float(dividend / divisor);
}

export function joinLists(left: Value[], right: Value[]): Value[] {
  return concatShort(left, right) ?? left.concat(right);
}

function concat(left: Value, right: Value, site?: Site): Value {
  if (typeof left === 'string' && typeof right === 'string') return left + right;
  if (Array.isArray(left) && Array.isArray(right)) return joinLists(left, right);
  if (left instanceof Dict && right instanceof Dict) return dictOf(left).setAll(right);
  const types = `${typeName(left)} and ${typeName(right)}`;
  throw exprError(`++ joins two of Str, List or Dict, got ${types}`, site);
}

const zeroDivisor = (b: int.Int): string | false => b === 0 && 'Divide by zero';
const negativeShift = (b: int.Int): string | false => b < 0 && 'a shift cannot be negative';

export const binaryOperators: Record<BinaryOp, BinaryOperator> = {
  '+': numeric(int.add, (a, b) => a + b, 'strings are joined with ++'),
  '-': numeric(int.subtract, (a, b) => a - b),
  '*': numeric(int.multiply, (a, b) => a * b),
  '/': divide,
  '//': integral(int.divide, zeroDivisor),
  '%': integral(int.remainder, (b) => (b < 0 ? 'a divisor cannot be negative' : zeroDivisor(b))),
  '**': power,
  '++': concat,
  '&': integral(int.bitAnd),
  '|': integral(int.bitOr),
  '^': integral(int.bitXor),
  '<<': integral((a, b) => (b < 64 ? int.shiftLeft(a, b) : 0), negativeShift),
  '>>': integral((a, b) => int.shiftRight(a, b < 64 ? b : 63), negativeShift),
};

export const unaryOperators: Record<Unary['op'], (operand: Value, site?: Site) => Value> = {
  '+': toNumber,
  '-': (operand, site) => {
    const number = toNumber(operand, site);
    return number instanceof Float ? new Float(-number.value) : int.negate(number);
  },
  '~': (operand, site) => int.bitNot(toInt(operand, site)),
  not: (operand) => !truthy(operand),
};

export function makeRange(lower: Value, upper: Value, closed: boolean, site?: Site): Range {
  const start = toInt(lower, site);
  const end = int.add(toInt(upper, site), closed ? 1 : 0);
  if (typeof start === 'number' && typeof end === 'number') return new Range(start, end);
  throw exprError('the bounds of a range must be below 2 ** 53', site);
}
