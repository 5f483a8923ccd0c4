import type { CommandSlot } from '../../interpreter/callees.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { isExecutable, searchPath } from '../../process/search.ts';
import { isDirectory } from '../../state/directory.ts';
import { fail } from '../../value/errors.ts';
import { inHashOrder } from '../../value/hash-order.ts';
import { builtin, eachOperand, flag, option } from '../builtin.ts';

function asCommand({ name, path }: CommandSlot): string {
  return `builtin hash -p ${path} ${name}\n`;
}

function listAll(shell: Shell, asCommands: boolean): void {
  const names = shell.commands.remembered().map((slot) => slot.name);
  const slots = inHashOrder(names, 256).map((name) => shell.commands.slot(name));
  if (asCommands) return shell.print(slots.map(asCommand).join(''));
  const rows = slots.map(({ hits, path }) => `${`${hits}`.padStart(4)}\t${path}\n`);
  if (rows.length > 0) shell.print(`hits\tcommand\n${rows.join('')}`);
  else if (!shell.options.posix) shell.print('hash: hash table empty\n');
}

/** A restricted shell may only name a program that is on its PATH. */
function allowedPath(shell: Shell, path: string): string {
  if (!shell.setup.restricted) return path;
  if (path.includes('/')) fail(`${path}: restricted`);
  return searchPath(shell, path) ?? fail(`${path}: not found`);
}

export const hash = builtin({
  flags: {
    forgetAll: flag('-r', 'forget every command'),
    forget: flag('-d', 'forget each NAME'),
    print: flag('-t', 'print where each NAME is'),
    asCommands: flag('-l', 'print as commands'),
    path: option('-p', 'PATH', 'remember PATH for each NAME'),
  },
  operands: '[NAME...]',
  run({ shell, flags, operands }) {
    const { commands } = shell;
    if (!shell.options.hashall) fail('hashing disabled');
    if (operands.length === 0 && (flags.print || flags.forget)) fail('a name is needed');
    if (flags.forgetAll) commands.forgetPaths();
    else if (operands.length === 0) listAll(shell, flags.asCommands);
    const given = flags.path === null ? null : allowedPath(shell, flags.path);
    return eachOperand(shell, operands, (name) => {
      const slot = commands.slot(name);
      if (flags.print || flags.forget) {
        if (slot.path === null) fail(`${name}: not found`);
        if (!flags.print) slot.path = null;
        else if (flags.asCommands) shell.print(asCommand(slot));
        else shell.print(`${operands.length > 1 ? `${name}\t` : ''}${slot.path}\n`);
        slot.hits++;
      } else if (given !== null) {
        commands.remember(slot, isDirectory(given) ? fail(`${given}: Is a directory`) : given);
      } else if (!name.includes('/') && slot.func === null && slot.builtin === null) {
        const path = searchPath(shell, name);
        slot.path = null;
        commands.remember(
          slot,
          path !== null && isExecutable(path) ? path : fail(`${name}: not found`),
        );
      }
    });
  },
});
