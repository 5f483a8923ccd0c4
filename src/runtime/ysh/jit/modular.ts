/** `(a * b + c) % m` and `… & mask`, as in hashes. The product may need a bigint, but the result does not. */

import type { Binary, Expr } from '../../../lang/syntax/ysh.ts';
import { safeRemainder } from '../../value/int.ts';
import type { Value } from '../../value/value.ts';
import { Kind } from '../compile/kinds.ts';
import { expression, withAtoms, withKindsOf } from './expressions.ts';
import { allAre, binary, type Code } from './operators.ts';
import type { JitScope } from './scopes.ts';

const WORD = 2 ** 32;
const HALF_WORD = 2 ** 16;
/** A sum below this has not wrapped around. */
const LARGEST_SUM = 9e18;

function isWord(value: Value): value is number {
  return typeof value === 'number' && value >= 0 && value <= WORD;
}

/** Each of these two gives undefined unless the operands are small enough. */
function modulo(a: Value, b: Value, c: number, modulus: Value): number | undefined {
  if (!isWord(a) || !isWord(b) || !isWord(modulus) || modulus === 0) return undefined;
  if (a * b + c >= LARGEST_SUM) return undefined;
  const high = Math.floor(b / HALF_WORD);
  const low = b - high * HALF_WORD;
  return safeRemainder(safeRemainder(a * high, modulus) * HALF_WORD + a * low + c, modulus);
}

function masked(a: Value, b: Value, c: number, mask: Value): number | undefined {
  if (typeof a !== 'number' || typeof b !== 'number' || !isWord(mask) || mask === WORD)
    return undefined;
  return ((Math.imul(a, b) + c) & mask) >>> 0;
}

/** A modulus that is a power of two needs no division. Null for any other. */
function lowBits(a: string, b: string, c: number, modulus: Expr): string | null {
  if (
    modulus.kind !== 'int' ||
    !isWord(modulus.value) ||
    !Number.isInteger(Math.log2(modulus.value))
  )
    return null;
  const isExact = `${a} >= 0 && ${b} >= 0 && ${a} * ${b} < ${LARGEST_SUM}`;
  const bits = `(Math.imul(${a}, ${b}) + ${c}) & ${modulus.value - 1}`;
  return `(${isExact} ? ${modulus.value === WORD ? `(${bits}) >>> 0` : bits} : null)`;
}

function isOperation(node: Expr, op: Binary['op']): node is Binary {
  return node.kind === 'binary' && node.op === op;
}

/** Null unless the node has that form, and its product has been seen to need a bigint. */
export function modularProduct(scope: JitScope, node: Binary): Code | null {
  const { emit, unit } = scope;
  const { op, left, right } = node;
  const sum = isOperation(left, '+') ? left : null;
  const product = sum?.left ?? left;
  const addend = sum === null ? 0 : sum.right.kind === 'int' ? sum.right.value : null;
  const isPlain = (right.kind === 'int' || right.kind === 'name') && isWord(addend);
  if ((op !== '%' && op !== '&') || !isPlain || !isOperation(product, '*')) return null;
  if (((emit.ysh.kindsMet.get(product) ?? Kind.None) & Kind.Other) === 0) return null;
  const apply = (step: Binary, first: Code, second: Code): Code =>
    withAtoms(scope, [first, second], ([a, b]) =>
      withKindsOf(scope, step, binary(emit, step.op, a, b, unit.site(step))),
    );
  const factors = [product.left, product.right].map((factor) => expression(scope, factor));
  return withAtoms(scope, factors, ([a, b]) => {
    const multiplied = apply(product, a, b);
    const added = sum === null ? multiplied : apply(sum, multiplied, expression(scope, sum.right));
    const general = apply(node, added, expression(scope, right));
    const last = expression(scope, right).js;
    const quick =
      (op === '%' ? lowBits(a.js, b.js, addend, right) : null) ??
      emit.call(op === '%' ? modulo : masked, a.js, b.js, `${addend}`, last);
    // A fault in the product must be reported before the last operand is read.
    return { js: `((${allAre(emit, 'int', a, b) ?? 'false'} ? ${quick} : null) ?? ${general.js})` };
  });
}
