/** `--tool replay FILE SEPARATOR`, through which `doc check` runs the commands of a page. */

import { Source } from '../lang/text/source.ts';
import { runSource, statusAfterError } from '../runtime/compile/evaluate.ts';
import { Fcntl } from '../runtime/os/constants.ts';
import { sys } from '../runtime/os/sys.ts';
import { writeAll } from '../runtime/process/output.ts';
import type { Shell } from '../runtime/shell.ts';

/**
 * Runs NUL-separated commands, with errors on standard output and `separator` between their
 * outputs. As at a prompt, an error ends only its own command. A separator that the script printed
 * itself would disturb `$?`, traps and traces.
 */
export function replay(shell: Shell, commands: string, separator: string): never {
  sys.dup2(1, 2);
  const transcript = shell.fds.hide(sys.fcntl(1, Fcntl.DuplicateCloseOnExec, 0));
  shell.survivesErrors = true;
  commands.split('\0').forEach((command, index) => {
    if (index > 0) writeAll(shell, transcript?.fd ?? 1, separator);
    try {
      runSource(shell, new Source(shell.name, command));
    } catch (error) {
      shell.status = statusAfterError(shell, error);
    }
  });
  return shell.exit(0);
}
