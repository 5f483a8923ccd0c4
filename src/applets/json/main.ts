/** The `json` applet. */

import { type Data, DecodeError, EncodeError } from '../../lang/data/data.ts';
import { JsonDecoder, type Reading } from '../../lang/data/json-decoder.ts';
import { type Encoded, JsonEncoder, type JsonStyle } from '../../lang/data/json-encoder.ts';
import { pruned, rewritten } from '../../lang/data/long-json.ts';
import { Source } from '../../lang/text/source.ts';
import type { Shell } from '../../runtime/interpreter/shell.ts';
import { Open, Poll } from '../../runtime/os/constants.ts';
import { sys } from '../../runtime/os/sys.ts';
import { statusAfterError } from '../../runtime/process/reports.ts';
import { isFile } from '../../runtime/process/search.ts';
import { startShell } from '../../runtime/session/start.ts';
import { isName } from '../../runtime/state/cell.ts';
import { fail, ShellError } from '../../runtime/value/errors.ts';
import { exprError } from '../../runtime/value/expr-error.ts';
import { describeEncodeError, valueEncoder } from '../../runtime/value/json.ts';
import { Dict, type Value } from '../../runtime/value/value.ts';
import { chunkReader } from '../../runtime/ysh/core/files.ts';
import { inputError, JsonDocuments } from '../../runtime/value/json-documents.ts';
import { Output } from '../../runtime/ysh/streams/lines.ts';
import type { Invocation } from '../invocation.ts';
import { version } from '../usage.ts';
import defer * as jq from './jq-hint.ts';
import {
  badJsonUsage,
  type JsonCommandLine,
  type JsonFlag,
  jsonUsage,
  parseJsonCommandLine,
} from './options.ts';
import { compileQuery, EXPRESSION, identity, type Query } from './query.ts';
import { replaceFile } from './replace-file.ts';

/** How long a pause in a pipe may be before what has arrived is dealt with. */
const PATIENCE_MILLISECONDS = 50;
const NO_RESULT_STATUS = 4;

/** A file that is rewritten keeps each number as it was spelled. */
function readingOf({ given }: JsonCommandLine): Reading {
  return given.has('inPlace') ? 'spelled' : 'typed';
}

function variablesOf(line: JsonCommandLine): Dict {
  const { given } = line;
  const parse = (name: string, text: string): Value => {
    try {
      return new JsonDecoder(text, given.has('j8'), readingOf(line)).document();
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      throw Object.assign(inputError(error, new Source(`--argjson ${name}`, text)), { status: 2 });
    }
  };
  const variables = new Dict();
  for (const [name, text] of given.get('arg') ?? []) variables.set(name, text);
  for (const [name, text] of given.get('argjson') ?? []) variables.set(name, parse(name, text));
  for (const name of variables.keys()) if (!isName(name)) badJsonUsage(`'${name}' is not a name`);
  return variables;
}

function indentOf({ given }: JsonCommandLine): string {
  const [width] = given.get('indent')?.at(-1) ?? ['2'];
  if (!/^[0-7]$/.test(width)) badJsonUsage('--indent takes a number from 0 to 7');
  return given.has('compact') ? '' : given.has('tab') ? '\t' : ' '.repeat(Number(width));
}

class Filter {
  /** Undefined until there has been a result. */
  last: Value | undefined;
  private results = 0;

  constructor(
    private readonly line: JsonCommandLine,
    private readonly query: Query,
    private readonly wantsColour: boolean,
  ) {}

  /** `-` is standard input. */
  run(paths: string[], output: Output): void {
    const query = this.query.connect(this.emitter(output));
    const all: Value[] = [];
    const take = this.has('slurp') ? (value: Value) => all.push(value) : query;
    try {
      if (this.has('noInput')) return query(null);
      for (const path of paths) this.read(path, output, take);
      if (this.has('slurp')) query(all);
    } catch (error) {
      throw error instanceof EncodeError ? exprError(describeEncodeError(error)) : error;
    } finally {
      output.flush();
    }
  }

  rewrite(path: string): void {
    replaceFile(path, (output) => {
      const before = this.results;
      this.run([path], output);
      const stat = sys.stat(path);
      const wasEmpty = typeof stat !== 'number' && stat.size === 0;
      if (this.results > before || wasEmpty) return;
      fail(`${path}: there is no result, so the file is left as it was`, NO_RESULT_STATUS);
    });
  }

  private has(flag: JsonFlag): boolean {
    return this.line.given.has(flag);
  }

  private style(): JsonStyle {
    return {
      j8: this.has('j8'),
      indent: indentOf(this.line),
      sortKeys: this.has('sortKeys'),
      colour: this.wantsColour,
    };
  }

  private longReader(): ((decoder: JsonDecoder) => Data<Encoded>) | null {
    if (this.has('slurp') || this.has('j8')) return null;
    if (this.query !== identity) return (decoder) => pruned(decoder, this.query.path);
    const encoder = new JsonEncoder(this.style());
    return (decoder) => rewritten(decoder, encoder);
  }

  private emitter(output: Output): (result: Value) => void {
    const encoder = valueEncoder({ ...this.style(), drain: (text) => output.write(text) });
    const isRaw = this.has('raw') || this.has('join');
    const end = this.has('join') ? '' : '\n';
    return (result) => {
      this.last = result;
      this.results++;
      const text = isRaw && typeof result === 'string' ? result : encoder.encode(result);
      output.write(text + end);
    };
  }

  private read(path: string, output: Output, take: (document: Value) => unknown): void {
    const fd = path === '-' ? 0 : sys.open(path, Open.Read | Open.CloseOnExec, 0);
    if (fd < 0) fail(`${path}: ${sys.strerror(-fd)}`, 2);
    const name = path === '-' ? '(stdin)' : path;
    const readChunk = chunkReader(fd, name);
    const read = (size?: number): string => {
      output.flush();
      return readChunk(size);
    };
    const isBusy = (): boolean => sys.poll([fd], Poll.In, PATIENCE_MILLISECONDS) === 0;
    const reading = readingOf(this.line);
    const documents = new JsonDocuments(
      { name, read, isBusy },
      this.has('j8'),
      this.longReader(),
      reading,
    );
    if (this.has('inPlace'))
      documents.refusalOfComments = '-i would lose this comment, so the file is left as it was';
    for (let next = documents.next(); next !== undefined; next = documents.next()) {
      try {
        // Only the identity meets an encoded part, and hands it straight to the encoder.
        take(next as Value);
      } catch (error) {
        if (error instanceof ShellError) error.hint ??= `the document ends at ${documents.place()}`;
        throw error;
      }
    }
    if (fd !== 0) sys.close(fd);
  }
}

/** Whether a first operand is a FILE, and not an EXPR. A file named `.id` must not hide the key. */
function isPath(operand: string): boolean {
  const hasExtension = /\.(?:json[l8]?|ndjson)$/.test(operand);
  if (/^(?:_val\b|\.(?!\.?\/))/.test(operand)) return hasExtension && sys.mode(operand) >= 0;
  const looksLikeOne = /^[^\s()[\]'"]+$/.test(operand) && (hasExtension || /^\.*\//.test(operand));
  return operand === '-' || looksLikeOne || isFile(operand);
}

function exitStatusOf(last: Value | undefined): number {
  if (last === undefined) return NO_RESULT_STATUS;
  return last === null || last === false ? 1 : 0;
}

function operandsOf({ given, operands }: JsonCommandLine): [expr: string, ...paths: string[]] {
  const hasExpr = operands.length > 0 && (given.has('noInput') || !isPath(operands[0]));
  return hasExpr ? [operands[0], ...operands.slice(1)] : ['.', ...operands];
}

function run(
  shell: Shell,
  line: JsonCommandLine,
  { argv0, environment, pending }: Invocation,
): number {
  const { given } = line;
  if (given.has('help')) {
    shell.print(jsonUsage());
    return 0;
  }
  if (given.has('version')) {
    shell.print(version('json'));
    return 0;
  }
  const [text, ...paths] = operandsOf(line);
  const variables = variablesOf(line);
  if (text !== '.') startShell(shell, { dialect: 'ysh', executable: argv0, environment, pending });
  const query: Query = text === '.' ? identity : compileQuery(shell, text, variables);

  const mayColour =
    sys.isatty(1) && !environment.some((entry) => /^NO_COLOR=.|^TERM=dumb$/.test(entry));
  const wantsColour =
    !given.has('monochrome') && !given.has('inPlace') && (given.has('colour') || mayColour);
  const filter = new Filter(line, query, wantsColour);
  if (!given.has('inPlace')) {
    filter.run(paths.length > 0 ? paths : ['-'], new Output((piece) => shell.print(piece)));
  } else if (paths.length === 0 || paths.includes('-')) badJsonUsage('-i needs the name of a file');
  else for (const path of paths) filter.rewrite(path);

  return given.has('exitStatus') ? exitStatusOf(filter.last) : 0;
}

export function jsonApplet(shell: Shell, invocation: Invocation): number {
  let line: JsonCommandLine | null = null;
  try {
    line = parseJsonCommandLine(invocation.args);
    return run(shell, line, invocation);
  } catch (error) {
    const status = statusAfterError(shell, error);
    const isAboutExpr = !(error instanceof ShellError) || error.site?.source.name === EXPRESSION;
    if (line && isAboutExpr && jq.looksLikeJq(operandsOf(line)[0])) shell.printError(jq.jqHint);
    return status;
  }
}
