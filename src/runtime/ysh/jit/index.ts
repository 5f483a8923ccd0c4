/** The second tier for YSH: hot loops, procs and funcs as JavaScript. */

import type { List, While } from '../../../lang/syntax/commands.ts';
import type { Expr, ForEach, Func, Proc } from '../../../lang/syntax/ysh.ts';
import { live } from '../../jit/members.ts';
import type { Run } from '../../state/flow.ts';
import type { Evaluate } from '../compile/expressions.ts';
import type { RestOfLoop } from '../compile/tiers.ts';
import type { Unit } from '../compile/unit.ts';
import type { Definition } from '../core/callables.ts';
import type { Context } from './context.ts';
import { compileDirect } from './direct.ts';
import { Emitter } from './emitter.ts';
import { expression } from './expressions.ts';
import { FrameScope } from './scopes.ts';
import { forLoop, statement, whileLoop } from './statements.ts';

export { compileGathering } from './comprehensions.ts';
export { compileDirectBlock, compileDirectExpr } from './direct.ts';

/** A function that runs in the current frame, and gives a status or a Flow. */
function inCurrentFrame(unit: Unit, generate: (context: Context) => string): unknown {
  const emit = new Emitter(unit.ysh);
  const scope = FrameScope.current(emit, unit);
  const code = generate({
    scope,
    loop: null,
    onFlow: () => 'return flow;',
    gives: 'flow',
    leave: (result) => `return ${result};`,
    fail: (error) => `throw ${error};`,
  });
  return emit.buildForFrame(
    ['cursor', 'statusSoFar'],
    `let turns = 0, isPaused = false;\n${code}\nreturn ${live.status.last};`,
  );
}

export function compileLoop(unit: Unit, node: ForEach | While): RestOfLoop {
  return inCurrentFrame(unit, (context) =>
    node.kind === 'while' ? whileLoop(context, node, false) : forLoop(context, node, 'cursor'),
  ) as RestOfLoop;
}

export function compileBody(unit: Unit, body: List): Run {
  return inCurrentFrame(unit, (context) => statement(context, body)) as Run;
}

export function compileValue(unit: Unit, node: Expr): Evaluate {
  return inCurrentFrame(unit, ({ scope }) => `return ${expression(scope, node).js};`) as Evaluate;
}

/** Gives the definition a faster `direct` if it can use one, and otherwise a faster `run`. */
export function compileDefinition(definition: Definition, node: Proc | Func): void {
  const { unit } = definition;
  if (!unit.ysh.reflective) {
    definition.direct = compileDirect(definition, node);
    definition.arity = definition.plainArity;
  }
  // Generating the body may be what finds out that the program reflects.
  if (!unit.ysh.reflective) return;
  const [closures, generated] = [definition.run, compileBody(unit, node.body)];
  definition.run = () => (unit.ysh.shell.inPlace === null ? generated() : closures());
}
