/** How a builtin offers to do its work in generated code. */

import type { Simple } from '../../lang/syntax/commands.ts';
import type { Word } from '../../lang/syntax/words.ts';
import type { Flow } from '../state/flow.ts';
import type { Attempt } from './attempt.ts';

/** How a command ends, once its attempt has been committed. */
export type Ending =
  /** The status is 0 if the condition holds, and otherwise 1. */
  | { kind: 'test'; condition: string; lastArg: string | null }
  | { kind: 'flow'; flow: Flow; status: string; lastArg: string }
  /** The expression runs the command and finishes it. */
  | { kind: 'call'; js: string };

/** Generates a call of the builtin `name` with the operands `words`, or calls `unsupported`. */
export type Inliner = (a: Attempt, words: readonly Word[], name: string, node: Simple) => Ending;

declare module '../interpreter/callees.ts' {
  interface Traits {
    readonly inline: Inliner | null;
    /** Whether `inline` also handles the command's redirects and `NAME=value` words. */
    readonly inlinesWholeCommand: boolean;
  }
}
