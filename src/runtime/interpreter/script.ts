/** Running a whole program: a file, the text of `-c`, or standard input. */

import type { LineInput } from '../../lang/parse/context.ts';
import { encodingAdvice, isUtf16 } from '../../lang/parse/encoding.ts';
import { ParseError } from '../../lang/parse/error.ts';
import { Parser } from '../../lang/parse/parser.ts';
import { Source } from '../../lang/text/source.ts';
import { fatalStatus } from '../expand/parameters.ts';
import { Errno, Fcntl, FileType, Open } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import type { PrivateFd } from '../process/descriptors.ts';
import { readEmbedded } from '../process/files.ts';
import { statusAfterError } from '../process/reports.ts';
import { candidates, isFile } from '../process/search.ts';
import { Hook } from '../process/traps.ts';
import { Flow } from '../state/flow.ts';
import { fail, Reach, ShellError } from '../value/errors.ts';
import { runCommands, runSource } from './evaluate.ts';
import type { Shell } from './shell.ts';

export type Script =
  { kind: 'file'; path: string } | { kind: 'text'; text: string } | { kind: 'stdin' };

/** Where errors should say that the code is from, for code that was cut out of another file. */
export interface Origin {
  name: string | null;
  firstLine: number;
}

/** A larger script is read line by line: it is likely to carry an archive after its `exit`. */
const largestWhole = 1 << 24;
const scriptDescriptor = 255;
/** Two start-up files that source each other should fail at once. */
const deepestSource = 2000;

function linesFrom(shell: Shell, name: string, from: { fd: number }): LineInput {
  const readLine = (): string | null => {
    if (from.fd === 0 && !shell.input.isReady(0) && !shell.fds.isOpen(0)) return null;
    const line = shell.input.through(from.fd, '\n');
    if (shell.options.verbose) shell.printError(line);
    return line === '' ? null : withoutNuls(line);
  };
  return { name, readLine };
}

function withoutNuls(text: string): string {
  return text.includes('\0') ? text.replaceAll('\0', '') : text;
}

/** Such a file may well run: with a stray character in its words, or as one long comment. */
function warnOfEncoding(shell: Shell, source: Source): void {
  const firstLine = source.slice(source.lineSpan(0)).slice(0, 4096);
  const hasNewline = source.text.length > firstLine.length;
  const advice = encodingAdvice(hasNewline ? `${firstLine}\n` : firstLine);
  // YSH reads a byte order mark and CRLF.
  if (advice === undefined || (shell.dialect === 'ysh' && /CRLF|BOM/.test(advice))) return;
  shell.warn(advice, { source, span: { start: 0, end: firstLine.length } });
}

function cannotRun(path: string, reason: string, status: number, hint?: string): ShellError {
  return new ShellError(`${path}: ${reason}`, { status, hint, reach: Reach.Shell });
}

function openScript(shell: Shell, path: string): PrivateFd {
  const found = sys.mode(path) >= 0 ? path : (candidates(shell, path).find(isFile) ?? path);
  const fd = sys.open(found, Open.Read | Open.CloseOnExec, 0);
  if (fd < 0) throw cannotRun(path, sys.strerror(-fd), fd === -Errno.ENOENT ? 127 : 126);
  const high = sys.fcntl(fd, Fcntl.DuplicateCloseOnExec, scriptDescriptor);
  if (high >= 0) sys.close(fd);
  return shell.fds.hide(high >= 0 ? high : fd) ?? fail(`${path}: cannot keep the script open`);
}

function runScriptFile(shell: Shell, path: string, origin: Origin): void {
  shell.setup.script = path;
  shell.directory.remember(path, shell.inPlace);
  const embedded = readEmbedded(path);
  if (embedded !== null) {
    shell.directory.embedded.set((shell.setup.script = shell.params.zero), path);
    return void runCommands(shell, new Parser(new Source(shell.params.zero, embedded), shell));
  }
  const file = openScript(shell, path);
  const stat = sys.fstat(file.fd);
  const type = typeof stat === 'number' ? 0 : stat.mode & FileType.Mask;
  if (type === FileType.Directory) throw cannotRun(path, sys.strerror(Errno.EISDIR), 126);
  if (typeof stat === 'number' || type !== FileType.Regular || stat.size > largestWhole) {
    return void runCommands(shell, new Parser(linesFrom(shell, path, file), shell), { main: true });
  }
  let text = shell.input.rest(file.fd, false);
  if (isUtf16(text) || /^[^\n\0]{0,80}\0/.test(text)) {
    const hint = isUtf16(text) ? encodingAdvice(text) : undefined;
    throw cannotRun(path, 'cannot execute binary file', 126, hint);
  }
  // A script may add to itself as it runs.
  for (let line = origin.firstLine; text !== '';) {
    const source = new Source(origin.name ?? path, withoutNuls(text), line);
    if (line === origin.firstLine) warnOfEncoding(shell, source);
    runCommands(shell, new Parser(source, shell), { echoed: source, main: true });
    text = shell.input.rest(file.fd, false);
    if (text !== '') line = source.lineAt(source.text.length);
  }
}

/** Runs the main program, and ends the shell. */
export function runScript(
  shell: Shell,
  script: Script,
  origin: Origin = { name: null, firstLine: 1 },
): never {
  let status: number;
  try {
    if (script.kind === 'file') {
      runScriptFile(shell, script.path, origin);
    } else if (script.kind === 'stdin') {
      runCommands(shell, new Parser(linesFrom(shell, '(stdin)', { fd: 0 }), shell), { main: true });
    } else {
      const source = new Source(origin.name ?? '(command)', script.text, origin.firstLine);
      shell.nesting.ending = true;
      runCommands(shell, new Parser(source, shell), { last: true, echoed: source });
    }
    status = shell.status.last;
  } catch (error) {
    const { dialect, options } = shell;
    const asBash = dialect !== 'ysh' && !options.errexit && !options.noexec;
    const keepsStatus = asBash && error instanceof ParseError && error.inConditional;
    status = statusAfterError(shell, error);
    if (keepsStatus) status = shell.status.last;
    if (
      dialect === 'bash' &&
      error instanceof ParseError &&
      error.inSubstitution &&
      fatalStatus(shell) > 1
    )
      status = fatalStatus(shell);
  }
  return shell.exit(status);
}

/** Runs a file's text as `source` does; `args` replace the positional parameters meanwhile. */
export function sourceText(
  shell: Shell,
  path: string,
  text: string,
  args: readonly string[] | null,
): number {
  if (shell.observers.skipsSource?.(path) === true) return 0;
  const { traps } = shell;
  const { frame: caller } = shell.calls;
  const { site } = shell.current;
  const { ending } = shell.nesting;
  const { args: outerArgs, shifted } = shell.params;
  if (shell.nesting.traceDepth >= deepestSource) {
    throw new ShellError(`${path}: files are sourced more than ${deepestSource} deep`);
  }
  shell.calls.frame = {
    name: 'source',
    kind: 'source',
    file: path,
    site,
    args: args ?? [],
    caller,
  };
  shell.directory.remember(path, shell.inPlace);
  if (args !== null) shell.params.set(args);
  shell.nesting.ending = false;
  shell.nesting.traceDepth++;
  const debug = shell.options.functrace ? null : traps.hooks.debug;
  if (debug !== null) traps.set(Hook.Debug, null);
  let result: number;
  try {
    const source = new Source(path, withoutNuls(text));
    warnOfEncoding(shell, source);
    result = runSource(shell, source);
  } finally {
    // Outside a function, parameters that the file has `set` stay.
    const wereSet = shell.params.args !== args && shell.calls.functionDepth === 0;
    if (args !== null && !wereSet) {
      shell.params.args = outerArgs;
      shell.params.shifted = shifted;
    }
    if (debug !== null && !traps.debugging) traps.set(Hook.Debug, debug);
    shell.calls.frame = caller;
    shell.nesting.ending = ending;
    shell.nesting.traceDepth--;
  }
  shell.current.site = site;
  // The DEBUG trap does not see the file's RETURN trap either.
  const later = shell.options.functrace || traps.hooks.return === null ? null : traps.hooks.debug;
  if (later !== null) traps.set(Hook.Debug, null);
  if (result === Flow.Return) shell.trapRunner.runReturn();
  else shell.trapRunner.run(Hook.Return);
  if (later !== null && !traps.debugging) traps.set(Hook.Debug, later);
  return result === Flow.Return ? shell.status.last : result;
}
