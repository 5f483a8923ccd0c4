/** Compiles `var`, `const`, `setvar` and `setglobal`. */

import type { Expr, Mutation, Target, VarDecl } from '../../../lang/syntax/ysh.ts';
import { wrongType } from '../../value/expr-error.ts';
import { binaryOperators } from '../../value/operators.ts';
import { fieldsOf, getIndex, setIndex, unpack } from '../../value/subscript.ts';
import type { Value } from '../../value/value.ts';
import { Place } from '../core/code.ts';
import { frameOf, globalBinding } from '../core/frame.ts';
import { compileExpr, type Evaluate } from './expressions.ts';
import { kindNoter } from './kinds.ts';
import { Member } from './members.ts';
import type { Unit } from './unit.ts';

export function compileVarDecl(unit: Unit, node: VarDecl): () => void {
  const { ysh } = unit;
  // `name = value` in a Hay block is a constant too.
  const isConstant = node.keyword !== 'var';
  const variables = node.names.map(({ name }) => unit.variable(name));
  const sites = node.names.map((name) => unit.site(name));
  const evaluate = node.value && compileExpr(unit, node.value);
  if (evaluate !== null && variables.length === 1) {
    return () => ysh.declare(variables[0], evaluate(), isConstant, sites[0]);
  }
  const site = unit.site(node.value ?? node);
  return () => {
    const values = evaluate && unpack(evaluate(), variables.length, site);
    variables.forEach((variable, i) => {
      ysh.declare(variable, values === null ? null : values[i], isConstant, sites[i]);
    });
  };
}

/** Under `setglobal`, the variable at the root of `a.b[i]` is the global, and `i` is not. */
function compileContainer(unit: Unit, node: Expr, isGlobal: boolean): Evaluate {
  if (!isGlobal) return compileExpr(unit, node);
  const { ysh } = unit;
  if (node.kind === 'name') {
    const [cell, site] = [unit.module.fixed(node.name), unit.site(node)];
    return () => ysh.read(globalBinding(ysh.vars, cell), site);
  }
  if (node.kind !== 'index' && node.kind !== 'attribute') return compileExpr(unit, node);
  const object = compileContainer(unit, node.object, true);
  if (node.kind === 'attribute') {
    const member = Member.at(unit, node);
    return () => member.get(object());
  }
  const [index, site] = [compileExpr(unit, node.index), unit.site(node.index)];
  return () => getIndex(object(), index(), site);
}

/** One evaluation of a target: its container and index are worked out only once. */
interface Location {
  get(): Value;
  set(value: Value): void;
}

function compileTarget(unit: Unit, node: Target, keyword: Mutation['keyword']): () => Location {
  const { ysh } = unit;
  const { vars } = ysh;
  const site = unit.site(node);
  if (keyword === 'setref') {
    const evaluate = compileExpr(unit, node);
    return () => {
      const place = evaluate();
      if (!(place instanceof Place))
        throw wrongType('the target of setref', 'a Place', place, site);
      return {
        get: () => ysh.read(place.cell(), site),
        set: (v) => ysh.store(place.cell(), v, site),
      };
    };
  }
  if (node.kind === 'name') {
    const variable = unit.variable(node.name);
    const isGlobal = keyword === 'setglobal';
    const { global } = variable;
    const location: Location = {
      get: () =>
        ysh.read(isGlobal ? globalBinding(vars, global) : variable.find(frameOf(vars)), site),
      set: (value) =>
        ysh.store(
          isGlobal ? globalBinding(vars, global) : variable.target(frameOf(vars)),
          value,
          site,
        ),
    };
    return () => location;
  }
  const container = compileContainer(unit, node.object, keyword === 'setglobal');
  if (node.kind === 'attribute') {
    const member = Member.at(unit, node);
    return () => {
      const fields = fieldsOf(container(), site);
      ysh.unforked.willChange(fields);
      return { get: () => member.entry(fields, site), set: (v) => member.set(fields, v) };
    };
  }
  const index = compileExpr(unit, node.index);
  return () => {
    const [object, key] = [container(), index()];
    ysh.unforked.willChange(object);
    return { get: () => getIndex(object, key, site), set: (v) => setIndex(object, key, v, site) };
  };
}

/** The value is evaluated first, and then the targets. */
export function compileMutation(unit: Unit, node: Mutation): () => void {
  const targets = node.targets.map((target) => compileTarget(unit, target, node.keyword));
  const [evaluate, site] = [compileExpr(unit, node.value), unit.site(node)];
  const operate = node.op && binaryOperators[node.op];
  // The command itself stands for the old values of its targets.
  const noted = kindNoter(unit.ysh, node);
  const assign = (location: Location, value: Value): void =>
    location.set(operate === null ? value : operate(noted(location.get()), value, site));
  if (targets.length === 1) {
    return () => {
      const value = evaluate();
      assign(targets[0](), value);
    };
  }
  return () => {
    const values = unpack(evaluate(), targets.length, site).slice();
    targets.map((locate) => locate()).forEach((location, i) => assign(location, values[i]));
  };
}
