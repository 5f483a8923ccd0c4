// Finds, reads and writes the scripts that a tool works on. Their text is bytes, as in the shell.
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { staticContext } from '../../../lang/parse/context.ts';
import { encodingAdvice, isUtf16 } from '../../../lang/parse/encoding.ts';
import { parseScript, type Script } from '../../../lang/parse/script.ts';
import { formatDiagnostic } from '../../../lang/text/diagnostic.ts';
import { Source } from '../../../lang/text/source.ts';
import { toBytes } from '../../../lang/text/utf8.ts';
import { type Language, languageOf } from '../../../lang/tools/analysis/dialect.ts';
import { type Loader, Program } from '../../../lang/tools/analysis/program.ts';
import { splitOffData } from '../../../lang/tools/analysis/trailing-data.ts';
import { readEmbedded } from '../executable.ts';
import { describeError, ToolError, UsageError } from '../failure.ts';
import { configFor } from './config.ts';

export const standardInput = '-';

/** The status when some input cannot be read or parsed. */
export const unusableInput = 2;

export class ScriptFile {
  readonly language: Language;
  readonly script: Script;
  /** The end of the text, if it is not code. */
  readonly data: string;

  constructor(
    /** As the user gave it. */
    readonly path: string,
    readonly text: string,
    language?: Language,
  ) {
    this.language = language ?? languageOf(path, text) ?? 'osh';
    const source = new Source(path === standardInput ? '(stdin)' : toBytes(path), text);
    const context = staticContext(this.language === 'sh' ? 'bash' : this.language);
    const { script, data } = splitOffData(parseScript(source, context));
    this.script = script;
    this.data = data;
  }

  /** The script with the files that it sources or uses. */
  program(load: Loader = loadImport, takesHints: boolean = false): Program {
    return new Program(this.script, toBytes(resolve(this.path)), load, takesHints);
  }

  /** Throws unless the shell could run the script as its author meant. */
  checked(): this {
    const error = this.script.errors.at(0);
    if (error !== undefined) throw new LocatedError(formatDiagnostic(error));
    const isMisread = this.language !== 'ysh' && /^(\xef\xbb\xbf|[^\n]*\r\n)/.test(this.text);
    if (isMisread) throw new ToolError(`${this.path}: ${encodingAdvice(this.text)}`);
    return this;
  }
}

/** An error whose message is a finished diagnostic, in bytes. */
export class LocatedError extends Error {}

function readScript(path: string, language?: Language): ScriptFile {
  if (path !== standardInput && fs.statSync(path).isDirectory())
    throw new ToolError(`${path}: is a directory`);
  const text = fs.readFileSync(path === standardInput ? 0 : path, 'latin1');
  if (isUtf16(text) || /^[^\n]*\r$/.test(text))
    throw new ToolError(`${path}: ${encodingAdvice(text)}`);
  if (/^[^\n]*\0/.test(text)) throw new ToolError(`${path}: not a text file`);
  return new ScriptFile(path, text, language);
}

/** A relative path is tried beside the importing file, and then in the current directory. */
export function loadImport(path: string, from: string): ReturnType<Loader> {
  if (path.startsWith('///')) {
    const text = readEmbedded(`files/stdlib/${path.slice(3)}`)?.toString('latin1');
    return text === undefined ? null : { path, source: new Source(path, text) };
  }
  for (const candidate of [resolve(dirname(from), path), resolve(toBytes(process.cwd()), path)]) {
    try {
      const bytes = Buffer.from(candidate, 'latin1');
      if (!fs.statSync(bytes).isFile()) continue;
      return { path: candidate, source: new Source(candidate, fs.readFileSync(bytes, 'latin1')) };
    } catch {
      continue; // the caller reports an import that cannot be followed
    }
  }
  return null;
}

function isScript(path: string): boolean {
  const head = Buffer.alloc(256);
  const fd = fs.openSync(path, 'r');
  try {
    return languageOf(path, head.toString('latin1', 0, fs.readSync(fd, head))) !== null;
  } finally {
    fs.closeSync(fd);
  }
}

/**
 * Calls `action` for each file, each script under each directory, or standard input. It goes on
 * after a file that cannot be used, and gives the highest status.
 */
export function eachScript(
  paths: string[],
  language: Language | undefined,
  action: (file: ScriptFile) => number,
): number {
  let status = 0;
  const visit = (path: string, isNamed: boolean): void => {
    try {
      const stats = path === standardInput ? null : (isNamed ? fs.statSync : fs.lstatSync)(path);
      if (!isNamed && configFor(path).excludes(path)) return;
      if (stats?.isDirectory()) {
        const names = fs
          .readdirSync(path)
          .filter((name) => !/^(\.(git|hg|svn|cache)|node_modules)$/.test(name));
        for (const name of names.sort()) visit(join(path, name), false);
      } else if (isNamed || (stats?.isFile() && isScript(path))) {
        status = Math.max(status, action(readScript(path, language)));
      }
    } catch (error) {
      if (error instanceof UsageError) throw error;
      reportUnusable(path, error);
      status = unusableInput;
    }
  };
  for (const path of paths.length === 0 ? [standardInput] : paths) visit(path, true);
  return status;
}

function reportUnusable(path: string, error: unknown): void {
  if (error instanceof LocatedError) return void process.stderr.write(error.message, 'latin1');
  const problem =
    error instanceof RangeError ? `${path}: code is nested too deeply` : describeError(error);
  process.stderr.write(`oils-for-unix ${process.argv[2]}: ${problem}\n`);
}

export function print(bytes: string): void {
  process.stdout.write(bytes, 'latin1');
}

/** Replaces a file's text at one stroke. Its mode and owner stay, and so does a link to it. */
export function rewriteFile(path: string, text: string): void {
  const target = fs.realpathSync(path);
  const { mode, uid, gid } = fs.statSync(target);
  fs.accessSync(target, fs.constants.W_OK);
  const unfinished = `${target}.${process.pid}.unfinished`;
  try {
    fs.writeFileSync(unfinished, text, {
      encoding: 'latin1',
      mode: 0o600,
      flag: 'wx',
      flush: true,
    });
    if (process.getuid?.() === 0) fs.chownSync(unfinished, uid, gid);
    fs.chmodSync(unfinished, mode);
    fs.renameSync(unfinished, target);
  } finally {
    fs.rmSync(unfinished, { force: true });
  }
}
