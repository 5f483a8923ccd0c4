/** Finds what a command's name means in YSH: a proc, an object that acts as one, or a Hay node. */

import type { Invokable } from '../../interpreter/callees.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Command, invokableOf } from './callables.ts';
import { globalBinding } from './frame.ts';
import type { Ysh } from './interpreter.ts';

/** Procs are variables, so they follow the scope of the running code. */
export function procNamed(ysh: Ysh, name: string): Invokable | null {
  const { frame, vars } = ysh;
  if (frame !== null) return invokableOf(frame.find(name).value);
  const cell = vars.module.cells.get(name);
  if (cell === undefined) return null;
  return invokableOf(cell.value) ?? invokableOf(globalBinding(vars, cell).value);
}

/** Until this is called, the core does not ask. */
export function watchForProcs(ysh: Ysh): void {
  ysh.shell.separate();
  ysh.shell.commands.findProc ??= (name) => procNamed(ysh, name) ?? ysh.findNode?.(name) ?? null;
  ysh.shell.refresh();
}

/** For `type`, of a name that `findProc` knows. */
export function describeProc({ vars }: Shell, name: string): string {
  const { value } = vars.find(name);
  return value instanceof Command
    ? 'a YSH proc\n'
    : value === undefined
      ? 'a Hay node\n'
      : 'a YSH invokable\n';
}
