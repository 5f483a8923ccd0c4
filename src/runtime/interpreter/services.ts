/** What the interpreter needs from the layers above it. session/create.ts supplies it. */

import type { LineFilter } from '../../lang/parse/context.ts';
import type { Command, Simple, While } from '../../lang/syntax/commands.ts';
import type { Arith, Param, WordPart } from '../../lang/syntax/words.ts';
import type { ExprSub, Splice, YshCommand } from '../../lang/syntax/ysh.ts';
import type { RichTracer } from '../process/observers.ts';
import type { ProcessServices } from '../process/shell-process.ts';
import type { Program } from '../process/spawn-plan.ts';
import type { BuiltinTable } from '../state/commands.ts';
import type { CommandSite } from '../state/current-command.ts';
import type { Run } from '../state/flow.ts';
import type { Value } from '../value/value.ts';
import type { Builtin, CommandSlot, Extras, Invokable, TypedArgs } from './callees.ts';
import type { Compiler } from './compiler.ts';
import type { Shell } from './shell.ts';

/** Turns hot code into JavaScript, which calls `otherwise` when its assumptions no longer hold. */
export interface JitServices {
  generate(c: Compiler, node: Command, last: boolean, otherwise: Run): Run;
  /** Generates the condition of a loop. */
  generateTest(c: Compiler, node: Command, otherwise: Run): Run;
  /** Generates one of the three expressions of `for (( ))`. `closure` is its first tier. */
  generateStep(c: Compiler, expr: Arith, site: CommandSite, closure: Run, otherwise: Run): Run;
}

export interface YshServices {
  asOsh(shell: Shell, run: () => number): number;
  compileCommand(c: Compiler, node: YshCommand): Run;
  /** Compiles a `while` whose condition is an expression. */
  compileWhile(c: Compiler, node: While): Run;
  compileTypedArgs(c: Compiler, node: Simple): () => TypedArgs;
  compileExprSub(c: Compiler, node: ExprSub): () => string;
  compileSplice(c: Compiler, node: Splice): () => string[];
  compileFormattedParam(c: Compiler, node: Param): () => string;
  /** Compiles a substitution within a tagged string. */
  compileEscaped(c: Compiler, part: WordPart, tag: string, before: string): () => string;
  /** Gives the lines of `@(…)`. */
  splitLines(output: string): string[];

  /** Gives the builtin to run in place of bash's, when YSH adds to it or restricts it. */
  variantOf(shell: Shell, name: string, core: Builtin, args: string[], extras: Extras): Builtin;
  /** Gives the builtin that does just what the program would with these arguments. */
  standInFor(shell: Shell, slot: CommandSlot, args: string[]): Builtin | null;
  /** Calls a function or proc while `modes.checksEachCall` is set. */
  callWatched(
    shell: Shell,
    slot: CommandSlot,
    proc: Invokable | null,
    args: string[],
    extras: Extras,
  ): number;
  describeProc(shell: Shell, name: string): string;
  /** Says which file of the embedded library defines the name, if one does. */
  libraryHint(kind: 'proc', name: string): string | undefined;
  builtinValue(shell: Shell, name: string): Value;
  /** Binds `NAME=value` in ENV for one command. Gives false if there is no ENV. */
  bindInEnv(shell: Shell, name: string, value: string): boolean;
  followDirectory(shell: Shell): void;
  /** Gives `__defaults__` its PS1. */
  setDefaultPrompt(shell: Shell, prompt: string): void;
  initialize(shell: Shell, isStarting: boolean): void;
  tracerOf(shell: Shell): RichTracer;
}

/** The features of the interactive shell that a script can reach too. */
export interface InteractiveServices {
  expandPrompt(shell: Shell, prompt: string): string;
  /** Reads a line for `read -e`. Gives null at the end of the input. */
  editLine(shell: Shell, prompt: string, initial: string): string | null;
  /** Mends a misspelt directory for `cdspell`. */
  correctDirectory(path: string): string;
  /** Gives a hint that names the command that was probably meant. */
  guessCommand(shell: Shell, name: string): string | null;
  optionChanged(shell: Shell, name: 'monitor' | 'history'): void;
  readonly scriptHistory: {
    filter(shell: Shell): LineFilter;
  };
}

export interface Services extends ProcessServices {
  readonly builtins: BuiltinTable<Builtin>;
  readonly jit: JitServices;
  readonly ysh: YshServices;
  readonly interactive: InteractiveServices;
  /** Turns a forked child into the `json` applet, as `exec` would. */
  becomeJsonApplet(program: Program): never;
}
