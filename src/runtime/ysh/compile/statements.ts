/** Compiles YSH's commands to closures. */

import type * as syntax from '../../../lang/syntax/ysh.ts';
import type { Builtin } from '../../interpreter/callees.ts';
import type { Cell } from '../../state/cell.ts';
import { Flow, type Run } from '../../state/flow.ts';
import { equal } from '../../value/comparison.ts';
import { truthy } from '../../value/convert.ts';
import { wrongType } from '../../value/expr-error.ts';
import type { Value } from '../../value/value.ts';
import { BuiltinProc, Definition, Func, Proc } from '../core/callables.ts';
import defer * as display from '../core/display.ts';
import type { Ysh } from '../core/interpreter.ts';
import { watchForProcs } from '../core/lookup.ts';
import { compileMutation, compileVarDecl } from './assignments.ts';
import { matches } from './comparisons.ts';
import { compileEggex, compileExpr } from './expressions.ts';
import { compileForEach } from './loops.ts';
import { reflects } from './reflective.ts';
import type { Unit } from './unit.ts';

export function compileStatement(unit: Unit, node: syntax.YshCommand): Run {
  switch (node.kind) {
    case 'var-decl':
      return succeeding(unit, node, compileVarDecl(unit, node));
    case 'mutation':
      return succeeding(unit, node, compileMutation(unit, node));
    case 'expr-command':
      return compileExprCommand(unit, node);
    case 'proc':
    case 'func':
      return succeeding(unit, node, compileDefinition(unit, node));
    case 'expr-condition':
      return compileCondition(unit, node);
    case 'return-value':
      return compileReturn(unit, node);
    case 'for-each':
      return compileForEach(unit, node);
    case 'ysh-case':
      return compileCase(unit, node);
  }
}

/** A command that has status 0, unless it throws. */
function succeeding(unit: Unit, node: syntax.YshCommand, action: () => unknown): Run {
  const { shell } = unit.ysh;
  const site = unit.site(node);
  return () => {
    shell.current.site = site;
    action();
    return shell.finish(0);
  };
}

/** The older `_ list.append(x)` means `call list->append(x)`. */
function modernCall(unit: Unit, expr: syntax.Expr): syntax.Expr {
  if (expr.kind !== 'call' || expr.callee.kind !== 'attribute') return expr;
  const { name } = expr.callee;
  const mutates = ['List', 'Dict', 'Place'].some((type) =>
    unit.ysh.library.method(type, name, '->'),
  );
  return mutates ? { ...expr, callee: { ...expr.callee, op: '->' } } : expr;
}

/** `call io->eval(block)` passes on a `break`, `continue` or `return` from within the block. */
export function evaluatesBlock({ keyword, expr }: syntax.ExprCommand): boolean {
  if (keyword !== 'call' || expr.kind !== 'call' || expr.callee.kind !== 'attribute') return false;
  const { object, name } = expr.callee;
  return name === 'eval' && object.kind === 'name' && object.name === 'io';
}

function compileExprCommand(unit: Unit, node: syntax.ExprCommand): Run {
  const { ysh } = unit;
  const { keyword, expr } = node;
  const evaluate = compileExpr(unit, keyword === '_' ? modernCall(unit, expr) : expr);
  if (keyword === '=')
    return succeeding(unit, node, () => {
      // To print a value may give it an address, which later values must not notice.
      ysh.shell.separate();
      display.printValue(ysh.shell, evaluate());
    });
  if (!evaluatesBlock(node)) return succeeding(unit, node, evaluate);
  const site = unit.site(node);
  return () => {
    ysh.shell.current.site = site;
    ysh.blockResult = 0;
    evaluate();
    return ysh.blockResult < 0 ? ysh.blockResult : ysh.shell.finish(0);
  };
}

function compileCondition(unit: Unit, node: syntax.ExprCondition): Run {
  const { shell } = unit.ysh;
  const [evaluate, site] = [compileExpr(unit, node.expr), unit.site(node)];
  return () => {
    shell.current.site = site;
    // It is the value that is tested, and not a status, so a failure within is still an error.
    shell.nesting.conditionDepth--;
    const holds = truthy(evaluate());
    shell.nesting.conditionDepth++;
    return holds ? 0 : 1;
  };
}

function compileReturn(unit: Unit, node: syntax.ReturnValue): Run {
  const { ysh } = unit;
  const [evaluate, site] = [compileExpr(unit, node.value), unit.site(node)];
  return () => {
    ysh.shell.current.site = site;
    ysh.returned = evaluate();
    return Flow.ReturnValue;
  };
}

export function compileArm(unit: Unit, arm: syntax.YshCaseArm): (subject: Value) => boolean {
  const { pattern } = arm;
  const site = unit.site(arm);
  switch (pattern.kind) {
    case 'else':
      return () => true;
    case 'values': {
      const values = pattern.exprs.map((expr) => compileExpr(unit, expr));
      return (subject) => values.some((value) => equal(subject, value(), site));
    }
    case 'globs': {
      const globs = pattern.words.map((word) => unit.glob(word));
      return (subject) => typeof subject === 'string' && globs.some((glob) => glob(subject));
    }
    case 'eggex': {
      const eggex = compileEggex(unit, pattern);
      return (subject) => {
        if (typeof subject === 'string') return matches(subject, eggex(), site, unit.ysh);
        throw wrongType('the subject of an eggex', 'a Str', subject, site);
      };
    }
  }
}

function compileCase(unit: Unit, node: syntax.YshCase): Run {
  const { shell } = unit.ysh;
  const [subject, site] = [compileExpr(unit, node.subject), unit.site(node)];
  const tests = node.arms.map((arm) => compileArm(unit, arm));
  const bodies = node.arms.map(({ body }) => unit.body(body));
  return () => {
    shell.current.site = site;
    const value = subject();
    for (let i = 0; i < tests.length; i++) if (tests[i](value)) return bodies[i]();
    return shell.finish(0);
  };
}

/** In the library, `proc NAME { builtin NAME }` stands for that private builtin. */
function builtinDeclaredBy(unit: Unit, { name, body }: syntax.Proc | syntax.Func): Builtin | null {
  const stub = `builtin ${name.name}`;
  // Looking at its commands has the body parsed, so the text is searched first.
  if (!unit.source.slice(body).includes(stub)) return null;
  const isStub = body.commands.length === 1 && unit.source.slice(body.commands[0]) === stub;
  return isStub ? unit.ysh.shell.commands.privateBuiltin(name.name) : null;
}

/** Scripts that source the library were written before it had these names, and may use them. */
const yieldingNames = new Set(
  `sqrt exp log pow floor ceil mean median percentile unique zip flatten chunks reversed groupBy countBy
  partition subcommand distinct pivot unpivot`.split(/\s+/),
);

/** Sourcing math.ysh, which has `log()`, must not take away a script's own `log`. */
function isTaken({ shell }: Ysh, { name, value }: Cell, isProc: boolean): boolean {
  const exists = value !== undefined || (isProc && shell.commands.func(name) !== null);
  return exists && yieldingNames.has(name);
}

function compileDefinition(outer: Unit, node: syntax.Proc | syntax.Func): () => void {
  const { ysh } = outer;
  const { name } = node.name;
  const definition = new Definition(outer.nested('call'), node);
  // By its first call, the callers that it looks into may be running with no frames.
  ysh.reflective ||= reflects(definition, node.body);
  const defaults = definition.binder?.compileDefaults(outer) ?? ((): [] => []);
  const [variable, site] = [outer.variable(name), outer.site(node.name)];
  const Closure = node.kind === 'proc' ? Proc : Func;
  const { isInLibrary } = outer;
  const builtin = isInLibrary ? builtinDeclaredBy(outer, node) : null;
  return () => {
    if (node.kind === 'proc') watchForProcs(ysh);
    if (isInLibrary && isTaken(ysh, variable.find(ysh.frame), node.kind === 'proc')) return;
    const value =
      builtin === null
        ? new Closure(definition, ysh.frame, defaults())
        : new BuiltinProc(ysh.shell, definition, builtin);
    ysh.declare(variable, value, false, site);
  };
}
