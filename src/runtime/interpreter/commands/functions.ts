import type { FunctionDef } from '../../../lang/syntax/commands.ts';
import { fail, Reach, ShellError } from '../../value/errors.ts';
import { Hook } from '../../process/traps.ts';
import type { Shell } from '../shell.ts';
import { Attr, isName } from '../../state/cell.ts';
import type { FunctionBody, ShellFunction } from '../../state/commands.ts';
import { Compiler } from '../compiler.ts';
import { statusOfFailure } from '../evaluate.ts';
import type { Run } from '../../state/flow.ts';
import { tiered } from '../tiers.ts';
import { plainText } from '../words/words.ts';

/** Gives the status of the function; `return` goes no further. */
export function callFunction(
  shell: Shell,
  func: ShellFunction,
  args: readonly string[],
  last: boolean,
): number {
  const { vars } = shell;
  const { body, name } = func;
  const { args: outerArgs, shifted, frame: caller, loopDepth, site, ending } = shell;
  const { functionDepth, module, frame } = vars;
  if (shell.functionDepth >= shell.functionLimit) throw nestingError(shell, name);
  shell.frame = { name, kind: 'function', file: body.file, site, args, caller };
  shell.args = args;
  shell.shifted = shell.loopDepth = 0;
  shell.functionDepth++;
  shell.ending = ending && last && shell.subshellDepth > 0;
  vars.openLevel();
  vars.functionDepth = vars.depth;
  vars.module = body.module;
  vars.frame = null;
  try {
    const { hooked } = shell.traps;
    const result = hooked ? runHooked(shell, func) : body.run();
    // The function may have set a RETURN trap for itself.
    if (!hooked && shell.traps.hooked) runReturnTrap(shell, body, result);
    if (result !== 0) shell.traps.noteFailedCall(site);
    shell.site = site;
    return result < 0 ? shell.status : result;
  } finally {
    vars.closeLevel();
    vars.functionDepth = functionDepth;
    vars.module = module;
    vars.frame = frame;
    shell.frame = caller;
    shell.args = outerArgs;
    shell.shifted = shifted;
    shell.loopDepth = loopDepth;
    shell.ending = ending;
    shell.functionDepth--;
  }
}

export function nestingError({ functionLimit }: Shell, name: string): ShellError {
  return new ShellError(`${name}: maximum function nesting level exceeded (${functionLimit})`);
}

function runHooked(shell: Shell, { body, flags }: ShellFunction): number {
  const { traps } = shell;
  const resume = traps.suspendHooks((flags & Attr.Trace) !== 0);
  shell.ending = false;
  try {
    const skipped = runAsEntering(shell, body, Hook.Debug) !== 0 && shell.options.extdebug;
    return runReturnTrap(shell, body, skipped ? 0 : body.run());
  } finally {
    resume();
  }
}

function runReturnTrap(shell: Shell, body: FunctionBody, result: number): number {
  const { status } = shell;
  if (result >= 0) runAsEntering(shell, body, Hook.Return);
  else shell.traps.runReturn();
  shell.status = status;
  return result;
}

/** The trap sees the line of the function's head, but the command that ran last. */
function runAsEntering(shell: Shell, body: FunctionBody, hook: Hook): number {
  const { site } = shell;
  shell.site = body.site;
  const result = shell.traps.runShowing(hook, site);
  shell.site = site;
  return result;
}

function checkName(shell: Shell, name: string | null, spelling: string): string {
  if (name === null || (shell.options.posix && !isName(name))) {
    const reach = shell.options.posix ? Reach.Shell : Reach.Command;
    throw new ShellError(`'${spelling}': not a valid identifier`, {
      reach,
      status: shell.options.posix ? 2 : 1,
    });
  }
  if (shell.options.posix && shell.commands.builtin(name)?.special === true) {
    throw new ShellError(`'${name}': is a special builtin`, { reach: Reach.Shell, status: 2 });
  }
  return name;
}

export function defineFunction(shell: Shell, name: string, body: FunctionBody): ShellFunction {
  const slot = shell.commands.slot(name);
  const old = slot.func;
  const flags = (old?.flags ?? 0) | (shell.options.allexport ? Attr.Export : 0);
  if ((flags & Attr.ReadOnly) !== 0) fail(`${name}: readonly function`);
  if ((flags & Attr.Export) !== 0) {
    shell.separate();
    shell.vars.environment = null;
  }
  shell.inPlace?.onLeaving(() => (slot.func = old));
  shell.commandChanged(slot);
  return (slot.func = { name, body, flags });
}

/** What BASH_SOURCE calls code that is in no file. */
const fileOfSource = new Map([
  ['(command)', 'environment'],
  ['(stdin)', 'main'],
  ['(interactive)', 'main'],
]);

export function compileFunctionBody(c: Compiler, node: FunctionDef): FunctionBody {
  const { module } = c.shell.vars;
  const body: FunctionBody = {
    node: node.body,
    site: c.commandSite(node, node.name),
    file: fileOfSource.get(c.source.name) ?? c.source.name,
    module,
    run: () => {
      const inner = new Compiler(c.shell, c.source, module);
      return tiered(inner, node.body, inner.command(node.body, true), true, body).run();
    },
  };
  return body;
}

export function compileFunctionDef(c: Compiler, node: FunctionDef): Run {
  const { shell } = c;
  const body = compileFunctionBody(c, node);
  const define = (): void => {
    shell.site = body.site;
    defineFunction(shell, checkName(shell, plainText(node.name), c.source.slice(node.name)), body);
  };
  return () => statusOfFailure(shell, define);
}
