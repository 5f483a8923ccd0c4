import type { FunctionDef } from '../../../lang/syntax/commands.ts';
import { notAnIdentifier, quoting } from '../../../lang/text/message.ts';
import { Attr, isName } from '../../state/cell.ts';
import type { FunctionBody, ShellFunction } from '../../state/commands.ts';
import type { Run } from '../../state/flow.ts';
import { fail, Reach, ShellError } from '../../value/errors.ts';
import type { Compiler } from '../compiler.ts';
import { statusOfFailure } from '../evaluate.ts';
import type { Shell } from '../shell.ts';
import { tiered } from '../tiers.ts';
import { plainText } from '../words/words.ts';

function checkName(shell: Shell, name: string | null, spelling: string): string {
  if (name === null || (shell.options.posix && !isName(name))) {
    const reach = shell.options.posix ? Reach.Shell : Reach.Command;
    throw new ShellError(notAnIdentifier(spelling), {
      reach,
      status: shell.options.posix ? 2 : 1,
    });
  }
  if (shell.options.posix && shell.commands.builtin(name)?.special === true) {
    throw new ShellError(quoting`'${name}': is a special builtin`, {
      reach: Reach.Shell,
      status: 2,
    });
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
  shell.inPlace?.onLeaving(() => {
    slot.func = old;
  });
  if (old === null) shell.commandChanged(slot);
  slot.func = { name, body, flags };
  return slot.func;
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
    definition: node,
    site: c.commandSite(node, node.name),
    file: fileOfSource.get(c.source.name) ?? c.source.name,
    module,
    isGuest: c.shell.modes.runsGuest,
    run: () => {
      const inner = c.shell.compilerFor(c.source, module);
      return tiered(inner, node.body, inner.command(node.body, true), true, body).run();
    },
  };
  return body;
}

export function compileFunctionDef(c: Compiler, node: FunctionDef): Run {
  const { shell } = c;
  const body = compileFunctionBody(c, node);
  const define = (): void => {
    shell.current.site = body.site;
    defineFunction(shell, checkName(shell, plainText(node.name), c.source.slice(node.name)), body);
  };
  return () => statusOfFailure(shell, define);
}
