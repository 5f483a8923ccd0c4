/** The loop that parses and runs one command at a time, and what each kind of error ends. */

import { type ParseContext, staticContext } from '../../lang/parse/context.ts';
import { ParseError } from '../../lang/parse/error.ts';
import { Parser, type Parsed } from '../../lang/parse/parser.ts';
import { Source } from '../../lang/text/source.ts';
import { fatalStatus } from '../expand/parameters.ts';
import { sys } from '../os/sys.ts';
import { asShellError } from '../process/reports.ts';
import { Flow, type Run } from '../state/flow.ts';
import { type Scope, passingScope } from '../state/scope.ts';
import { Abandon, ArithmeticError, Reach, ShellError, widen } from '../value/errors.ts';
import { exitIfFatal } from './errexit.ts';
import type { Shell } from './shell.ts';

/** Runs a step that is a command of its own, with status 0 unless it fails. */
export function statusOfFailure(shell: Shell, step: () => void): number {
  const { loopDepth } = shell.nesting;
  try {
    step();
    shell.status.last = 0;
    return 0;
  } catch (error) {
    if (!(error instanceof ShellError) || error.reach !== Reach.Command) throw error;
    shell.nesting.loopDepth = loopDepth;
    shell.report(error);
    return shell.finish(error.status);
  }
}

/** Runs one top-level command. An error that drops the line stops here, except in a subshell. */
export function runLine(shell: Shell, run: Run): number {
  const { options } = shell;
  shell.inPlace?.tick();
  const { conditionDepth, loopDepth } = shell.nesting;
  const { mark } = shell.fds;
  try {
    return run();
  } catch (error) {
    shell.nesting.conditionDepth = conditionDepth;
    shell.nesting.loopDepth = loopDepth;
    if (error instanceof Abandon) return 0;
    if (!(error instanceof ShellError)) throw error;
    const { subshellDepth, traceDepth } = shell.nesting;
    if (error.reach === Reach.ScriptLine && (traceDepth > 0 || shell.setup.inputFlags === 'c'))
      throw error;
    const dropsAll =
      (subshellDepth > 0 && error.reach !== Reach.Command && error.reach !== Reach.Shell) ||
      (options.posix && error.reach === Reach.LineOrPosixShell);
    const isFatal = (dropsAll || error.reach === Reach.Shell) && !shell.setup.interactive;
    if (isFatal && dropsAll && error.status === 1) error.status = fatalStatus(shell);
    if (isFatal || shell.nesting.tryDepth > 0) throw exitIfFatal(shell, error);
    shell.report(error);
    shell.status.stages = error.status;
    shell.status.last = error.status;
    const isSpared =
      shell.setup.interactive || (error instanceof ArithmeticError && !options.verbose_errexit);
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
  /** The scope to compile in, if not the running one. */
  readonly scope?: Scope;
  /** Sees each command before it runs. */
  readonly onCompiled?: (run: Run) => void;
}

/** Under `set -o history`, the lines of a script are expanded and recorded as if they were typed. */
function recordLines(shell: Shell, parser: Parser): void {
  parser.lineFilter = shell.options.history
    ? shell.services.interactive.scriptHistory.filter(shell)
    : null;
}

function nextCommand(shell: Shell, parser: Parser): Parsed | null {
  for (;;) {
    try {
      return parser.next();
    } catch (error) {
      const { posix, noexec, errexit, parse_proc: isYsh } = shell.options;
      if (
        !(error instanceof ParseError) ||
        !error.dropsOnlyLine ||
        posix ||
        noexec ||
        errexit ||
        isYsh
      )
        throw error;
      shell.report({
        site: error.site,
        message: error.message,
        bashMessage: error.bashMessage,
        hint: null,
      });
      shell.status.set(1);
    } finally {
      parser.lineFilter?.finish();
    }
  }
}

/** Gives the last status, or a Flow. A syntax error is thrown, after the commands before it ran. */
export function runCommands(shell: Shell, parser: Parser, reading: Reading = {}): number {
  const { options } = shell;
  // V8 puts a function that is written straight into a property in the old space.
  const onWarning: Parser['onWarning'] = (site, message) => shell.warn(message, site);
  parser.onWarning = onWarning;
  let status = 0;
  for (let offset = 0; status >= 0; offset = parser.offset) {
    if (reading.main === true) recordLines(shell, parser);
    parser.onlyChecks = options.noexec && !options.verbose && !shell.setup.interactive;
    const parsed = nextCommand(shell, parser);
    if (options.verbose && reading.echoed !== undefined) {
      const text = reading.echoed.text.slice(offset, parsed === null ? undefined : parser.offset);
      if (text !== '') shell.printError(text.endsWith('\n') ? text : `${text}\n`);
    }
    if (parsed === null) break;
    if (parsed.command.commands.length === 0 || (options.noexec && !shell.setup.interactive))
      continue;
    if (reading.main === true) {
      shell.current.commandNumber++;
      shell.nesting.hasFedCompound = false;
    }

    const compiler = shell.compilerFor(parsed.source, reading.scope);
    const run = compiler.later(parsed.command, reading.last === true && parser.atEnd);
    reading.onCompiled?.(run);
    status = runLine(shell, run);
    if (status === Flow.ReturnValue && shell.calls.frame === null) {
      const message = 'a block has returned a value, but no func is running';
      throw new ShellError(message, { site: shell.current.site, reach: Reach.Shell });
    }
    if (options.onecmd && shell.calls.frame === null) shell.exit(shell.status.last);
  }
  return status;
}

/** A file of the embedded library is in one language, whatever the options of its user. */
export function contextFor(shell: Shell, { name, text }: Source): ParseContext {
  if (!name.startsWith('///') || text !== sys.embedded(`stdlib/${name.slice(3)}`)) return shell;
  return { ...staticContext(name.endsWith('.ysh') ? 'ysh' : 'osh'), isTidy: true };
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
    const isFatal = shell.options.posix && !shell.setup.interactive && !shell.trapRunner.isRunning;
    if (isFatal) throw widen(known, Reach.LineOrPosixShell);
    shell.report(known);
    shell.status.last = known.status;
    return known.status;
  }
}

/** A loop, and YSH's declarations, need cells that stay put. */
const keepsCells = /\b(?:do|var|const|func|proc)\b/;

/** A script that makes endless names with `eval` must not keep a cell for each of them. */
function scopeForOneRun({ vars: { module, frame } }: Shell, text: string): Scope | undefined {
  return module.hasManyNames && frame === null && !keepsCells.test(text)
    ? passingScope(module)
    : undefined;
}

/** Unwinding from the engine's own limit would take seconds. */
const deepestEval = 2000;

/** Runs a string, as `eval` and traps do. A single command is compiled once. */
export function runText(shell: Shell, text: string, line: number, last: boolean = false): number {
  const { options } = shell;
  const { syntaxVersion } = shell.modes;
  const { ending } = shell.nesting;
  const isReusable = !options.verbose && (shell.aliases.size === 0 || !options.expand_aliases);
  const cache = shell.caches.commands.in(shell.vars.scope);
  const variants = isReusable ? cache.get(text) : undefined;
  const known = variants?.get(line);
  // Recursion through functions has a limit of its own.
  if (shell.nesting.traceDepth - 2 * shell.calls.functionDepth >= deepestEval)
    throw new ShellError(`eval is nested too deeply (${deepestEval} levels)`, {
      reach: Reach.Shell,
    });
  shell.nesting.ending = ending && last && shell.nesting.subshellDepth > 0;
  shell.nesting.traceDepth++;
  try {
    if (known?.syntaxVersion === syntaxVersion) return runLine(shell, known.run);
    // Most text is evaluated only once, so its code is kept from the second time on.
    const isOneLine = !text.includes('\n');
    const isKept =
      isReusable && isOneLine && (variants !== undefined || shell.caches.evaluated.note(text));
    const onCompiled = (run: Run): void => {
      if (isKept) (variants ?? cache.keep(text, new Map())).set(line, { run, syntaxVersion });
    };
    const scope = isKept || !isOneLine ? undefined : scopeForOneRun(shell, text);
    const source = new Source(shell.current.site?.source.name ?? shell.params.zero, text, line);
    return runSource(shell, source, { last: true, onCompiled, scope });
  } finally {
    shell.nesting.ending = ending;
    shell.nesting.traceDepth--;
  }
}
