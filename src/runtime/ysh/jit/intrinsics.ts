/** The commonest cases of builtin functions and methods, as code that calls none of them. */

import { formatInt, plainInt } from '../../../lang/data/numbers.ts';
import { LONGEST_REJOINED } from '../../../lang/text/piece.ts';
import { positionOf } from '../../../lang/text/search.ts';
import { cellAt, membersOf } from '../../jit/members.ts';
import { type Dict, Float, type List, type Value } from '../../value/value.ts';
import { Place } from '../core/code.ts';
import { any, bool, dict, int, list, type Param, str } from '../functions/native.ts';
import { pattern } from '../functions/string-methods.ts';
import type { Emitter } from './emitter.ts';
import { fixedGroup } from './groups.ts';
import { allAre, and, type Code, doubleIn, isDict, isList, type Shortcut } from './operators.ts';
import { takesPlainStore } from './scopes.ts';

/** Gives null if the atom cannot pass. */
type Test = (emit: Emitter, atom: Code) => string | null;

const isStr: Test = (emit, atom) => allAre(emit, 'str', atom);
const isInt: Test = (emit, atom) => allAre(emit, 'int', atom);

/** By what a parameter `wants`. A value that fails one may still be the parameter's default. */
const tests = new Map<string, Test>([
  [any('').wants, () => 'true'],
  [str('').wants, isStr],
  [int('').wants, isInt],
  [bool('').wants, (_, { js }) => `typeof ${js} === 'boolean'`],
  [list('').wants, isList],
  [dict('').wants, isDict],
]);

/** Gives a test that only holds if the parameter accepts the atom, or null if none is worth making. */
export function isAccepted(emit: Emitter, param: Param<Value>, atom: Code): string | null {
  const test = tests.get(param.wants);
  if (test !== undefined) return test(emit, atom);
  if (param.wants === pattern('').wants && atom.type === 'str') return 'true';
  return param.type ? emit.is(atom.js, param.type) : emit.call(param.accepts, atom.js);
}

function lookUp(emit: Emitter, entries: Code, key: Code, fallback: string): Shortcut[] {
  const found = emit.local();
  const get = `${found} = ${membersOf<Dict>(entries.js).get}(${key.js})`;
  const test = and(isDict(emit, entries), isStr(emit, key));
  return [[test, `((${get}) === undefined ? ${fallback} : ${found})`]];
}

function search(ending: string): Intrinsic {
  return (emit, text, part) => [
    [allAre(emit, 'str', text, part), `(${emit.call(positionOf, text.js, part.js)}${ending})`],
  ];
}

function extreme(op: '<' | '>'): Intrinsic {
  return (emit, a, b) => [
    [allAre(emit, 'int', a, b), `(${b.js} ${op} ${a.js} ? ${b.js} : ${a.js})`],
  ];
}

/** Gives undefined unless the items are all Ints, or all Floats, and there are some. */
function extremeAmong(items: List, sign: number): Value | undefined {
  let best: Value | undefined = items.length > 0 ? items[0] : undefined;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (typeof item === 'number' && typeof best === 'number') {
      if (sign > 0 ? item > best : item < best) best = item;
    } else if (item instanceof Float && best instanceof Float) {
      if (sign > 0 ? item.value > best.value : item.value < best.value) best = item;
    } else return undefined;
  }
  return best;
}

/** `min` and `max`, of one List or of several arguments. */
function extremeOfMany(sign: number): Intrinsic {
  return (emit, ...atoms) => {
    const found = emit.local();
    const isOne = atoms.length === 1;
    const items = isOne ? atoms[0].js : `[${atoms.map(({ js }) => js).join(', ')}]`;
    const test = `(${found} = ${emit.call(extremeAmong, items, `${sign}`)}) !== undefined`;
    return [[isOne ? and(isList(emit, atoms[0]), test) : test, found]];
  };
}

function truncation(how: 'floor' | 'ceil' | 'trunc'): Intrinsic {
  return (emit, value) => {
    const double = doubleIn(value);
    const isNarrow = and(allAre(emit, 'float', value), `${double} < 1e9 && ${double} > -1e9`);
    return [
      [isInt(emit, value), value.js],
      [isNarrow, how === 'trunc' ? `${double} | 0` : `Math.${how}(${double}) | 0`],
    ];
  };
}

export const MATH = '///ysh/math.ysh';

type Intrinsic = (emit: Emitter, ...atoms: Code[]) => Shortcut[];

/**
 * By the name, and the number of arguments. A method's subject is the first of those, and a
 * func of the embedded library has its file before its name.
 */
const intrinsics: Record<string, Intrinsic | undefined> = {
  'len/1': (emit, value) => [
    [isList(emit, value), `(${value.js}).length`],
    [isStr(emit, value), `(${value.js}).length`],
    [isDict(emit, value), membersOf<Dict>(value.js).size],
  ],
  'get/2': (emit, entries, key) => lookUp(emit, entries, key, 'null'),
  'get/3': (emit, entries, key, fallback) => lookUp(emit, entries, key, fallback.js),
  'str/1': (emit, value) => [[isInt(emit, value), emit.call(formatInt, value.js)]],
  'int/1': (emit, value) => {
    const parsed = emit.local();
    return [
      [
        and(isStr(emit, value), `(${parsed} = ${emit.call(plainInt, value.js)}) !== undefined`),
        parsed,
      ],
      ...truncation('trunc')(emit, value),
    ];
  },
  'type/1': (emit, value) => [
    [isInt(emit, value), "'Int'"],
    [isStr(emit, value), "'Str'"],
  ],
  [`${MATH} abs/1`]: (emit, n) => [[isInt(emit, n), `(${n.js} < 0 ? 0 - ${n.js} : ${n.js})`]],
  [`${MATH} floor/1`]: truncation('floor'),
  [`${MATH} ceil/1`]: truncation('ceil'),
  [`${MATH} min/2`]: extreme('<'),
  [`${MATH} max/2`]: extreme('>'),
  [`${MATH} min/1`]: extremeOfMany(-1),
  [`${MATH} max/1`]: extremeOfMany(1),
  [`${MATH} min/3`]: extremeOfMany(-1),
  [`${MATH} max/3`]: extremeOfMany(1),
  '.group/2': fixedGroup,
  '.startsWith/2': (emit, text, start) => [
    [allAre(emit, 'str', text, start), `(${text.js}).startsWith(${start.js})`],
  ],
  '.endsWith/2': (emit, text, end) => [
    [
      and(allAre(emit, 'str', text, end), `(${text.js}).length <= ${LONGEST_REJOINED}`),
      `(${text.js}).endsWith(${end.js})`,
    ],
  ],
  '.contains/2': search(' >= 0'),
  '.find/2': search(''),
  // Each place in the code then learns for itself what kind of items it adds.
  '->append/2': (emit, items, item) => [
    [isList(emit, items), `((${items.js}).push(${item.js}), null)`],
  ],
  '->setValue/2': (emit, place, value) => {
    const [cell, first] = emit.held(membersOf<Place>(place.js).known);
    const isKnown = `${emit.is(place.js, Place)} && ${first} !== null`;
    return [
      [`${isKnown} && ${takesPlainStore(cell)}`, `(${cellAt(cell).value} = ${value.js}, null)`],
    ];
  },
  '->pop/1': (emit, items) => [
    [and(isList(emit, items), `(${items.js}).length > 0`), `(${items.js}).pop()`],
  ],
};

/** Gives `test ? result : ` for each case, or nothing. `guard` says that the name means the builtin. */
export function inlined(emit: Emitter, name: string, guard: string, atoms: Code[]): string {
  const shortcuts = intrinsics[`${name}/${atoms.length}`]?.(emit, ...atoms) ?? [];
  return shortcuts
    .flatMap(([test, result]) => (test === null ? [] : `${and(guard, test)} ? ${result} : `))
    .join('');
}
