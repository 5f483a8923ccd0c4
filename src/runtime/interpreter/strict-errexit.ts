/** `strict_errexit` and `process_sub_fail`: no failure may go unseen. */

import type { Command } from '../../lang/syntax/commands.ts';
import type { Site, Span } from '../../lang/text/source.ts';
import type { Job } from '../process/jobs.ts';
import type { Run } from '../state/flow.ts';
import { Reach, ShellError } from '../value/errors.ts';
import { pipelineStatus } from './commands/pipelines.ts';
import type { Compiler } from './compiler.ts';
import type { Shell } from './shell.ts';
import { plainText } from './words/words.ts';

const tryHint = 'run it in try { ... }, and then test with: if failed';

function refuse(code: number, what: string, site: Site | null, hint: string): never {
  const message = `strict_errexit: a failure within ${what} would go unseen here (OILS-ERR-${code})`;
  throw new ShellError(message, { site, hint, reach: Reach.Shell });
}

export function hasOneStatus(node: Command): boolean {
  switch (node.kind) {
    case 'simple':
    case 'cond-command':
    case 'arith-command':
    case 'expr-condition':
    case 'expr-command':
    case 'mutation':
      return true;
    case 'redirected':
      return hasOneStatus(node.command);
    case 'list':
      return node.commands.length === 1 && hasOneStatus(node.commands[0]);
    case 'pipeline':
      return node.stages.length === 1 && hasOneStatus(node.stages[0]);
    case 'and-or':
      return node.commands.every(hasOneStatus);
    default:
      return false;
  }
}

export function checkTested(c: Compiler, node: Command, run: Run): Run {
  if (hasOneStatus(node)) return run;
  const { options } = c.shell;
  return () =>
    options.strict_errexit && options.errexit
      ? refuse(300, 'this command', c.siteOf(node), tryHint)
      : run();
}

/** A trap runs wherever it happens to, so it is not to blame for being inside a condition. */
function isTested({ trapRunner, nesting }: Shell): boolean {
  return nesting.conditionDepth > nesting.shieldDepth && !trapRunner.isRunning;
}

export function checkCall(shell: Shell, name: string): void {
  if (isTested(shell)) refuse(301, name, shell.current.site, tryHint);
}

/** `local x=$(false)` has the status of `local`. */
export function checkSubstitution(c: Compiler, node: Span, isDeclared: boolean): void {
  if (isTested(c.shell) || (isDeclared && !c.shell.options.command_sub_errexit)) {
    refuse(
      301,
      'this substitution',
      c.siteOf(node),
      'assign it to a variable first, in a command of its own',
    );
  }
}

/** Gives the status of a command that had process substitutions, once they have ended. */
export function awaitProcessSubs(shell: Shell, node: Command, jobs: Job[], status: number): number {
  // `exec > >(tee log)` is meant to outlast its command.
  if (node.kind === 'simple' && node.words.length > 0 && plainText(node.words[0]) === 'exec')
    return status;
  for (const job of jobs) shell.jobs.waitFor(job);
  shell.jobs.processSubs = jobs;
  const failure = jobs
    .map((job) => pipelineStatus(shell, job.statuses()))
    .findLast((code) => code !== 0);
  return status !== 0 || failure === undefined ? status : shell.finish(failure);
}
