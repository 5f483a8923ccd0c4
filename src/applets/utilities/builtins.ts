/** The applets that are the shell's own builtins. */

import { commandUsage } from '../../runtime/interpreter/builtin-usage.ts';
import { noExtras } from '../../runtime/interpreter/callees.ts';
import { runBuiltin } from '../../runtime/interpreter/commands/invoke.ts';
import type { Shell } from '../../runtime/interpreter/shell.ts';
import { statusAfterError } from '../../runtime/process/reports.ts';
import { startShell } from '../../runtime/session/start.ts';
import type { Invocation } from '../invocation.ts';

export function builtinApplet(
  shell: Shell,
  { applet, argv0, args, environment, pending }: Invocation,
): number {
  // Variables such as SHELLOPTS are meant for shells, and must not change a program.
  const settings = environment.filter((entry) => /^(LC_\w+|LANG|TZ)=/.test(entry));
  const builtin = shell.commands.builtin(applet);
  if (!builtin) throw new Error(`${applet} is not a builtin`);
  try {
    startShell(shell, { dialect: 'bash', executable: argv0, environment: settings, pending });
    // To `test`, a lone argument is a string like any other.
    if (applet === 'test' || args.length !== 1 || args[0] !== '--help')
      return runBuiltin(shell, applet, builtin, [...args], noExtras);
    shell.print(`Usage: ${commandUsage(applet, builtin).join('\n')}\n`);
    return 0;
  } catch (error) {
    return statusAfterError(shell, error);
  }
}
