import type { ShellProcess } from '../process/shell-process.ts';
import { setting } from '../state/environment.ts';
import { Reach, ShellError } from '../value/errors.ts';
import defer * as users from './users.ts';

export function directoryFor(shell: ShellProcess, prefix: string): string | undefined {
  if (prefix === '') return setting(shell, 'HOME') ?? users.currentUser(shell)?.home;
  if (prefix === '+') return shell.vars.get('PWD');
  if (prefix === '-') return shell.vars.get('OLDPWD');
  if (!/^[-+]?\d+$/.test(prefix)) return users.findUser(shell, prefix)?.home;
  const { current, stack } = shell.directory;
  const index = Math.abs(Number(prefix));
  return [current, ...stack].at(prefix.startsWith('-') ? -1 - index : index);
}

/** `~prefix`, which stays as it is if it names nothing. */
export function expandTilde(shell: ShellProcess, prefix: string): string {
  const directory = directoryFor(shell, prefix);
  if (directory === undefined && shell.options.strict_tilde) {
    throw new ShellError(`~${prefix}: no such user`, { reach: Reach.Shell });
  }
  return directory ?? `~${prefix}`;
}
