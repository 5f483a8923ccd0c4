import defer * as failures from '../../process/exec-failure.ts';
import { canReplaceShell, inChild, programAt, runProgram } from '../../process/external.ts';
import { findProgram } from '../../process/search.ts';
import { isDirectory } from '../../state/directory.ts';
import { setting } from '../../state/environment.ts';
import { type CommandSlot, noExtras } from '../callees.ts';
import { callFunction } from '../calls.ts';
import type { Shell } from '../shell.ts';
import { invoke } from './invoke.ts';
import { standIn } from './stand-in.ts';

/** Runs a command that is neither a function nor a builtin. */
export function runExternal(
  shell: Shell,
  slot: CommandSlot,
  args: string[],
  last: boolean,
): number {
  const argv = [slot.name, ...args];
  if (shell.setup.restricted && slot.name.includes('/')) return failures.refuse(shell, slot.name);
  if (slot.name.startsWith('%') && (shell.setup.interactive || shell.jobs.control !== null)) {
    return invoke(shell, shell.commands.slot('fg'), argv, noExtras);
  }
  const path = slot.name === '' ? null : findProgram(shell, slot);
  if (shell.setup.interactive && shell.options.autocd && isDirectory(path ?? slot.name)) {
    shell.printError(`cd -- ${argv.join(' ')}\n`);
    return invoke(shell, shell.commands.slot('cd'), ['--', ...argv], noExtras);
  }
  if (path !== null) {
    const replace = canReplaceShell(shell, last);
    return (
      standIn(shell, slot, path, args, replace) ??
      runProgram(shell, programAt(shell, path, argv), replace)
    );
  }
  // Without a PATH there is no search to fail, so the name is taken for a file's.
  if (!shell.options.env_obj && !setting(shell, 'PATH'))
    return runProgram(shell, programAt(shell, slot.name, argv), false);
  const handler = shell.commands.func('command_not_found_handle');
  if (handler !== null) return inChild(shell, () => callFunction(shell, handler, argv, false));
  const guess = shell.setup.hasUser
    ? shell.services.interactive.guessCommand(shell, slot.name)
    : null;
  return failures.notFound(shell, slot.name, guess);
}
