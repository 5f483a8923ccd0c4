/**
 * The one rule for when generated code is valid. Code is generated for the assumptions that hold at
 * the time, which a key sums up, and it runs only while the shell has that key. So a strict option
 * makes the commands that it concerns dearer, and leaves the others as fast as they were.
 */

import type { ShellState } from './shell-state.ts';

export enum Assumption {
  StrictErrexit = 1 << 0,
  StrictWordEval = 1 << 1,
  StrictNameref = 1 << 2,
  SimpleWordEval = 1 << 3,
  SimpleTest = 1 << 4,
  /** The builtins that YSH has replaced may be refused. */
  NoOldBuiltins = 1 << 5,
  /** A proc may hide a builtin. */
  HasProcs = 1 << 6,
}

const keysPerDefinition = 1 << 7;

/** The key while every command has to take its slow path. No code is generated for it. */
export const noCode = -1;

export function codeKeyOf({ options, modes, commands }: ShellState): number {
  return (
    modes.definitions * keysPerDefinition +
    (options.strict_errexit ? Assumption.StrictErrexit : 0) +
    (options.strict_word_eval ? Assumption.StrictWordEval : 0) +
    (options.strict_nameref ? Assumption.StrictNameref : 0) +
    (options.simple_word_eval ? Assumption.SimpleWordEval : 0) +
    (options.simple_test_builtin ? Assumption.SimpleTest : 0) +
    (options.no_osh_builtins || !options.old_builtins ? Assumption.NoOldBuiltins : 0) +
    (commands.findProc === null ? 0 : Assumption.HasProcs)
  );
}
