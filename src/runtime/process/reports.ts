/** Writes errors and warnings to standard error. */

import { quoteJ8 } from '../../lang/data/quote.ts';
import { ParseError } from '../../lang/parse/error.ts';
import { formatDiagnostic, formatSite } from '../../lang/text/diagnostic.ts';
import { asMessage, type Message, prefixed } from '../../lang/text/message.ts';
import type { Site } from '../../lang/text/source.ts';
import { isValidUtf8 } from '../../lang/text/utf8.ts';
import { Abandon, Exit, Interrupt, Reach, ShellError } from '../value/errors.ts';
import defer * as asBash from './bash-messages.ts';
import { blame, formatCalls, runningCalls } from './call-notes.ts';
import type { ShellProcess } from './shell-process.ts';

export type Problem = Pick<ShellError, 'site' | 'message' | 'hint'> & Partial<ShellError>;

function printOneLine(shell: ShellProcess, site: Site, message: string): void {
  shell.printError(`${formatSite(site)}: error: ${message}\n`);
}

/** Scripts and test suites that were written for bash read its messages. A person gets ours. */
export function speaksAsBash({ dialect, fds }: ShellProcess): boolean {
  return dialect === 'bash' && !fds.isTerminal(2);
}

/** YSH quotes a file's name that could be misread. A name in brackets is not a file's. */
function nameFor({ dialect }: ShellProcess, site: Site | null): string | undefined {
  if (dialect !== 'ysh' || site === null) return undefined;
  const { name } = site.source;
  const isPlain = /^[[(].*[\])]$|^[!#-&(-~\x80-\xff]*$/.test(name) && isValidUtf8(name);
  return isPlain ? name : quoteJ8(name);
}

export function report(shell: ShellProcess, problem: Problem): void {
  if (problem.isReported === true) return;
  const { current } = shell;
  const { message, bashMessage = message, hint, calls } = problem;
  if (problem instanceof ShellError) shell.observers.onError?.(problem);
  const [site, callers] = blame(
    problem.site ?? current.site,
    calls ?? runningCalls(shell.calls.frame),
  );
  if (speaksAsBash(shell)) return shell.printError(asBash.messageLine(shell, site, bashMessage));
  const isRedirected = shell.fds.isRedirected(2);
  current.explained = isRedirected ? null : current.site;
  // A script that redirects a message is likely to read it, and expects bash's single line.
  if (isRedirected && site !== null && !shell.options.parse_proc) {
    return printOneLine(shell, site, message);
  }
  const notes = calls ? formatCalls(callers) : '';
  const fileName = nameFor(shell, site);
  shell.printError(formatDiagnostic({ site, message, hint: hint ?? undefined, fileName }) + notes);
}

export function complain(
  shell: ShellProcess,
  problem: string | Message,
  hint: string | null,
): void {
  const { message, bashMessage } = prefixed(`${shell.current.builtinName}: `, problem);
  const [site] = blame(shell.current.site, runningCalls(shell.calls.frame));
  if (site !== null && shell.fds.isRedirected(2) && !speaksAsBash(shell))
    printOneLine(shell, site, message);
  else report(shell, { site, message, bashMessage, hint });
}

export function warn(shell: ShellProcess, problem: string | Message, site: Site | null): void {
  const { message, bashMessage = message } = asMessage(problem);
  const [blamed] = blame(site, runningCalls(shell.calls.frame));
  if (speaksAsBash(shell))
    shell.printError(asBash.messageLine(shell, blamed, `warning: ${bashMessage}`));
  else shell.printError(formatDiagnostic({ site: blamed, message, severity: 'warning' }));
}

/** The engine's own limits, as the script's author would put them. */
export function asShellError(error: unknown): ShellError | null {
  if (error instanceof ShellError) return error;
  if (error instanceof ParseError) {
    return new ShellError(error, { site: error.site, hint: error.hint, status: 2 });
  }
  if (!(error instanceof RangeError)) return null;
  const isStack = error.message.includes('call stack');
  return new ShellError(isStack ? 'recursion is too deep' : 'a value is too large', {
    reach: Reach.Shell,
  });
}

/** Reports whatever ended a shell or subshell, and gives its status. */
export function statusAfterError(shell: ShellProcess, error: unknown): number {
  if (error instanceof Exit) return error.status;
  if (error instanceof Abandon) return 0;
  if (error instanceof Interrupt) return 130;
  const known = asShellError(error);
  if (known === null) return reportBug(shell, error);
  shell.report(known);
  // A process passes on only eight bits, which must not turn `error (code=256)` into success.
  return known.status !== 0 && known.status % 256 === 0 ? 1 : known.status;
}

/** An error from the engine itself is the shell's fault. It has a stack under OILS_DEBUG=1. */
function reportBug(shell: ShellProcess, error: unknown): number {
  if (!(error instanceof Error) || (error.name === 'Error' && error.message === '')) throw error;
  const place = shell.current.site === null ? '' : ` at ${formatSite(shell.current.site)}`;
  const advice = 'this is a bug; please report it with the script and `oils-for-unix --version`';
  shell.printError(
    `oils-for-unix: internal error${place}: ${error.stack ?? String(error)}; ${advice}\n`,
  );
  return 2;
}

/** An error that leaves a command is reported to where that command had sent its messages. */
export function reportBeforeRestoring(shell: ShellProcess, error: unknown, mark: number): unknown {
  const known = shell.nesting.tryDepth === 0 ? asShellError(error) : null;
  if (known === null || !shell.fds.isRedirected(2, mark)) return error;
  report(shell, known);
  known.isReported = true;
  return known;
}
