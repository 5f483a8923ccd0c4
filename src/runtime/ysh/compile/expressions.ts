/** Compiles YSH expressions to closures. */

import { shapeOf } from '../../../lang/data/dict.ts';
import { EggexError, translateEggex } from '../../../lang/pattern/eggex.ts';
import type * as syntax from '../../../lang/syntax/ysh.ts';
import { interned } from '../../../lang/text/primitives.ts';
import { Attr } from '../../state/cell.ts';
import { spliced, stringify, truthy } from '../../value/convert.ts';
import { Eggex } from '../../value/eggex.ts';
import { BoundFunc, Obj } from '../../value/entities.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import { wrongType } from '../../value/expr-error.ts';
import { binaryOperators, makeRange, unaryOperators } from '../../value/operators.ts';
import { getIndex, getSlice, toKey } from '../../value/subscript.ts';
import { Dict, emptyList, Float, type Value } from '../../value/value.ts';
import { toCallable } from '../core/callables.ts';
import { Place } from '../core/code.ts';
import { frameOf } from '../core/frame.ts';
import { compileBlock, compileCall, compileQuotedExpr } from './calls.ts';
import { comparisons } from './comparisons.ts';
import { compileComprehension } from './comprehensions.ts';
import { kindNoter } from './kinds.ts';
import { formatter } from './formats.ts';
import { Member } from './members.ts';
import { frameReaders, reflectiveNames } from './reflective.ts';
import { compileSubstitution } from './substitutions.ts';
import type { Unit } from './unit.ts';

export type Evaluate = () => Value;

const LONGEST_INTERNED = 16;

function constant(value: Value): Evaluate {
  return () => value;
}

/** The text of these expressions does not show what kind of value they give. */
const openKinds = new Set(['name', 'index', 'attribute', 'call', 'binary', 'unary', 'ternary']);

export function compileExpr(unit: Unit, node: syntax.Expr): Evaluate {
  const evaluate = evaluatorOf(unit, node);
  if (!openKinds.has(node.kind)) return evaluate;
  const noted = kindNoter(unit.ysh, node);
  return () => noted(evaluate());
}

function evaluatorOf(unit: Unit, node: syntax.Expr): Evaluate {
  switch (node.kind) {
    case 'constant':
    case 'int':
      return constant(node.value);
    case 'float':
      return constant(new Float(node.value));
    case 'single-quoted':
      // Generated code compares interned texts by their addresses, for as long as it meets no others.
      return constant(node.text.length <= LONGEST_INTERNED ? interned(node.text) : node.text);
    case 'name':
      // Under another name, such a function can be called from any code.
      return compileName(unit, node, frameReaders.has(node.name));
    case 'double-quoted':
    case 'param':
    case 'command-sub':
      return compileSubstitution(unit, node);
    case 'expr-sub':
      return compileExprSub(unit, node);
    case 'splice':
      return compileSplice(unit, node);
    case 'word-list': {
      const words = unit.words(node.words);
      return () => words().slice();
    }
    case 'list-literal': {
      if (node.items.length === 0) return emptyList;
      const items = node.items.map((item) => compileExpr(unit, item));
      return () => items.map((item) => item());
    }
    case 'dict-literal':
      return compileDict(unit, node);
    case 'comprehension':
      return compileComprehension(unit, node);
    case 'unary': {
      const [operand, site] = [compileExpr(unit, node.operand), unit.site(node)];
      const operate = unaryOperators[node.op];
      return () => operate(operand(), site);
    }
    case 'binary':
      return compileBinary(unit, node);
    case 'logical':
      return compileLogical(unit, node);
    case 'compare':
      return compileCompare(unit, node);
    case 'ternary': {
      const [test, ifTrue, ifFalse] = compileAll(unit, node.condition, node.ifTrue, node.ifFalse);
      return () => (truthy(test()) ? ifTrue() : ifFalse());
    }
    case 'range': {
      const [lower, upper] = compileAll(unit, node.lower, node.upper);
      const site = unit.site(node);
      return () => makeRange(lower(), upper(), node.closed, site);
    }
    case 'index':
      return compileIndex(unit, node);
    case 'attribute':
      return compileAttribute(unit, node);
    case 'call':
      return compileCall(unit, node);
    case 'place': {
      const [variable, { vars }] = [unit.variable(node.name), unit.ysh];
      return () => new Place(variable, frameOf(vars));
    }
    case 'expr-literal':
      return compileQuotedExpr(unit, node.expr);
    case 'block-literal':
      return compileBlock(unit, node.body, unit.site(node), false);
    case 'eggex':
      return compileEggex(unit, node);
    case 'slice-expr':
      return unsupported(unit, node, 'a slice outside [ ]');
  }
}

function compileAll(unit: Unit, ...nodes: syntax.Expr[]): Evaluate[] {
  return nodes.map((node) => compileExpr(unit, node));
}

function unsupported(unit: Unit, node: syntax.Expr, what: string): Evaluate {
  return () => {
    const details = { status: 2, site: unit.site(node), reach: Reach.Shell };
    throw new ShellError(`${what} is reserved, and has no meaning yet`, details);
  };
}

export function compileName(unit: Unit, node: syntax.Name, letsReaderOut = false): Evaluate {
  const { ysh } = unit;
  const { vars } = ysh;
  const [variable, site] = [unit.variable(node.name), unit.site(node)];
  const reflects = letsReaderOut || reflectiveNames.has(node.name);
  return () => {
    const cell = variable.find(frameOf(vars));
    if ((cell.flags & Attr.Typed) !== 0) return cell.value as Value;
    // A script's own variable of that name, such as a `vm` that is a machine, reflects nothing.
    if (reflects && cell.value === undefined) ysh.reflective = true;
    return ysh.read(cell, site);
  };
}

/** The name after `=>`, as a variable. */
export function chainedName({ name, end }: syntax.Attribute): syntax.Name {
  return { kind: 'name', name, start: end - name.length, end };
}

function compileAttribute(unit: Unit, node: syntax.Attribute): Evaluate {
  const object = compileExpr(unit, node.object);
  const member = Member.at(unit, node);
  if (node.op !== '=>') return () => member.get(object());
  const [free, site] = [compileName(unit, chainedName(node)), unit.site(node)];
  return () => {
    const subject = object();
    return new BoundFunc(subject, member.method(subject) ?? toCallable(free(), site));
  };
}

export function compileExprSub(unit: Unit, node: syntax.ExprSub): () => string {
  const [evaluate, site] = [compileExpr(unit, node.expr), unit.site(node)];
  if (node.format === undefined) return () => stringify(evaluate(), site);
  const format = formatter(unit.ysh.shell, node.format, site);
  return () => format(evaluate());
}

export function compileSplice(unit: Unit, node: syntax.Splice): () => string[] {
  const [evaluate, site] = [compileExpr(unit, node.expr), unit.site(node)];
  return () => spliced(evaluate(), site);
}

function compileDict(unit: Unit, node: syntax.DictLiteral): Evaluate {
  const entries = node.entries.map(({ key, value }) => ({
    key: compileExpr(unit, key),
    value: compileExpr(unit, value),
    site: unit.site(key),
  }));
  const names = node.entries.flatMap(({ key }) => (key.kind === 'single-quoted' ? key.text : []));
  const shape = names.length === entries.length ? shapeOf(names) : null;
  if (shape !== null) {
    return () => {
      const dict = new Dict(shape);
      for (let i = 0; i < entries.length; i++) dict.put(i, entries[i].value());
      return dict;
    };
  }
  return () => {
    const dict = new Dict();
    for (const { key, value, site } of entries) dict.set(toKey(key(), site), value());
    return dict;
  };
}

function compileBinary(unit: Unit, node: syntax.Binary): Evaluate {
  const [left, right] = compileAll(unit, node.left, node.right);
  const [operate, site] = [binaryOperators[node.op], unit.site(node)];
  return () => operate(left(), right(), site);
}

function compileLogical(unit: Unit, node: syntax.Logical): Evaluate {
  const [left, right] = compileAll(unit, node.left, node.right);
  const decisive = node.op === 'or';
  return () => {
    const first = left();
    return truthy(first) === decisive ? first : right();
  };
}

function compileCompare(unit: Unit, node: syntax.Compare): Evaluate {
  const [first, ...others] = compileAll(unit, ...node.operands);
  const tests = node.ops.map((op) => comparisons[op]);
  const [{ ysh }, site] = [unit, unit.site(node)];
  return () => {
    let left = first();
    for (let i = 0; i < tests.length; i++) {
      const right = others[i]();
      if (!tests[i](left, right, site, ysh)) return false;
      left = right;
    }
    return true;
  };
}

function compileIndex(unit: Unit, node: syntax.Index): Evaluate {
  const [object, site] = [compileExpr(unit, node.object), unit.site(node.index)];
  if (node.index.kind !== 'slice-expr') {
    const index = compileExpr(unit, node.index);
    return () => getIndex(object(), index(), site);
  }
  const lower = node.index.lower && compileExpr(unit, node.index.lower);
  const upper = node.index.upper && compileExpr(unit, node.index.upper);
  return () => getSlice(object(), lower?.(), upper?.(), site);
}

/** An eggex is translated, and so compiled, anew only when a variable that it mentions has changed. */
export function compileEggex(unit: Unit, node: syntax.Eggex): () => Eggex {
  const readers = new Map<syntax.Name, Evaluate>();
  let inputs: { reader: Evaluate; value: Value }[] = [];
  const read = (name: syntax.Name): Value => {
    const reader = readers.get(name) ?? compileName(unit, name);
    readers.set(name, reader);
    const value = reader();
    inputs.push({ reader, value });
    return value;
  };
  const converter = (name: syntax.Name): Value => toCallable(read(name), unit.site(name));
  const splice = (name: syntax.Name): string | Eggex['translation'] => {
    const value = read(name);
    if (typeof value === 'string') return value;
    if (value instanceof Eggex) return value.translation;
    throw wrongType('what is spliced', 'a Str or an Eggex', value, unit.site(name));
  };
  // An Obj that converts may have been given another `__call__`.
  const isSame = ({ reader, value }: (typeof inputs)[number]): boolean =>
    reader() === value && !(value instanceof Obj);
  let last: Eggex | null = null;
  return () => {
    if (last !== null && inputs.length === 0) return last;
    if (last !== null && inputs.every(isSame)) return new Eggex(last.translation, last);
    const previous = last;
    last = null;
    inputs = [];
    try {
      last = new Eggex(translateEggex(node, { splice, converter }), previous);
      return last;
    } catch (error) {
      if (!(error instanceof EggexError)) throw error;
      throw new ShellError(error.message, { site: unit.site(error.span), reach: Reach.Shell });
    }
  };
}
