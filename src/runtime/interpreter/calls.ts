/** Calls of shell functions. */

import { Hook } from '../process/traps.ts';
import { Attr } from '../state/cell.ts';
import type { FunctionBody, ShellFunction } from '../state/commands.ts';
import { ShellError } from '../value/errors.ts';
import { exitIfFatal } from './errexit.ts';
import type { Shell } from './shell.ts';

/** Gives the status of the function; `return` goes no further. */
export function callFunction(
  shell: Shell,
  func: ShellFunction,
  args: readonly string[],
  last: boolean,
): number {
  const { vars } = shell;
  const { body, name } = func;
  if (body.isGuest && shell.options.parse_proc && !shell.modes.runsGuest)
    return callGuest(shell, func, args);
  const { args: outerArgs, shifted } = shell.params;

  const { frame: caller } = shell.calls;
  const { loopDepth, ending } = shell.nesting;
  const { site } = shell.current;
  const { functionDepth, module, frame } = vars;
  shell.inPlace?.tick();
  if (shell.calls.functionDepth >= shell.calls.functionLimit) throw nestingError(shell, name);
  shell.calls.frame = { name, kind: 'function', file: body.file, site, args, caller };
  shell.params.args = args;
  shell.nesting.loopDepth = 0;
  shell.params.shifted = 0;
  shell.calls.functionDepth++;
  shell.nesting.ending = ending && last && shell.nesting.subshellDepth > 0;
  vars.openLevel();
  vars.functionDepth = vars.depth;
  vars.module = body.module;
  vars.frame = null;
  try {
    const { hooked } = shell.traps;
    const result = hooked ? runHooked(shell, func) : body.run();
    // The function may have set a RETURN trap for itself.
    if (!hooked && shell.traps.hooked) runReturnTrap(shell, body, result);
    if (result !== 0) shell.trapRunner.noteFailedCall(site);
    shell.current.site = site;
    return result < 0 ? shell.status.last : result;
  } catch (error) {
    throw exitIfFatal(shell, error);
  } finally {
    vars.closeLevel();
    vars.functionDepth = functionDepth;
    vars.module = module;
    vars.frame = frame;
    shell.calls.frame = caller;
    shell.params.args = outerArgs;
    shell.params.shifted = shifted;
    shell.nesting.loopDepth = loopDepth;
    shell.nesting.ending = ending;
    shell.calls.functionDepth--;
  }
}

function callGuest(shell: Shell, func: ShellFunction, args: readonly string[]): number {
  return shell.services.ysh.asOsh(shell, () => callFunction(shell, func, args, false));
}

export function nestingError({ calls: { functionLimit } }: Shell, name: string): ShellError {
  return new ShellError(`${name}: maximum function nesting level exceeded (${functionLimit})`);
}

function runHooked(shell: Shell, { body, flags }: ShellFunction): number {
  const { traps } = shell;
  const suspended = traps.suspendHooks((flags & Attr.Trace) !== 0);
  if (traps.hooked) shell.nesting.ending = false;
  try {
    const skipped =
      traps.debugging && runAsEntering(shell, body, Hook.Debug) !== 0 && shell.options.extdebug;
    return runReturnTrap(shell, body, skipped ? 0 : body.run());
  } finally {
    traps.resumeHooks(suspended);
  }
}

function runReturnTrap(shell: Shell, body: FunctionBody, result: number): number {
  // A function that the DEBUG trap calls does not set off RETURN.
  if (shell.traps.hooks.return === null || shell.traps.running.has(Hook.Debug)) return result;
  const { last: status } = shell.status;
  if (result >= 0) runAsEntering(shell, body, Hook.Return);
  else shell.trapRunner.runReturn();
  shell.status.last = status;
  return result;
}

/** The trap sees the line on which the function's body opens, but the command that ran last. */
function runAsEntering(shell: Shell, body: FunctionBody, hook: Hook): number {
  const { site } = shell.current;
  shell.current.site = { source: body.site.source, span: body.definition.body };
  const result = shell.trapRunner.runShowing(hook, site);
  shell.current.site = site;
  return result;
}
