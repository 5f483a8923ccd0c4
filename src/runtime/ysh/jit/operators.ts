/** The common cases of the operators, inline. Every other case goes to the operator itself. */

import type { BinaryOp, CompareOp } from '../../../lang/syntax/ysh.ts';
import type { Site } from '../../../lang/text/source.ts';
import { division } from '../../jit/division.ts';
import { membersOf } from '../../jit/members.ts';
import { toDouble, toNumber, truthy } from '../../value/convert.ts';
import { exprError } from '../../value/expr-error.ts';
import * as int from '../../value/int.ts';
import { binaryOperators } from '../../value/operators.ts';
import { Dict, Float, type Value } from '../../value/value.ts';
import { comparisons } from '../compile/comparisons.ts';
import type { Emitter } from './emitter.ts';
import { spreadsFloats } from './floats.ts';

/** A JavaScript expression, and the type of its value if that is known. */
export interface Code {
  readonly js: string;
  readonly type?: 'int' | 'float' | 'bool' | 'str';
  /** For a Float: the same value as a bare double. Use this or `js`, as each evaluates it. */
  readonly raw?: string;
}

export function floatCode(emit: Emitter, raw: string): Code {
  return { js: `new ${emit.constant(Float)}(${raw})`, type: 'float', raw };
}

function doubleOf(value: Value, site: Site): number {
  return toDouble(toNumber(value, site));
}

/** An atom as a bare double. */
function double(emit: Emitter, { js, type, raw }: Code, site: Site): string {
  if (raw !== undefined || type === 'int') return raw ?? js;
  const converted = emit.call(doubleOf, js, emit.constant(site));
  return `(${emit.is(js, Float)} ? ${membersOf<Float>(js).value} : typeof ${js} === 'number' ? ${js} : ${converted})`;
}

function nonZero(divisor: number, site: Site): number {
  if (divisor === 0) throw exprError('Divide by zero', site);
  return divisor;
}

/** A test, and the result if it holds. */
type Shortcut = [test: string | null, result: string];

const MAX = Number.MAX_SAFE_INTEGER;

/** Null if they cannot all be of that type. The operands must be atoms. */
function allAre(emit: Emitter, type: 'int' | 'float' | 'str', ...operands: Code[]): string | null {
  if (operands.some((operand) => (operand.type ?? type) !== type)) return null;
  const test = ({ js }: Code): string =>
    type === 'float'
      ? emit.is(js, Float)
      : `typeof ${js} === '${type === 'int' ? 'number' : 'string'}'`;
  return (
    operands.flatMap((operand) => (operand.type === undefined ? test(operand) : [])).join(' && ') ||
    'true'
  );
}

function arePrimitive(...operands: Code[]): string {
  const unknown = operands.filter(({ type }) => type === undefined || type === 'float');
  return unknown.map(({ js }) => `typeof ${js} !== 'object'`).join(' && ') || 'true';
}

function and(test: string | null, more: string): string | null {
  return test && `${test} && ${more}`;
}

function firstOf(shortcuts: Shortcut[], otherwise: string): string {
  const possible = shortcuts.filter(([test]) => test !== null);
  return `(${possible.map(([test, result]) => `${test} ? ${result} : `).join('')}${otherwise})`;
}

function binaryShortcuts(emit: Emitter, op: BinaryOp, left: Code, right: Code): Shortcut[] {
  const [a, b] = [left.js, right.js];
  const ints = allAre(emit, 'int', left, right);
  const floats = allAre(emit, 'float', left, right);
  const float = (x: string, y: string): string => `new ${emit.constant(Float)}(${x} ${op} ${y})`;
  switch (op) {
    case '+':
    case '-':
    case '*': {
      // Adding 0 turns -0 into 0.
      const result = emit.local();
      const computed = `${a} ${op} ${b}${op === '*' ? ' + 0' : ''}`;
      const isSafe = `(${result} = ${computed}) <= ${MAX} && ${result} >= -${MAX}`;
      return [
        [and(ints, isSafe), result],
        [floats, float(`${membersOf<Float>(a).value}`, `${membersOf<Float>(b).value}`)],
      ];
    }
    case '%':
    case '//':
      return [[and(ints, `${a} >= 0 && ${b} > 0`), division(emit, op === '%' ? op : '/', a, b)]];
    case '&':
    case '|':
    case '^':
      return [[ints, emit.call({ '&': int.bitAnd, '|': int.bitOr, '^': int.bitXor }[op], a, b)]];
    case '<<':
    case '>>':
      return [
        [
          and(ints, `${b} >= 0 && ${b} < 64`),
          emit.call(op === '<<' ? int.shiftLeft : int.shiftRight, a, b),
        ],
      ];
    case '++':
      return [[allAre(emit, 'str', left, right), `${a} + ${b}`]];
    case '/':
    case '**':
      return [];
  }
}

export function binary(emit: Emitter, op: BinaryOp, left: Code, right: Code, site: Site): Code {
  if (op === '/' || (spreadsFloats(op) && (left.type === 'float' || right.type === 'float'))) {
    const [a, b] = [double(emit, left, site), double(emit, right, site)];
    return floatCode(
      emit,
      `(${a} ${op} ${op === '/' ? emit.call(nonZero, b, emit.constant(site)) : b})`,
    );
  }
  const general = emit.call(binaryOperators[op], left.js, right.js, emit.constant(site));
  return { js: firstOf(binaryShortcuts(emit, op, left, right), general) };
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
        [
          allAre(emit, 'float', left, right),
          `${membersOf<Float>(a).value} ${op} ${membersOf<Float>(b).value}`,
        ],
      ];
    case '===':
    case '!==':
      return [[arePrimitive(left, right), `${a} ${op} ${b}`]];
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
          and(allAre(emit, 'str', left), emit.is(b, Dict)),
          `${op === 'in' ? '' : '!'}(${b}).has(${a})`,
        ],
      ];
    default:
      return [];
  }
}

export function compare(emit: Emitter, op: CompareOp, left: Code, right: Code, site: Site): string {
  if (/^[<>]/.test(op) && (left.type === 'float' || right.type === 'float')) {
    return `(${double(emit, left, site)} ${op} ${double(emit, right, site)})`;
  }
  const general = emit.call(comparisons[op], left.js, right.js, emit.constant(site), 'ysh');
  return firstOf(comparisonShortcuts(emit, op, left, right), general);
}

export function isTrue(emit: Emitter, { js, type }: Code): string {
  return type === 'bool' ? js : emit.call(truthy, js);
}
