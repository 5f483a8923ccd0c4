/** The functions of math.ysh that need the processor's arithmetic, or must be quick on long Lists. */

import { FEW_KEYS } from '../../../lang/data/ordering.ts';
import { stringify, toDouble, toNumber } from '../../value/convert.ts';
import { exprError } from '../../value/expr-error.ts';
import { Float, type List, type Value } from '../../value/value.ts';
import { any, bool, list, native, type Native, type NativeTable } from '../functions/native.ts';
import { firstInOrder } from '../functions/sorting.ts';
import { makeInt } from '../functions/values.ts';

function doubleOf(value: Value): number {
  return value instanceof Float ? value.value : toDouble(toNumber(value));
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

/** Leaves out the nulls. */
function sortedDoubles(items: List): ArrayLike<number> {
  const doubles: number[] = [];
  for (let i = 0; i < items.length; i++)
    if (items[i] !== null) doubles[doubles.length] = doubleOf(items[i]);
  // A typed array takes longer to make than a few numbers take to sort, but it knows where NaN goes.
  if (doubles.length > FEW_KEYS || doubles.includes(NaN)) return new Float64Array(doubles).sort();
  for (let next = 1; next < doubles.length; next++) {
    const double = doubles[next];
    let at = next;
    for (; at > 0 && doubles[at - 1] > double; at--) doubles[at] = doubles[at - 1];
    doubles[at] = double;
  }
  return doubles;
}

function percentile(items: List, percent: Value): Float | null {
  const share = doubleOf(percent) / 100;
  if (!(share >= 0 && share <= 1)) throw exprError('a percentile is from 0 to 100');
  const sorted = sortedDoubles(items);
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
  firstInOrder: native(
    'give the item with the least or greatest key',
    [list('items'), any('key'), bool('reverse')],
    firstInOrder,
  ),
  percentile: native('interpolate among sorted numbers', [list('items'), any('p')], percentile),
};
