/** The builtins on numbers. Any whose result is not exact is the C library's, so that its last digit is jq's. */

import { sys } from '../../../os/sys.ts';
import type { Native } from '../syntax/tree.ts';
import { doubleOf, isNumber, type Json, reject } from '../values/value.ts';

const SMALLEST_NORMAL = 2 ** -1022;

function double(value: Json): number {
  return isNumber(value) ? doubleOf(value) : reject(value, 'number required');
}

function unary(apply: (x: number) => Json): Native {
  return (input) => apply(double(input));
}

function binary(apply: (x: number, y: number) => number): Native {
  return (_, x, y) => apply(double(x), double(y));
}

function predicate(holds: (x: number) => boolean): Native {
  return (input) => isNumber(input) && holds(doubleOf(input));
}

const cUnary = (name: string): Native => unary((x) => sys.math(name, x, 0, 0));
const cBinary = (name: string): Native => binary((x, y) => sys.math(name, x, y, 0));

const unaryNames =
  `acos acosh asin asinh atan atanh cbrt cos cosh erf erfc exp exp10 exp2 expm1 j0 j1 lgamma log log10 log1p
  log2 logb rint significand sin sinh tan tanh tgamma y0 y1`.split(/\s+/);
const binaryNames = 'atan2 copysign fdim fmax fmin hypot jn nextafter pow remainder scalb yn'.split(
  ' ',
);

const scale = binary((x, power) => sys.math('scalb', x, Math.trunc(power), 0));

function splitExponent(x: number): Json {
  if (x === 0 || !Number.isFinite(x)) return [x, 0];
  return [sys.math('significand', x, 0, 0) / 2, sys.math('logb', x, 0, 0) + 1];
}

export const mathNatives: Record<string, Native> = {
  ...Object.fromEntries(unaryNames.map((name) => [`${name}/0`, cUnary(name)])),
  ...Object.fromEntries(binaryNames.map((name) => [`${name}/2`, cBinary(name)])),
  'floor/0': unary(Math.floor),
  'ceil/0': unary(Math.ceil),
  'trunc/0': unary(Math.trunc),
  'round/0': unary((x) => (x < 0 ? -Math.round(-x) : Math.round(x))),
  'fabs/0': unary(Math.abs),
  'sqrt/0': unary(Math.sqrt),
  'gamma/0': cUnary('lgamma'),
  'nearbyint/0': cUnary('rint'),
  'frexp/0': unary(splitExponent),
  'modf/0': unary((x) => [Math.abs(x) === Infinity ? 0 * Math.sign(x) : x % 1, Math.trunc(x)]),
  'lgamma_r/0': unary((x) => [
    sys.math('lgamma', x, 0, 0),
    x < 0 && x % 1 !== 0 && Math.floor(x) % 2 !== 0 ? -1 : 1,
  ]),
  'fmod/2': binary((x, y) => x % y),
  'drem/2': cBinary('remainder'),
  'nexttoward/2': cBinary('nextafter'),
  'ldexp/2': scale,
  'scalbln/2': scale,
  'fma/3': (_, x, y, z) => sys.math('fma', double(x), double(y), double(z)),
  'infinite/0': () => Infinity,
  'nan/0': () => NaN,
  'isnan/0': predicate(Number.isNaN),
  'isinfinite/0': predicate((x) => Math.abs(x) === Infinity),
  'isfinite/0': predicate((x) => Math.abs(x) !== Infinity),
  'isnormal/0': predicate((x) => Number.isFinite(x) && Math.abs(x) >= SMALLEST_NORMAL),
};
