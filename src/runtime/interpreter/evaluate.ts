/** The loop that parses and runs one command at a time, and what each kind of error ends. */

import { staticContext, type ParseContext } from '../../lang/parse/context.ts';
import { ParseError } from '../../lang/parse/error.ts';
import { Parser } from '../../lang/parse/parser.ts';
import { formatSite } from '../../lang/text/diagnostic.ts';
import { Source } from '../../lang/text/source.ts';
import { Abandon, ArithmeticError, Exit, Interrupt, Reach, ShellError } from '../value/errors.ts';
import defer * as interactive from '../interactive/index.ts';
import { sys } from '../os/sys.ts';
import type { Shell } from './shell.ts';
import { Compiler } from './compiler.ts';
import type { Run } from '../state/flow.ts';
import { fatalStatus } from './words/param-values.ts';
import { ScopedCache } from '../value/text-cache.ts';

/** The engine's own limits, as the script's author would put them. */
export function asShellError(error: unknown): ShellError | null {
  if (error instanceof ShellError) return error;
  if (error instanceof ParseError) {
    return new ShellError(error.message, { site: error.site, hint: error.hint, status: 2 });
  }
  if (!(error instanceof RangeError)) return null;
  const isStack = error.message.includes('call stack');
  return new ShellError(isStack ? 'recursion is too deep' : 'a value is too large', {
    reach: Reach.Shell,
  });
}

/** Reports whatever ended a shell or subshell, and gives its status. */
export function statusAfterError(shell: Shell, error: unknown): number {
  if (error instanceof Exit) return error.status;
  if (error instanceof Abandon) return 0;
  if (error instanceof Interrupt) return 130;
  const known = asShellError(error);
  if (known === null) return reportBug(shell, error);
  shell.report(known);
  return known.status;
}

/** An error from the engine itself is the shell's fault. It has a stack under OILS_DEBUG=1. */
function reportBug(shell: Shell, error: unknown): number {
  if (!(error instanceof Error) || (error.name === 'Error' && error.message === '')) throw error;
  const place = shell.site === null ? '' : ` at ${formatSite(shell.site)}`;
  const advice = 'this is a bug; please report it with the script and `oils-for-unix --version`';
  shell.printError(
    `oils-for-unix: internal error${place}: ${error.stack ?? String(error)}; ${advice}\n`,
  );
  return 2;
}

/** Runs a step that is a command of its own, with status 0 unless it fails. */
export function statusOfFailure(shell: Shell, step: () => void): number {
  const { loopDepth } = shell;
  try {
    step();
    return (shell.status = 0);
  } catch (error) {
    if (!(error instanceof ShellError) || error.reach !== Reach.Command) throw error;
    shell.loopDepth = loopDepth;
    shell.report(error);
    return shell.finish(error.status);
  }
}

/** Runs one top-level command. An error that drops the line stops here, except in a subshell. */
export function runLine(shell: Shell, run: Run): number {
  const { conditionDepth, loopDepth, options } = shell;
  const { mark } = shell.fds;
  try {
    return run();
  } catch (error) {
    shell.conditionDepth = conditionDepth;
    shell.loopDepth = loopDepth;
    if (error instanceof Abandon) return 0;
    if (!(error instanceof ShellError)) throw error;
    const dropsAll = error.reach === Reach.Line && (shell.subshellDepth > 0 || options.posix);
    const isFatal = (dropsAll || error.reach === Reach.Shell) && !shell.interactive;
    if (isFatal && dropsAll && error.status === 1) error.status = fatalStatus(shell);
    if (isFatal || shell.tryDepth > 0) throw error;
    shell.report(error);
    shell.status = shell.stages = error.status;
    const isSpared =
      shell.interactive || (error instanceof ArithmeticError && !options.verbose_errexit);
    return options.errexit && !isSpared ? shell.exit(error.status) : error.status;
  } finally {
    shell.fds.restore(mark);
  }
}

export interface Reading {
  /** The final command may replace the shell. Only for a parser of a whole Source. */
  readonly last?: boolean;
  /** The Source to echo under `set -v`. */
  readonly echoed?: Source;
  /** The commands are the main program's, so they are counted and may enter history. */
  readonly main?: boolean;
  /** Sees each command before it runs. */
  readonly onCompiled?: (run: Run) => void;
}

/** Gives the last status, or a Flow. A syntax error is thrown, after the commands before it ran. */
export function runCommands(shell: Shell, parser: Parser, reading: Reading = {}): number {
  const { options } = shell;
  parser.onWarning = (site, message) => shell.warn(message, site);
  let status = 0;
  for (let offset = 0; status >= 0; offset = parser.offset) {
    const parsed = parser.next();
    if (options.verbose && reading.echoed !== undefined) {
      const text = reading.echoed.text.slice(offset, parsed === null ? undefined : parser.offset);
      if (text !== '') shell.printError(text.endsWith('\n') ? text : `${text}\n`);
    }
    if (parsed === null) break;
    if (parsed.command.commands.length === 0 || (options.noexec && !shell.interactive)) continue;
    if (reading.main === true) shell.commandNumber++;
    if (reading.main === true && options.history) {
      interactive.scriptHistory.record(shell, parsed.source.slice(parsed.command));
    }
    const compiler = new Compiler(shell, parsed.source, shell.vars.scope);
    const run = compiler.later(parsed.command, reading.last === true && parser.atEnd);
    reading.onCompiled?.(run);
    status = runLine(shell, run);
    if (options.onecmd && shell.frame === null) shell.exit(shell.status);
  }
  return status;
}

/** A file of the embedded library is in one language, whatever the options of its user. */
export function contextFor(shell: Shell, { name, text }: Source): ParseContext {
  if (!name.startsWith('///') || text !== sys.embedded(`stdlib/${name.slice(3)}`)) return shell;
  return staticContext(name.endsWith('.ysh') ? 'ysh' : 'osh');
}

/** As for `eval` and `source`, a syntax error only fails the command that read the text. */
export function runSource(shell: Shell, source: Source, reading: Reading = {}): number {
  try {
    return runCommands(shell, new Parser(source, contextFor(shell, source)), {
      echoed: source,
      ...reading,
    });
  } catch (error) {
    const known = error instanceof ParseError ? asShellError(error) : null;
    if (known === null) throw error;
    if (shell.options.posix && !shell.interactive) throw known;
    shell.report(known);
    return (shell.status = known.status);
  }
}

interface Evaluated {
  readonly run: Run;
  readonly syntaxVersion: number;
}

/** By text and then by line, since a DEBUG trap runs the same text at every line. */
const evaluated = new ScopedCache<Map<number, Evaluated>>();

/** Runs a string, as `eval` and traps do. A single command is compiled once. */
export function runText(shell: Shell, text: string, line: number, last: boolean = false): number {
  const { options, syntaxVersion, ending } = shell;
  const isReusable = !options.verbose && (shell.aliases.size === 0 || !options.expand_aliases);
  const cache = evaluated.in(shell.vars.scope);
  const variants = isReusable ? cache.get(text) : undefined;
  const known = variants?.get(line);
  shell.ending = ending && last && shell.subshellDepth > 0;
  shell.traceDepth++;
  try {
    if (known?.syntaxVersion === syntaxVersion) return runLine(shell, known.run);
    const onCompiled = (run: Run): void => {
      if (isReusable && !text.includes('\n'))
        (variants ?? cache.keep(text, new Map())).set(line, { run, syntaxVersion });
    };
    const source = new Source(shell.site?.source.name ?? shell.name, text, line);
    return runSource(shell, source, { last: true, onCompiled });
  } finally {
    shell.ending = ending;
    shell.traceDepth--;
  }
}
