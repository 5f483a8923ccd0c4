import type { ArgList, BinaryOp, Compare, CompareOp, Expr, Spread } from '../../syntax/ysh.ts';
import { skipLines } from '../lists.ts';
import type { Scanner } from '../scanner.ts';
import { parseAtom } from './atoms.ts';
import { olderComparison } from './older.ts';
import { Tokens } from './tokens.ts';

/** From the loosest to the tightest. `**` binds tighter than the unary operators. */
const binaryLevels: BinaryOp[][] = [
  ['|'],
  ['^'],
  ['&'],
  ['<<', '>>'],
  ['+', '-', '++'],
  ['*', '/', '//', '%'],
];

const binaryOps = new Map<string, { op: BinaryOp; level: number }>(
  binaryLevels.flatMap((ops, level) => ops.map((op) => [op, { op, level }] as const)),
);

const compareOps: CompareOp[] = ['<', '>', '<=', '>=', '===', '!==', '~==', '~', '!~', '~~', '!~~'];

/** The operator of an assignment such as `+=`. */
export function augmentedOp(token: string): BinaryOp | undefined {
  if (token === '**=') return '**';
  return token.endsWith('=') ? binaryOps.get(token.slice(0, -1))?.op : undefined;
}

export function parseLoneExpression(s: Scanner): Expr {
  skipLines(s);
  return parseTuple(new Tokens(s));
}

/** An expression, or several with commas, which make a List. */
export function parseTuple(t: Tokens): Expr {
  const { start } = t;
  const items = [parseExpr(t)];
  while (t.accept(',')) {
    if (!t.sees(')')) items.push(parseExpr(t));
    else if (items.length === 1) throw t.s.error('a tuple needs two items', start, 'write [item]');
  }
  return items.length === 1 ? items[0] : { kind: 'list-literal', start, end: t.end, items };
}

export function parseExpr(t: Tokens): Expr {
  const { start } = t;
  const ifTrue = parseLogical(t, 'or');
  if (!t.accept('if')) return ifTrue;
  const condition = parseLogical(t, 'or');
  t.expect('else');
  const ifFalse = nested(t, parseExpr);
  return { kind: 'ternary', start, end: t.end, condition, ifTrue, ifFalse };
}

function nested(t: Tokens, parse: (t: Tokens) => Expr): Expr {
  t.s.enter();
  const expr = parse(t);
  t.s.leave();
  return expr;
}

function parseLogical(t: Tokens, op: 'and' | 'or'): Expr {
  const { start } = t;
  let left = op === 'or' ? parseLogical(t, 'and') : parseNot(t);
  while (t.accept(op)) {
    const right = op === 'or' ? parseLogical(t, 'and') : parseNot(t);
    left = { kind: 'logical', start, end: t.end, op, left, right };
  }
  return left;
}

function parseNot(t: Tokens): Expr {
  const { start } = t;
  if (!t.accept('not')) return parseComparison(t);
  const operand = nested(t, parseNot);
  return { kind: 'unary', start, end: t.end, op: 'not', operand };
}

function parseComparison(t: Tokens): Expr {
  const { start } = t;
  const first = parseRange(t);
  const chain: Compare = { kind: 'compare', start, end: start, operands: [first], ops: [] };
  for (let op = acceptCompareOp(t); op !== null; op = acceptCompareOp(t)) {
    chain.ops.push(op);
    chain.operands.push(parseRange(t));
    chain.end = t.end;
  }
  return chain.ops.length === 0 ? first : chain;
}

function acceptCompareOp(t: Tokens): CompareOp | null {
  if (t.accept('is')) return t.accept('not') ? 'is not' : 'is';
  if (t.accept('in')) return 'in';
  if (t.accept('not')) {
    t.expect('in');
    return 'not in';
  }
  const token = t.peek();
  const op = compareOps.find((known) => known === token) ?? olderComparison(t.s, token);
  if (op !== null) t.take();
  return op;
}

function parseRange(t: Tokens): Expr {
  const { start } = t;
  const lower = parseBinary(t, 0);
  if (t.peek() !== '..<' && t.peek() !== '..=') return lower;
  const closed = t.take() === '..=';
  const upper = parseBinary(t, 0);
  return { kind: 'range', start, end: t.end, lower, upper, closed };
}

function parseBinary(t: Tokens, lowest: number): Expr {
  const { start } = t;
  let left = parseUnary(t);
  for (;;) {
    const found = binaryOps.get(t.peek());
    if (found === undefined || found.level < lowest) return left;
    t.take();
    const right = parseBinary(t, found.level + 1);
    left = { kind: 'binary', start, end: t.end, op: found.op, left, right };
  }
}

function parseUnary(t: Tokens): Expr {
  const { start } = t;
  const op = t.peek()[0];
  if (op === '-' || op === '+' || op === '~') {
    t.take(op);
    const operand = nested(t, parseUnary);
    return { kind: 'unary', start, end: t.end, op, operand };
  }
  const left = parsePostfix(t);
  if (!t.accept('**')) return left;
  const right = nested(t, parseUnary);
  return { kind: 'binary', start, end: t.end, op: '**', left, right };
}

/** An atom with its calls, subscripts and attributes. */
export function parsePostfix(t: Tokens): Expr {
  const { start } = t;
  let object = parseAtom(t);
  for (;;) {
    const op = t.peek();
    if (op === '(' && !t.atNewEntry) object = parseCall(t, object, start);
    else if (op === '[' && !t.atNewEntry) {
      const index = t.enclosed('[', ']', () => parseSubscript(t));
      object = { kind: 'index', start, end: t.end, object, index };
    } else if (op === '.' || op === '->' || op === '=>') {
      if (t.sees('..'))
        throw t.s.unexpected(undefined, 'a range is a ..< b or a ..= b (OILS-ERR-16)', '..');
      t.take();
      const { name } = t.word('property');
      object = { kind: 'attribute', start, end: t.end, op, object, name };
    } else return object;
  }
}

export function parseCall(t: Tokens, callee: Expr, start: number): Expr {
  if (callee.kind === 'name' || callee.kind === 'attribute') {
    t.s.mark('function', callee.end - callee.name.length, callee.end);
  }
  const args = parseArgs(t, false);
  if (args.block !== null) throw t.s.error('only a proc takes a block', args.block.start);
  return { kind: 'call', start, end: t.end, callee, args };
}

function parseSubscript(t: Tokens): Expr {
  const { start } = t;
  const lower = t.peek() === ':' ? null : parseTuple(t);
  if (lower !== null && t.peek() !== ':') return lower;
  t.take();
  const upper = t.peek() === ']' ? null : parseExpr(t);
  return { kind: 'slice-expr', start, end: t.end, lower, upper };
}

/** `(positional; named; block)`, or the same in square brackets. */
export function parseArgs(t: Tokens, lazy: boolean): ArgList {
  const { start } = t;
  const [opener, closer] = lazy ? '[]' : '()';
  const args: ArgList = {
    kind: 'arg-list',
    start,
    end: start,
    lazy,
    positional: [],
    named: [],
    block: null,
  };
  t.enclosed(opener, closer, () => {
    t.separated(`;${closer}`, () => addArg(t, args, false));
    if (t.accept(';')) t.separated(`;${closer}`, () => addArg(t, args, true));
    if (t.accept(';') && t.peek() !== closer) args.block = parseExpr(t);
  });
  args.end = t.end;
  return args;
}

function addArg(t: Tokens, args: ArgList, afterSemicolon: boolean): void {
  const { start } = t;
  if (t.accept('...')) {
    const value = parseExpr(t);
    const spread: Spread = { kind: 'spread', start, end: t.end, value };
    (afterSemicolon || args.named.length > 0 ? args.named : args.positional).push(spread);
    return;
  }
  const first = parseExpr(t);
  if (first.kind === 'name' && t.accept('=')) {
    t.s.mark('parameter', first.start, first.end);
    const value = parseExpr(t);
    args.named.push({ kind: 'named-arg', start, end: t.end, name: first.name, value });
  } else if (afterSemicolon || args.named.length > 0) {
    throw t.s.error('positional arguments must come before named ones', start);
  } else args.positional.push(first);
}
