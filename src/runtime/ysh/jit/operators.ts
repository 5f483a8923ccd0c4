/** The common cases of the operators, inline. Every other case goes to the operator itself. */

import type { BinaryOp, CompareOp } from '../../../lang/syntax/ysh.ts';
import type { Site } from '../../../lang/text/source.ts';
import { areNarrow } from '../../jit/division.ts';
import { membersOf } from '../../jit/members.ts';
import { magnitude } from '../../value/comparison.ts';
import { toDouble, toNumber, truthy } from '../../value/convert.ts';
import { exprError } from '../../value/expr-error.ts';
import * as int from '../../value/int.ts';
import { binaryOperators, unaryOperators } from '../../value/operators.ts';
import { Dict, Float, type Value } from '../../value/value.ts';
import { comparisons } from '../compile/comparisons.ts';
import { Kind } from '../compile/kinds.ts';
import type { Emitter } from './emitter.ts';
import { spreadsFloats } from './floats.ts';

/** A JavaScript expression, and the type of its value if that is known. */
export interface Code {
  readonly js: string;
  readonly type?: 'int' | 'float' | 'bool' | 'str';
  /** For a Float: the same value as a bare double. Use this or `js`, as each evaluates it. */
  readonly raw?: string;
  /**
   * For a result that may be a Float: the same value without making one. Its `js` gives undefined
   * in place of a Float, which it leaves in the variable `double`.
   */
  readonly loose?: { readonly js: string; readonly double: string };
  /** The kinds that the closures have met here, if they have run. */
  readonly met?: Kind;
}

const kinds = { int: Kind.Int, float: Kind.Float, str: Kind.Str, bool: Kind.Other };

/** Whether a shortcut for that kind is worth its code. */
function mayBe({ type, met }: Code, kind: Kind): boolean {
  return type === undefined ? met === undefined || (met & kind) !== 0 : kinds[type] === kind;
}

/** These give null where `allAre` would. */
export function isList(emit: Emitter, atom: Code): string | null {
  return mayBe(atom, Kind.List) ? emit.is(atom.js, Array) : null;
}

export function isDict(emit: Emitter, atom: Code): string | null {
  return mayBe(atom, Kind.Dict) ? emit.is(atom.js, Dict) : null;
}

export function floatCode(emit: Emitter, raw: string): Code {
  return { js: `new ${emit.constant(Float)}(${raw})`, type: 'float', raw };
}

export function looseCode(emit: Emitter, js: string, double: string): Code {
  const [held, first] = emit.held(js);
  const boxed = `(${first} === undefined ? ${floatCode(emit, double).js} : ${held})`;
  return { js: boxed, loose: { js, double } };
}

/** Gives a statement that puts an atom into two variables, as `looseCode` reads them. */
export function storeLoosely(emit: Emitter, held: string, double: string, atom: Code): string {
  const store = (js: string, raw: string): string => `{ ${held} = ${js}; ${double} = ${raw}; }`;
  if (atom.loose !== undefined) return store(atom.loose.js, atom.loose.double);
  const isFloat = allAre(emit, 'float', atom) ?? 'false';
  return `if (${isFloat}) ${store('undefined', doubleIn(atom))} else ${store(atom.js, '0')}`;
}

/** Gives an atom's value, where that is known to be no Float. */
function unlessFloat({ js, loose }: Code): string {
  return loose?.js ?? js;
}

/** Gives an atom's bare double, where `allAre` has found it to be a Float. */
export function doubleIn({ js, raw, loose }: Code): string {
  return raw ?? loose?.double ?? `${membersOf<Float>(js).value}`;
}

function doubleOf(value: Value, site: Site): number {
  return toDouble(toNumber(value, site));
}

/** The ways in which an atom may be a number. Each gives a bare double. */
export function asDouble(emit: Emitter, atom: Code): Shortcut[] {
  return [
    [allAre(emit, 'float', atom), doubleIn(atom)],
    // Without the subtraction, the engine would box each double to match the Int that it might be.
    [allAre(emit, 'int', atom), `${unlessFloat(atom)} - 0`],
  ];
}

/** An atom as a JavaScript number. `convert` takes any value that is no Float or small Int. */
function unboxed(
  emit: Emitter,
  atom: Code,
  convert: (value: Value, site: Site) => int.Int,
  site: Site,
): string {
  const { js, type, raw } = atom;
  if (raw !== undefined || type === 'int') return raw ?? js;
  return firstOf(asDouble(emit, atom), emit.call(convert, js, emit.constant(site)));
}

function failToDivide(site: Site): never {
  throw exprError('Divide by zero', site);
}

function nonZero(emit: Emitter, divisor: string, site: Site): string {
  if (/^[1-9]\d*$/.test(divisor)) return divisor;
  const held = emit.local();
  return `((${held} = ${divisor}) !== 0 ? ${held} : ${emit.call(failToDivide, emit.constant(site))})`;
}

/** A test, and the result if it holds. */
export type Shortcut = [test: string | null, result: string];

const MAX = Number.MAX_SAFE_INTEGER;

function isInt(atom: Code): string {
  const js = unlessFloat(atom);
  const test = `typeof ${js} === 'number'`;
  // V8 notes which types a comparison meets, as it does not for `typeof`, and can then drop the test.
  return atom.met === Kind.Int ? `(${js} === 0, ${test})` : test;
}

/** Null if they are unlikely all to be of that type. The operands must be atoms. */
export function allAre(
  emit: Emitter,
  type: 'int' | 'float' | 'str',
  ...operands: Code[]
): string | null {
  if (operands.some((operand) => !mayBe(operand, kinds[type]))) return null;
  const test = (atom: Code): string => {
    if (type === 'int') return isInt(atom);
    if (type === 'str') return `typeof ${unlessFloat(atom)} === 'string'`;
    return atom.loose === undefined ? emit.is(atom.js, Float) : `${atom.loose.js} === undefined`;
  };
  return (
    operands.flatMap((operand) => (operand.type === undefined ? test(operand) : [])).join(' && ') ||
    'true'
  );
}

function arePrimitive(...operands: Code[]): string {
  const unknown = operands.filter(({ type }) => type === undefined || type === 'float');
  return unknown.map(({ js }) => `typeof ${js} !== 'object'`).join(' && ') || 'true';
}

export function and(test: string | null, more: string | null): string | null {
  if (test === 'true' || more === 'true') return test === 'true' ? more : test;
  return test && more && `${test} && ${more}`;
}

export function firstOf(shortcuts: Shortcut[], otherwise: string): string {
  const possible = shortcuts.filter(([test]) => test !== null);
  if (possible[0]?.[0] === 'true') return `(${possible[0][1]})`;
  return `(${possible.map(([test, result]) => `${test} ? ${result} : `).join('')}${otherwise})`;
}

/** The cases where one atom is a Float, and the other is a Float or an Int. `use` gets bare doubles. */
function withFloats(
  emit: Emitter,
  left: Code,
  right: Code,
  use: (a: string, b: string) => string,
): Shortcut[] {
  const [a, b] = [doubleIn(left), doubleIn(right)];
  const mixed = (float: Code, whole: Code): string | null =>
    and(allAre(emit, 'float', float), allAre(emit, 'int', whole));
  return [
    [allAre(emit, 'float', left, right), use(a, b)],
    [mixed(left, right), use(a, unlessFloat(right))],
    [mixed(right, left), use(unlessFloat(left), b)],
  ];
}

function divisions(emit: Emitter, op: '%' | '//', left: Code, right: Code): Shortcut[] {
  const [a, b] = [left.js, right.js];
  const isPositive = /^[1-9]/.test(b) ? 'true' : `${b} > 0`;
  const arePositive = and(allAre(emit, 'int', left, right), and(`${a} >= 0`, isPositive));
  // The quotient of safe integers never rounds up to a whole number, so this is exact.
  const quotient = `Math.floor(${a} / ${b})`;
  const result = emit.local();
  const wide = `${result} = ${op === '%' ? `${a} - ${quotient} * ${b}` : quotient}`;
  // The engine would discard the code when a wide number first happened to be narrow.
  const isWide = ((left.met ?? Kind.None) & Kind.Wide) !== 0;
  return [
    [
      isWide ? null : and(arePositive, areNarrow(a, b)),
      op === '%' ? `${a} % ${b}` : `(${a} / ${b}) | 0`,
    ],
    [arePositive, `(((${wide}) | 0) === ${result} ? ${result} | 0 : ${result})`],
  ];
}

function binaryShortcuts(emit: Emitter, op: BinaryOp, left: Code, right: Code): Shortcut[] {
  const [a, b] = [unlessFloat(left), unlessFloat(right)];
  const ints = allAre(emit, 'int', left, right);
  switch (op) {
    case '+':
    case '-':
    case '*': {
      // Adding 0 turns -0 into 0.
      const result = emit.local();
      const computed = `${a} ${op} ${b}${op === '*' ? ' + 0' : ''}`;
      // The first test costs nothing while the engine keeps the result in 32 bits.
      const isSafe = `(((${result} = ${computed}) | 0) === ${result} || (${result} <= ${MAX} && ${result} >= -${MAX}))`;
      return [[and(ints, isSafe), result]];
    }
    case '%':
    case '//':
      return divisions(emit, op, left, right);
    case '&':
    case '|':
    case '^':
      return [
        [and(ints, areNarrow(a, b)), `${a} ${op} ${b}`],
        [ints, emit.call({ '&': int.bitAnd, '|': int.bitOr, '^': int.bitXor }[op], a, b)],
      ];
    case '<<':
    case '>>':
      return [
        [
          op === '>>' ? and(ints, `${areNarrow(a)} && ${b} >= 0 && ${b} < 32`) : null,
          `${a} >> ${b}`,
        ],
        [
          and(ints, `${b} >= 0 && ${b} < 64`),
          emit.call(op === '<<' ? int.shiftLeft : int.shiftRight, a, b),
        ],
      ];
    case '++':
      return [[allAre(emit, 'str', left, right), `${a} + ${b}`]];
    case '**':
      return [[b === '2' ? and(ints, `${a} < 1e7 && ${a} > -1e7`) : null, `${a} * ${a}`]];
    case '/':
      return [];
  }
}

/** Tries `others`, and then `floats`, whose results are bare doubles. */
export function perhapsFloat(
  emit: Emitter,
  others: Shortcut[],
  floats: Shortcut[],
  general: string,
): Code {
  const double = emit.local();
  const loose = floats.map(([test, js]): Shortcut => [test, `(${double} = ${js}, undefined)`]);
  // If some path left the variable alone, the engine would box its value for the next turn of a loop.
  return looseCode(emit, `(${double} = 0, ${firstOf([...others, ...loose], general)})`, double);
}

export function binary(emit: Emitter, op: BinaryOp, left: Code, right: Code, site: Site): Code {
  if (op === '/' || (spreadsFloats(op) && (left.type === 'float' || right.type === 'float'))) {
    const [a, b] = [left, right].map((it) => unboxed(emit, it, doubleOf, site));
    return floatCode(emit, `(${a} ${op} ${op === '/' ? nonZero(emit, b, site) : b})`);
  }
  const general = emit.call(binaryOperators[op], left.js, right.js, emit.constant(site));
  const shortcuts = binaryShortcuts(emit, op, left, right);
  if (spreadsFloats(op) && (mayBe(left, Kind.Float) || mayBe(right, Kind.Float))) {
    const floats = withFloats(emit, left, right, (a, b) => `${a} ${op} ${b}`);
    return perhapsFloat(emit, shortcuts, floats, general);
  }
  const js = firstOf(shortcuts, general);
  if (op === '++' && (left.type === 'str' || right.type === 'str')) return { js, type: 'str' };
  // A remainder is nearer to zero than its divisor, so it is no bigint.
  return { js, type: op === '%' && right.type === 'int' ? 'int' : undefined };
}

/** For an atom. */
export function negation(emit: Emitter, operand: Code, site: Site): Code {
  const { js, type, raw } = operand;
  if (raw !== undefined) return floatCode(emit, `(- ${raw})`);
  if (type === 'int') return { js: `(0 - ${js})`, type };
  const general = emit.call(unaryOperators['-'], js, emit.constant(site));
  const shortcuts: Shortcut[] = [
    [allAre(emit, 'int', operand), `0 - ${js}`],
    [allAre(emit, 'float', operand), floatCode(emit, `- ${doubleIn(operand)}`).js],
  ];
  return { js: firstOf(shortcuts, general) };
}

function comparisonShortcuts(emit: Emitter, op: CompareOp, left: Code, right: Code): Shortcut[] {
  const [a, b] = [left.js, right.js];
  switch (op) {
    case '<':
    case '>':
    case '<=':
    case '>=':
      return [
        [allAre(emit, 'int', left, right), `${a} ${op} ${b}`],
        ...withFloats(emit, left, right, (x, y) => `${x} ${op} ${y}`),
      ];
    case '===':
    case '!==': {
      const test = a === 'null' || b === 'null' ? 'true' : arePrimitive(left, right);
      const isBoxed = [left, right].some(({ raw, loose }) => (raw ?? loose) !== undefined);
      if (test === 'true' || isBoxed) return [[test, `${a} ${op} ${b}`]];
      // Comparing first tells V8 the types, so that it can drop the test.
      const result = emit.local();
      return [[`(${result} = ${a} ${op} ${b}, ${test})`, result]];
    }
    case 'is':
    case 'is not':
      return [
        [
          b === 'null' ? 'true' : `!(${emit.is(b, Float)})`,
          `${a} ${op === 'is' ? '===' : '!=='} ${b}`,
        ],
      ];
    case 'in':
    case 'not in':
      return [
        [
          and(allAre(emit, 'str', left), isDict(emit, right)),
          `${op === 'in' ? '' : '!'}(${b}).has(${a})`,
        ],
      ];
    default:
      return [];
  }
}

export function compare(emit: Emitter, op: CompareOp, left: Code, right: Code, site: Site): string {
  if (/^[<>]/.test(op) && (left.type === 'float' || right.type === 'float')) {
    const [a, b] = [left, right].map((it) => unboxed(emit, it, magnitude, site));
    return `(${a} ${op} ${b})`;
  }
  const general = emit.call(comparisons[op], left.js, right.js, emit.constant(site), 'ysh');
  return firstOf(comparisonShortcuts(emit, op, left, right), general);
}

export function isTrue(emit: Emitter, { js, type }: Code): string {
  if (type === 'bool') return js;
  const [held, first] = emit.held(js);
  return `(${first} === true || (${held} !== false && ${emit.call(truthy, held)}))`;
}
