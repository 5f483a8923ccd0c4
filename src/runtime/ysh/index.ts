/** Everything that the core asks of YSH. It loads on first use, so OSH's start-up pays nothing. */

import type { Simple } from '../../lang/syntax/commands.ts';
import type { Param } from '../../lang/syntax/words.ts';
import type { ExprSub, Splice, YshCommand } from '../../lang/syntax/ysh.ts';
import type { Builtin } from '../builtins/builtin.ts';
import type { Compiler } from '../compile/compiler.ts';
import type { Run } from '../compile/flow.ts';
import { ShellError } from '../errors.ts';
import type { Shell } from '../shell.ts';
import type { Value } from '../value/value.ts';

/** The evaluated `(…)`, `[…]` and `{ … }` of a command. */
export interface TypedArgs {
  readonly positional: Value[];
}

function missing(): never {
  throw new ShellError('YSH is not available yet');
}

/** Sets up ENV, ARGV and the like, at start-up or when `shopt` turns on one of YSH's groups. */
export function initialize(_shell: Shell, _environment: readonly string[] | null): void {}

export function compileCommand(_compiler: Compiler, _node: YshCommand): Run {
  return missing();
}

export function compileTypedArgs(_compiler: Compiler, _node: Simple): () => TypedArgs {
  return missing();
}

export function compileExprSub(_compiler: Compiler, _node: ExprSub): () => string {
  return missing();
}

export function compileSplice(_compiler: Compiler, _node: Splice): () => string[] {
  return missing();
}

/** `${x|html}` and `${x %.2f}` */
export function compileFormattedParam(_compiler: Compiler, _node: Param): () => string {
  return missing();
}

/** The escaping of `"…"html`. */
export function filter(_name: string): (text: string) => string {
  return missing();
}

/** The items of `@(…)`. */
export function splitLines(_output: string): string[] {
  return missing();
}

/** A value that is neither a string nor an array, as `$x` gives it. */
export function stringify(_value: Value): string {
  return missing();
}

/** One of those named in builtins/table.ts. */
export function builtin(_name: string): Builtin {
  return missing();
}

/** A builtin of the core, such as `cd`, was given typed arguments or a block. */
export function invokeTyped(_shell: Shell, _name: string, _args: string[], _typed: TypedArgs): number {
  return missing();
}

export function childEnvironment(_shell: Shell, exported: readonly string[]): readonly string[] {
  return exported;
}

export function setting(shell: Shell, name: string): string | undefined {
  return shell.vars.get(name);
}

/** `--eval` and `--eval-pure` */
export function evaluateFile(_shell: Shell, _path: string, _pure: boolean): void {
  missing();
}
