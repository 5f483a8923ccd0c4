/** Finds what a command's name means in YSH: a proc, an object that acts as one, or a Hay node. */

import { callFunction } from '../compile/functions.ts';
import type { Shell } from '../shell.ts';
import type { Invokable, ShellFunction } from '../state/commands.ts';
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

/** The `###` comment that opens a shell function. */
export function docOfFunction({ body }: ShellFunction): string | null {
  return /^\{[ \t]*\n?[ \t]*### ?(.*)/.exec(body.site.source.slice(body.node))?.[1] ?? null;
}

export class ShellFunctionValue extends Command {
  readonly definition: { name: string; doc: string | null };

  constructor(
    private readonly shell: Shell,
    private readonly func: ShellFunction,
  ) {
    super();
    this.definition = { name: func.name, doc: docOfFunction(func) };
  }

  get typeName(): string {
    return 'Proc';
  }

  invoke(args: string[]): number {
    return callFunction(this.shell, this.func, args, false);
  }
}
