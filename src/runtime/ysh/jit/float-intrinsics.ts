/** The cases of builtin functions that give a Float, as code that needs no box for it. */

import type { OfOneNumber } from '../library/math.ts';
import type { Emitter } from './emitter.ts';
import { MATH } from './intrinsics.ts';
import { allAre, and, asDouble, type Code, doubleIn, type Shortcut } from './operators.ts';

/** The result of each shortcut is a bare double. */
type Intrinsic = (emit: Emitter, ...atoms: Code[]) => Shortcut[];

/** A result that is not finite may be an error, which the function itself reports. */
function ifFinite(emit: Emitter, test: string | null, js: string): Shortcut {
  const result = emit.local();
  return [and(test, `(${result} = ${js}) < 1e308 && ${result} > -1e308`), result];
}

function ofMath(name: OfOneNumber | 'log'): Intrinsic {
  return (emit, n) =>
    asDouble(emit, n).map(([test, double]) => ifFinite(emit, test, `Math.${name}(${double})`));
}

function extreme(op: '<' | '>'): Intrinsic {
  return (emit, first, second) => {
    const [a, b] = [doubleIn(first), doubleIn(second)];
    return [[allAre(emit, 'float', first, second), `${b} ${op} ${a} ? ${b} : ${a}`]];
  };
}

/** These are named as in intrinsics.ts. */
const intrinsics: Record<string, Intrinsic | undefined> = {
  'float/1': asDouble,
  [`${MATH} abs/1`]: (emit, n) => {
    const double = doubleIn(n);
    return [[allAre(emit, 'float', n), `${double} < 0 ? - ${double} : ${double}`]];
  },
  [`${MATH} sqrt/1`]: ofMath('sqrt'),
  [`${MATH} exp/1`]: ofMath('exp'),
  [`${MATH} sin/1`]: ofMath('sin'),
  [`${MATH} cos/1`]: ofMath('cos'),
  [`${MATH} log/1`]: ofMath('log'),
  [`${MATH} pow/2`]: (emit, base, exponent) =>
    asDouble(emit, base).flatMap(([isBase, x]) =>
      asDouble(emit, exponent).map(([isExponent, y]) =>
        ifFinite(emit, and(isBase, isExponent), `(${x}) ** (${y})`),
      ),
    ),
  [`${MATH} min/2`]: extreme('<'),
  [`${MATH} max/2`]: extreme('>'),
};

export function floatShortcuts(emit: Emitter, name: string, atoms: Code[]): Shortcut[] {
  const shortcuts = intrinsics[`${name}/${atoms.length}`]?.(emit, ...atoms) ?? [];
  return shortcuts.filter(([test]) => test !== null);
}
