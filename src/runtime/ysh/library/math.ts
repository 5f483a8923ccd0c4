/** The functions of math.ysh that need the processor's arithmetic, or must be quick on long Lists. */

import { sys } from '../../os/sys.ts';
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

export type OfOneNumber = 'sqrt' | 'exp' | 'sin' | 'cos' | 'tan' | 'asin' | 'acos';

function ofOneNumber(name: OfOneNumber, summary: string): Native {
  const operate = Math[name].bind(Math);
  return native(summary, [any('x')], (x) => checked(name, [x], operate(doubleOf(x))));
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

/** Moves the number of that rank to its place, with no greater one before it and no lesser one after. */
function select(numbers: number[], rank: number): number {
  for (let low = 0, high = numbers.length - 1; low < high;) {
    // With a fixed choice, some orders of input would take quadratic time.
    const pivot =
      numbers[high - low < 1000 ? (low + high) >> 1 : low + (sys.random() % (high - low))];
    let left = low;
    let right = high;
    while (left <= right) {
      while (numbers[left] < pivot) left++;
      while (numbers[right] > pivot) right--;
      if (left > right) break;
      const moved = numbers[left];
      numbers[left++] = numbers[right];
      numbers[right--] = moved;
    }
    if (right < rank) low = left;
    if (left > rank) high = right;
  }
  return numbers[rank];
}

/** NAN counts as the greatest of numbers. */
function percentile(items: List, percent: Value): Float | null {
  const share = doubleOf(percent) / 100;
  if (!(share >= 0 && share <= 1)) throw exprError('a percentile is from 0 to 100');
  const numbers: number[] = [];
  let count = 0;
  for (let i = 0; i < items.length; i++) {
    if (items[i] === null) continue;
    const number = doubleOf(items[i]);
    if (!Number.isNaN(number)) numbers[numbers.length] = number;
    count++;
  }
  if (count === 0) return null;
  const place = share * (count - 1);
  if (Math.ceil(place) >= numbers.length) return new Float(NaN);
  const below = select(numbers, Math.floor(place));
  const above = place % 1 === 0 ? below : select(numbers, Math.ceil(place));
  return new Float(below === above ? below : below + (above - below) * (place % 1));
}

export const mathFunctions: NativeTable = {
  sqrt: ofOneNumber('sqrt', 'give a square root'),
  exp: ofOneNumber('exp', 'raise e to a power'),
  sin: ofOneNumber('sin', 'give a sine'),
  cos: ofOneNumber('cos', 'give a cosine'),
  tan: ofOneNumber('tan', 'give a tangent'),
  asin: ofOneNumber('asin', 'give the angle with a sine'),
  acos: ofOneNumber('acos', 'give the angle with a cosine'),
  atan2: native('give the angle of a point', [any('y'), any('x')], (y, x) =>
    checked('atan2', [y, x], Math.atan2(doubleOf(y), doubleOf(x))),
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
