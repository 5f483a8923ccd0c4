/** Compiles calls, argument lists, and the literals that put off evaluation. */

import type { List, Simple } from '../../../lang/syntax/commands.ts';
import type { ArgList, Call, Expr } from '../../../lang/syntax/ysh.ts';
import type { Site } from '../../../lang/text/source.ts';
import type { TypedArgs } from '../../interpreter/callees.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import { wrongType } from '../../value/expr-error.ts';
import { Dict, type Value } from '../../value/value.ts';
import { toCallable } from '../core/callables.ts';
import { Block, BlockCode, ExprCode, ExprValue } from '../core/code.ts';
import { frameOf } from '../core/frame.ts';
import { chainedName, compileExpr, compileName, type Evaluate } from './expressions.ts';
import { Member } from './members.ts';
import { tieredValue } from './tiers.ts';
import type { Unit } from './unit.ts';

function fragmentOf(unit: Unit, expr: Expr): ExprCode {
  return new ExprCode(unit, expr, (inner) => tieredValue(inner, expr, compileExpr(inner, expr)));
}

export function compileQuotedExpr(unit: Unit, expr: Expr): Evaluate {
  const code = fragmentOf(unit, expr);
  const isEquation = expr.kind === 'compare' && expr.ops.join() === '===';
  const sides = isEquation ? expr.operands.map((side) => fragmentOf(unit, side)) : null;
  return () => new ExprValue(code, unit.ysh.frame, sides);
}

export function compileBlock(unit: Unit, body: List, site: Site, isLiteral: boolean): () => Block {
  const code = new BlockCode(unit, site, body, isLiteral);
  const { vars } = unit.ysh;
  return () => new Block(code, frameOf(vars));
}

function compileArgument(unit: Unit, expr: Expr, { lazy }: ArgList): Evaluate {
  return lazy ? compileQuotedExpr(unit, expr) : compileExpr(unit, expr);
}

function compilePositional(unit: Unit, list: ArgList, first: Expr[] = []): () => Value[] {
  const nodes = [...first, ...list.positional];
  const getters = nodes.map((node) =>
    node.kind === 'spread' ? compileExpr(unit, node.value) : compileArgument(unit, node, list),
  );
  if (nodes.every(({ kind }) => kind !== 'spread')) {
    return () => {
      const values = new Array<Value>(getters.length);
      for (let i = 0; i < getters.length; i++) values[i] = getters[i]();
      return values;
    };
  }
  return () =>
    nodes.flatMap((node, i) => {
      const value = getters[i]();
      if (node.kind !== 'spread') return [value];
      if (Array.isArray(value)) return value;
      throw wrongType('a value after ...', 'a List', value, unit.site(node));
    });
}

function compileNamed(unit: Unit, list: ArgList): () => Dict | null {
  if (list.named.length === 0) return () => null;
  const items = list.named.map((node) => ({
    node,
    get:
      node.kind === 'spread'
        ? compileExpr(unit, node.value)
        : compileArgument(unit, node.value, list),
  }));
  return () => {
    const named = new Dict();
    for (const { node, get } of items) {
      const value = get();
      if (node.kind !== 'spread') named.set(node.name, value);
      else if (value instanceof Dict) for (const [name, item] of value) named.set(name, item);
      else throw wrongType('a value after ...', 'a Dict', value, unit.site(node));
    }
    return named;
  };
}

export function compileCall(unit: Unit, { callee, args }: Call): Evaluate {
  const [named, site] = [compileNamed(unit, args), unit.site(args)];
  const calleeSite = unit.site(callee);
  if (callee.kind !== 'attribute') {
    const target = callee.kind === 'name' ? compileName(unit, callee) : compileExpr(unit, callee);
    const positional = compilePositional(unit, args);
    return () => {
      const func = target();
      const values = positional();
      const namedValues = named();
      return toCallable(func, calleeSite).call(values, namedValues, site);
    };
  }
  const member = Member.at(unit, callee);
  const positional = compilePositional(unit, args, [callee.object]);
  if (callee.op !== '=>') return () => member.call(positional(), named(), site);
  const free = compileName(unit, chainedName(callee));
  return () => {
    const values = positional();
    const namedValues = named();
    const method = member.method(values[0]) ?? toCallable(free(), calleeSite);
    return method.call(values, namedValues, site);
  };
}

function compileBlockArgument(unit: Unit, { typedArgs, block }: Simple): () => Block | null {
  const expr = typedArgs?.block ?? null;
  if (block !== null && expr !== null) {
    return () => {
      const details = { site: unit.site(block), reach: Reach.Shell };
      throw new ShellError('this command already has a block, in its parentheses', details);
    };
  }
  if (block !== null) return compileBlock(unit, block.body, unit.site(block), true);
  if (expr === null) return () => null;
  const [evaluate, site] = [compileExpr(unit, expr), unit.site(expr)];
  return () => blockArgument(evaluate(), site);
}

export function blockArgument(value: Value, site: Site): Block | null {
  if (value === null || value instanceof Block) return value;
  throw wrongType('a block argument', 'a Command', value, site);
}

export function compileTypedArgs(unit: Unit, node: Simple): () => TypedArgs {
  const { typedArgs } = node;
  const positional = typedArgs === null ? (): Value[] => [] : compilePositional(unit, typedArgs);
  const named = typedArgs === null ? (): null => null : compileNamed(unit, typedArgs);
  const block = compileBlockArgument(unit, node);
  const site = unit.site(typedArgs ?? node.block ?? node);
  return () => ({ positional: positional(), named: named(), block: block(), site });
}
