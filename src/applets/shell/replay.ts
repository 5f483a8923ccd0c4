/** `--tool replay FILE SEPARATOR`, through which `doc check` runs the commands of a page. */

import { Source } from '../../lang/text/source.ts';
import { runSource } from '../../runtime/interpreter/evaluate.ts';
import type { Shell } from '../../runtime/interpreter/shell.ts';
import { Fcntl } from '../../runtime/os/constants.ts';
import { sys } from '../../runtime/os/sys.ts';
import { readFile } from '../../runtime/process/files.ts';
import { writeAll } from '../../runtime/process/output.ts';
import { statusAfterError } from '../../runtime/process/reports.ts';
import { fail } from '../../runtime/value/errors.ts';

/**
 * Runs NUL-separated commands, with errors on standard output and `separator` between their
 * outputs. As at a prompt, an error ends only its own command. A separator that the script printed
 * itself would disturb `$?`, traps and traces.
 */
export function replay(shell: Shell, [path = '', separator = '']: readonly string[]): never {
  const commands = readFile(path);
  if (typeof commands === 'number') return fail(`${path}: ${sys.strerror(-commands)}`);
  sys.dup2(1, 2);
  const transcript = shell.fds.hide(sys.fcntl(1, Fcntl.DuplicateCloseOnExec, 0));
  // In YSH any failure ends a shell that is not interactive.
  shell.setup.interactive = shell.dialect === 'ysh';
  commands.split('\0').forEach((command, index) => {
    if (index > 0) writeAll(shell, transcript?.fd ?? 1, separator);
    try {
      runSource(shell, new Source(shell.params.zero, command));
    } catch (error) {
      shell.status.last = statusAfterError(shell, error);
    }
  });
  return shell.exit(0);
}
