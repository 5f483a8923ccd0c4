/** Calls of functions and procs under `strict_errexit`, `xtrace_rich`, or without `dynamic_scope`. */

import type { CommandSlot, Extras, Invokable } from '../../interpreter/callees.ts';
import { callFunction } from '../../interpreter/calls.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { checkCall } from '../../interpreter/strict-errexit.ts';
import type { FunctionBody, ShellFunction } from '../../state/commands.ts';
import type { Run } from '../../state/flow.ts';
import { Unit } from '../compile/unit.ts';
import { fatal } from './errors.ts';
import { Frame } from './frame.ts';
import { yshOf } from './interpreter.ts';

const isolatedBodiesOf = perShell(() => new WeakMap<FunctionBody, FunctionBody>());

/** The same function, with its variables in a frame of its own, as a proc has them. */
function isolated(shell: Shell, func: ShellFunction): ShellFunction {
  const isolatedBodies = isolatedBodiesOf(shell);
  let body = isolatedBodies.get(func.body);
  if (body === undefined) {
    const { site, module, definition } = func.body;
    const unit = Unit.at(yshOf(shell), site.source, module).nested('call');
    const run = unit.body(definition.body);
    const inFrame: Run = () =>
      unit.enter(new Frame(unit.localScope, null, null, shell.vars.depth), run);
    isolatedBodies.set(func.body, (body = { ...func.body, run: inFrame }));
  }
  return { ...func, body };
}

type Callee = Pick<CommandSlot, 'func' | 'name'>;

function call(
  shell: Shell,
  { func, name }: Callee,
  proc: Invokable | null,
  args: string[],
  extras: Extras,
): number {
  if (proc !== null) return proc.invoke(args, extras.typed);
  if (func === null || extras.typed !== null)
    throw fatal(`${name} is not a proc, so it takes no typed arguments (OILS-ERR-200)`);
  return callFunction(
    shell,
    shell.options.dynamic_scope ? func : isolated(shell, func),
    args,
    extras.last,
  );
}

export function callWatched(
  shell: Shell,
  slot: CommandSlot,
  proc: Invokable | null,
  args: string[],
  extras: Extras,
): number {
  if (shell.nesting.conditionDepth > 0 && shell.options.strict_errexit) checkCall(shell, slot.name);
  return callTraced(shell, slot, proc, args, extras);
}

export function callTraced(
  shell: Shell,
  slot: Callee,
  proc: Invokable | null,
  args: string[],
  extras: Extras,
): number {
  if (shell.observers.tracer === null) return call(shell, slot, proc, args, extras);
  return shell.observers.tracer.nested(`proc ${slot.name}`, args, () =>
    call(shell, slot, proc, args, extras),
  );
}
