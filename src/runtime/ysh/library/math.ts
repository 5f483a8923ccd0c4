/** The functions of math.ysh that need the processor's arithmetic, or must be quick on long Lists. */

import { stringify, toDouble, toNumber } from '../../value/convert.ts';
import { exprError } from '../../value/expr-error.ts';
import { Float, type List, type Value } from '../../value/value.ts';
import { any, list, native, type Native, type NativeTable } from '../functions/native.ts';
import { makeInt } from '../functions/values.ts';

function doubleOf(value: Value): number {
  return toDouble(toNumber(value));
}

function checked(name: string, args: Value[], result: number): Float {
  const isOverflow = !Number.isFinite(result) && args.map(doubleOf).every(Number.isFinite);
  if (!Number.isNaN(result) && !isOverflow) return new Float(result);
  const shown = args.map((arg) => stringify(arg)).join(', ');
  throw exprError(`${name}(${shown}) has no value that a Float can hold`);
}

function logarithm(x: number, base: number): number {
  if (base === 2) return Math.log2(x);
  if (base === 10) return Math.log10(x);
  return base > 0 ? Math.log(x) / Math.log(base) : NaN;
}

function rounding(summary: string, round: (x: number) => number): Native {
  return native(summary, [any('x')], (value) => {
    const number = toNumber(value);
    return number instanceof Float ? makeInt(new Float(round(number.value))) : number;
  });
}

function percentile(items: List, percent: Value): Float | null {
  const share = doubleOf(percent) / 100;
  if (!(share >= 0 && share <= 1)) throw exprError('a percentile is from 0 to 100');
  const sorted = new Float64Array(items.filter((item) => item !== null).map(doubleOf)).sort();
  if (sorted.length === 0) return null;
  const place = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return new Float(below === above ? below : below + (above - below) * (place % 1));
}

export const mathFunctions: NativeTable = {
  sqrt: native('give a square root', [any('x')], (x) =>
    checked('sqrt', [x], Math.sqrt(doubleOf(x))),
  ),
  log: native('give a logarithm', [any('x'), any('base')], (x, base) =>
    base === null
      ? checked('log', [x], Math.log(doubleOf(x)))
      : checked('log', [x, base], logarithm(doubleOf(x), doubleOf(base))),
  ),
  pow: native('raise to a power', [any('x'), any('y')], (x, y) =>
    checked('pow', [x, y], doubleOf(x) ** doubleOf(y)),
  ),
  floor: rounding('round down', Math.floor),
  ceil: rounding('round up', Math.ceil),
  percentile: native('interpolate among sorted numbers', [list('items'), any('p')], percentile),
};
