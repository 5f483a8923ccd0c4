/** The inputs of a run: the values in each file in turn. */

import { toUtf8 } from '../../../../lang/data/encoding.ts';
import { mendUtf8 } from '../../../../lang/text/utf8.ts';
import { Poll } from '../../../os/constants.ts';
import { sys } from '../../../os/sys.ts';
import type { ByteStream } from '../../../value/json-documents.ts';
import type { Source } from '../../host.ts';
import { Input } from '../../input.ts';
import { fatal, type Io, reason } from '../../io.ts';
import type { CommandLine } from '../command-line.ts';
import { type Json, raise } from '../values/value.ts';
import { readAlong } from './long-array.ts';
import {
  documentReader,
  eventReader,
  lineReader,
  ParseError,
  type Reader,
  sequenceReader,
} from './readers.ts';

/** How long a pause in a pipe may be before what has arrived is dealt with. */
const PATIENCE_MILLISECONDS = 50;
const CHUNK = 1 << 16;
/** After a read of this size, optimising will pay. */
const MUCH_INPUT = 1 << 12;

function readBytes(io: Io, path: string): string {
  const input = io.open(path);
  if (typeof input === 'number') return fatal(`error: Could not open ${path}: ${reason(input)}`);
  const text = input.rest();
  input.close();
  return input.failure < 0
    ? fatal(`error: Could not read ${path}: ${reason(input.failure)}`)
    : text;
}

export function readRaw(io: Io, path: string): string {
  return mendUtf8(readBytes(io, path));
}

/** Reads a program, as an editor saved it. */
export function readText(io: Io, path: string): string {
  return toUtf8(readBytes(io, path));
}

function drain(next: () => Json | undefined): Json[] {
  const values: Json[] = [];
  for (let value = next(); value !== undefined; value = next()) values.push(value);
  return values;
}

export function readDocuments(io: Io, path: string): Json[] {
  const pieces = [readBytes(io, path)];
  try {
    return drain(
      documentReader({ name: path, read: () => pieces.pop() ?? '', isBusy: () => true }).next,
    );
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return fatal(`Bad JSON in ${error.message}`);
  }
}

export class Inputs {
  /** The name of the file that was opened last. */
  name: string | null = null;
  private readonly paths: string[];
  private source: Source | null = null;
  private reader: Reader | null = null;
  private readonly slurps: boolean;
  private isSlurped = false;
  private arrayPath: readonly string[] | null = null;

  constructor(
    private readonly io: Io,
    private readonly commandLine: CommandLine,
    /** Runs before each read, which might wait, and before each message. */
    private readonly flush: () => void,
  ) {
    this.slurps = commandLine.given.has('slurp');
    this.paths = commandLine.files.length === 0 ? ['-'] : [...commandLine.files];
  }

  line(): number {
    return this.reader?.linesRead() ?? 0;
  }

  /** Undefined at the end. Throws a ParseError. For `arrayPath`, see long-array.ts. */
  next(arrayPath: readonly string[] | null = null): Json | undefined {
    const { given } = this.commandLine;
    this.arrayPath = this.slurps ? null : arrayPath;
    if (!this.slurps) return this.nextInFiles();
    if (this.isSlurped) return undefined;
    this.isSlurped = true;
    const values = drain(() => this.nextInFiles());
    return given.has('rawInput') ? values.join('') : values;
  }

  /** For `input` and `inputs`, whose errors a filter can catch. */
  nextForFilter(): Json | undefined {
    try {
      return this.next();
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      this.paths.length = 0;
      this.source = null;
      return raise(error.message);
    }
  }

  private nextInFiles(): Json | undefined {
    for (;;) {
      const value = this.source === null ? undefined : this.reader?.next();
      if (value !== undefined) return value;
      this.source?.close(0);
      this.source = null;
      const path = this.paths.shift();
      if (path === undefined) return undefined;
      this.open(path);
    }
  }

  private complain(message: string, failure: number): void {
    this.flush();
    this.io.error(`error: ${message}`, failure);
  }

  private open(path: string): void {
    const source = path === '-' ? this.io.host.standardInput() : this.io.host.open(path);
    if (typeof source === 'number') return this.complain(`Could not open file ${path}`, source);
    const name = path === '-' ? '<stdin>' : path;
    const read = (size: number = CHUNK): string => {
      this.flush();
      const chunk = source.read(size);
      if (typeof chunk === 'number') this.complain(`Could not read ${name}`, chunk);
      else if (chunk.length >= MUCH_INPUT) sys.wakeOptimisers();
      return typeof chunk === 'number' ? '' : chunk;
    };
    const isBusy = (): boolean => sys.poll([source.fd], Poll.In, PATIENCE_MILLISECONDS) === 0;
    this.name = name;
    this.source = source;
    this.reader = this.readerOf({ name, read, isBusy });
  }

  private readerOf(stream: ByteStream): Reader {
    const { given } = this.commandLine;
    const asInput = (): Input =>
      new Input({ fd: -1, read: stream.read, close: () => undefined }, () => undefined);
    if (given.has('rawInput') && given.has('slurp')) {
      const texts = [mendUtf8(asInput().rest())];
      return { next: () => texts.pop(), linesRead: () => 0 };
    }
    if (given.has('rawInput')) return lineReader(asInput());
    const wantsEvents = given.has('stream') || given.has('streamErrors');
    const parse = (bytes: ByteStream): Reader =>
      wantsEvents
        ? eventReader(bytes, given.has('streamErrors'))
        : documentReader(bytes, (decoder) =>
            this.arrayPath ? readAlong(decoder, this.arrayPath) : decoder.value(),
          );
    if (!given.has('sequence')) return parse(stream);
    return sequenceReader(asInput(), stream.name, parse, (message) => {
      this.flush();
      this.io.warn(`ignoring parse error: ${message}`);
    });
  }
}
