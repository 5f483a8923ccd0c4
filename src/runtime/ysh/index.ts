/** Everything that the core asks of YSH. It loads on first use, so OSH's start-up pays nothing. */

import type { Simple, While } from '../../lang/syntax/commands.ts';
import type { Param, WordPart } from '../../lang/syntax/words.ts';
import type { ExprSub, Splice, YshCommand } from '../../lang/syntax/ysh.ts';
import type { TypedArgs } from '../interpreter/callees.ts';
import type { Compiler } from '../interpreter/compiler.ts';
import type { Run } from '../state/flow.ts';
import * as calls from './compile/calls.ts';
import * as expressions from './compile/expressions.ts';
import * as filters from './compile/filters.ts';
import * as loops from './compile/loops.ts';
import { compileStatement } from './compile/statements.ts';
import { Unit } from './compile/unit.ts';

export { standInFor } from './builtins/invoke.ts';
export { variantOf } from './builtins/variants.ts';
export { splitLines } from './compile/substitutions.ts';
export {
  bindInEnv,
  childEnvironment,
  followDirectory,
  setDefaultPrompt,
  setting,
} from './core/environment.ts';
export { asOsh, isGuestHook } from './core/guest.ts';
export { libraryHint } from './core/hints.ts';
export { describeProc } from './core/lookup.ts';
export { callWatched } from './core/watched-calls.ts';
export { builtinValue, dropBashVariables, evaluateFile, initialize } from './core/start.ts';
export { tracerOf } from './core/tracing.ts';

export function compileCommand(compiler: Compiler, node: YshCommand): Run {
  return compileStatement(Unit.of(compiler), node);
}

/** A `while` whose condition is an expression. */
export function compileWhile(compiler: Compiler, node: While): Run {
  return loops.compileWhile(Unit.of(compiler), node);
}

export function compileTypedArgs(compiler: Compiler, node: Simple): () => TypedArgs {
  return calls.compileTypedArgs(Unit.of(compiler), node);
}

export function compileExprSub(compiler: Compiler, node: ExprSub): () => string {
  return expressions.compileExprSub(Unit.of(compiler), node);
}

export function compileSplice(compiler: Compiler, node: Splice): () => string[] {
  return expressions.compileSplice(Unit.of(compiler), node);
}

export function compileFormattedParam(compiler: Compiler, node: Param): () => string {
  return filters.compileFormattedParam(Unit.of(compiler), node);
}

/** A substitution within a tagged string. */
export function compileEscaped(
  compiler: Compiler,
  part: WordPart,
  tag: string,
  before: string,
): () => string {
  return filters.compileEscaped(Unit.of(compiler), part, tag, before);
}

export { yshOf } from './core/interpreter.ts';
