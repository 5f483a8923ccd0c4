import type { Command } from '../../../lang/syntax/commands.ts';
import { live } from '../../jit/members.ts';
import type { Fail } from './calls.ts';
import type { JitScope } from './scopes.ts';

/** Where a command stands in the generated function. */
export interface Context {
  readonly scope: JitScope;
  /** The label of the innermost generated loop. */
  readonly loop: string | null;
  /** Gives the statement that passes on the Flow in `flow`. */
  readonly onFlow: () => string;
  /** What the function gives: a func's value, a proc's status, or as a closure does. */
  readonly gives: 'value' | 'status' | 'flow';
  /** Whether nothing can see `$?`, as in a func that runs no closure. */
  readonly ignoresStatus?: boolean;
  /** The statement that ends the function. */
  readonly leave: (result: string) => string;
  readonly fail: Fail;
  /** The command at the head of the innermost loop, if nothing can tell that it reads ahead. */
  readonly readsAhead?: Command | null;
}

/** Gives the code, and then leaves 0 in `$?`. */
export function succeeding({ ignoresStatus }: Context, code: string): string {
  return ignoresStatus ? code : `${code}\n${live.status.last} = 0;`;
}

/** The same for a command that also counts as a pipeline of one. */
export function finishing({ ignoresStatus }: Context, code: string): string {
  return ignoresStatus ? code : `${code}\n${live.status.last} = ${live.status.stages} = 0;`;
}
