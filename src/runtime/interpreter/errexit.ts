/** What follows a command that fails where no condition tests it. */

import { blame, formatCalls, runningCalls } from '../process/call-notes.ts';
import { Hook } from '../process/traps.ts';
import type { CommandSite } from '../state/current-command.ts';
import { ErrExit, Reach, ShellError } from '../value/errors.ts';
import type { Shell } from './shell.ts';

/** Says which command ends the shell, for `verbose_errexit`. */
function explain(shell: Shell, status: number): void {
  const { current, calls: stack } = shell;
  const isClosedPipe =
    status === 141 && shell.options.sigpipe_status_ok && shell.nesting.subshellDepth > 0;
  const isAtPrompt = shell.setup.interactive && stack.frame === null;
  if (isClosedPipe || isAtPrompt) return;
  const calls = runningCalls(stack.frame);
  if (current.site !== null && current.site === current.explained) {
    shell.printError(formatCalls(blame(current.site, calls)[1]));
  } else {
    const message = `command failed with status ${status}`;
    const isPipe = (current.site as CommandSite | null)?.node?.kind === 'pipeline';
    const hint = isPipe ? `the stages gave ${shell.status.lastPipeline.join(', ')}` : null;
    shell.report({ site: null, message, hint, calls });
  }
}

/** Runs the ERR trap and applies errexit. Gives the status, or the Flow of the trap. */
export function reactToFailure(shell: Shell, status: number): number {
  const { options, nesting } = shell;
  const flow = shell.trapRunner.runErr();
  if (flow < 0) return flow;
  if (!options.errexit) return status;
  if (nesting.tryDepth > 0) throw new ErrExit(status, shell.current.site);
  shell.observers.onError?.(new ShellError(`command failed with status ${status}`));
  if (options.verbose_errexit) explain(shell, status);
  if (shell.setup.interactive && shell.dialect === 'ysh') {
    throw new ErrExit(status, shell.current.site);
  }
  // Unlike `exit`, errexit leaves every function and redirect before the EXIT trap runs.
  if (shell.inPlace === null) shell.fds.restore(0);
  if (nesting.subshellDepth === 0 && !options.parse_proc) shell.vars.hideLocals();
  return shell.exit(status);
}

/**
 * Under errexit, a fatal expansion ends the shell on the spot, so the EXIT trap sees the function or
 * file that it was in. This gives back any other error.
 */
export function exitIfFatal(shell: Shell, error: unknown): unknown {
  const { options, nesting, setup } = shell;
  if (!(error instanceof ShellError) || error.reach !== Reach.Shell || error.calls !== null)
    return error;
  const endsHere =
    options.errexit && !options.parse_proc && !setup.interactive && nesting.tryDepth === 0;
  if (!endsHere || shell.inPlace !== null || !shell.traps.actions.has(Hook.Exit)) return error;
  shell.report(error);
  return shell.exit(error.status);
}
