/** Decides when closures give way to generated JavaScript. */

import type { Shape } from '../../../lang/data/dict.ts';
import type { List, While } from '../../../lang/syntax/commands.ts';
import type { Comprehension, Expr, ForEach, Func, Proc } from '../../../lang/syntax/ysh.ts';
import type { Run } from '../../state/flow.ts';
import type { Dict, Value } from '../../value/value.ts';
import type { Definition } from '../core/callables.ts';
import type { BlockCode, DirectBlock, DirectExpr } from '../core/code.ts';
import { LocalScope } from '../core/frame.ts';
import type { Ysh } from '../core/interpreter.ts';
import type { Evaluate } from './expressions.ts';
import type { Cursor } from './iteration.ts';
import { loopDepthIn } from './search.ts';
import type { Unit } from './unit.ts';

/**
 * Runs some of the turns that are left of a loop. It gives null until the loop ends. `statusSoFar` is
 * what the loop gives if no turn is left.
 */
export type RestOfLoop = (cursor: Cursor | null, statusSoFar: number) => number | null;

/** The same for a comprehension. It gives true once it has ended. */
export type RestOfGathering = (cursor: Cursor, gathered: Value[] | Dict) => boolean;

/** What ysh/jit/ does for this layer. */
export interface YshJit {
  compileLoop(unit: Unit, node: ForEach | While): RestOfLoop;
  compileGathering(unit: Unit, node: Comprehension): RestOfGathering | null;
  compileBody(unit: Unit, body: List): Run;
  compileDefinition(definition: Definition, node: Proc | Func): void;
  compileValue(unit: Unit, node: Expr): Evaluate;
  compileDirectExpr(unit: Unit, node: Expr, names: readonly string[]): DirectExpr | null;
  compileDirectBlock(code: BlockCode, names: readonly string[], isCall: boolean): DirectBlock;
}

declare module '../../interpreter/services.ts' {
  interface Services {
    readonly yshJit: YshJit;
  }
}

/**
 * Counts a run of some code that has had `runs` before. The first generated code of a program costs far
 * more than the rest, so it waits until the program as a whole has been busy.
 */
function isHot(ysh: Ysh, runs: number): boolean {
  const { hotAfter } = ysh.shell.setup;
  return ysh.runs++ >= hotAfter && runs * 10 >= hotAfter;
}

export function finishLoop(rest: RestOfLoop, cursor: Cursor | null, statusSoFar: number): number {
  let result = rest(cursor, statusSoFar);
  // A loop pauses only after a turn that has succeeded.
  while (result === null) result = rest(cursor, 0);
  return result;
}

/** How many more turns a loop that has become hot should leave to the closures. */
function patienceFor({ scope, ysh }: Unit, node: ForEach | While): number {
  const { hotAfter } = ysh.shell.setup;
  // The next call of a func is generated whole, so a short loop in it needs no code of its own.
  const comesAgain = scope instanceof LocalScope && scope.noteHotLoop();
  // The loops far within have their code already, and as part of this one they would start cold again.
  const depth = loopDepthIn(node);
  return depth > 1 ? hotAfter * depth ** 2 : comesAgain ? hotAfter / 4 : 0;
}

/** Call the result before each turn. It gives the compiled loop once there have been enough. */
export function tieredLoop(unit: Unit, node: ForEach | While): () => RestOfLoop | null {
  const { shell } = unit.ysh;
  let turns = 0;
  let compiled: RestOfLoop | null = null;
  let due: number | null = null;
  return () => {
    unit.ysh.unforked.count();
    if (shell.inPlace !== null || shell.modes.needsSlowPath) return null;
    if (compiled !== null || !isHot(unit.ysh, turns++)) return compiled;
    due ??= turns + patienceFor(unit, node);
    if (turns >= due) compiled = shell.services.yshJit.compileLoop(unit, node);
    return compiled;
  };
}

/** The same for a comprehension. */
export function tieredGathering(unit: Unit, node: Comprehension): () => RestOfGathering | null {
  const { ysh } = unit;
  const { shell } = ysh;
  let turns = 0;
  let compiled: RestOfGathering | null | undefined;
  return () => {
    ysh.unforked.count();
    if (shell.inPlace !== null) return null;
    if (compiled === undefined && isHot(ysh, turns++))
      compiled = shell.services.yshJit.compileGathering(unit, node);
    return ysh.reflective ? null : (compiled ?? null);
  };
}

/** A body is hot after many calls, or once a loop in it is. */
export function tieredBody(definition: Definition, node: Proc | Func): Run {
  const { unit } = definition;
  const { shell } = unit.ysh;
  const closures = unit.body(node.body);
  let calls = 0;
  return () => {
    unit.localScope.isRepeated = calls > 0;
    const isDue = isHot(unit.ysh, calls++) || unit.localScope.hasHotLoop;
    if (!isDue || shell.modes.needsSlowPath || shell.inPlace !== null) return closures();
    definition.run = closures;
    shell.services.yshJit.compileDefinition(definition, node);
    return definition.run();
  };
}

export function tieredDirectBlock(code: BlockCode): (given: Shape) => void {
  const { shell } = code.unit.ysh;
  let evals = 0;
  return (given) => {
    if (code.direct !== null || !isHot(code.unit.ysh, evals++)) return;
    code.direct = shell.services.yshJit.compileDirectBlock(code, given.keys, true);
    code.given = given;
  };
}

/** Gives generated code for `vars` of one shape, once there have been enough runs. */
function tieredByShape<T>(
  { ysh }: Unit,
  generate: (names: readonly string[]) => T | null,
): (vars: Dict) => T | null {
  let runs = 0;
  let given: Shape | null = null;
  let direct: T | null = null;
  return (vars) => {
    if (given === null && vars.map === null && isHot(ysh, runs++)) {
      given = vars.shape;
      direct = generate(given.keys);
    }
    return vars.shape === given && ysh.mayCallDirectly ? direct : null;
  };
}

export function tieredTurn(code: BlockCode): (vars: Dict) => DirectBlock | null {
  const { services } = code.unit.ysh.shell;
  return tieredByShape(code.unit, (names) =>
    services.yshJit.compileDirectBlock(code, names, false),
  );
}

export function tieredDirectExpr(unit: Unit, node: Expr): (vars: Dict) => DirectExpr | null {
  const { services } = unit.ysh.shell;
  return tieredByShape(unit, (names) => services.yshJit.compileDirectExpr(unit, node, names));
}

/** An expression that is a value, and so may be evaluated many times. */
export function tieredValue(unit: Unit, node: Expr, closure: Evaluate): Evaluate {
  const { shell } = unit.ysh;
  let runs = 0;
  let compiled: Evaluate | null = null;
  return () => {
    if (shell.inPlace !== null || (compiled === null && !isHot(unit.ysh, runs++))) return closure();
    compiled ??= shell.services.yshJit.compileValue(unit, node);
    return compiled();
  };
}

/** The body of a block. */
export function tieredBlock(unit: Unit, body: List): Run {
  const { shell } = unit.ysh;
  const closures = unit.body(body);
  let runs = 0;
  // A block that `io->eval()` runs is about to get a `direct`, and will then need no other code.
  let patience = shell.setup.hotAfter / 100;
  let compiled: Run | null = null;
  return () => {
    const isDue = compiled !== null || (isHot(unit.ysh, runs++) && patience-- <= 0);
    if (!isDue || shell.modes.needsSlowPath || shell.inPlace !== null) return closures();
    compiled ??= shell.services.yshJit.compileBody(unit, body);
    return compiled();
  };
}
