/** The ways to divide one file into inputs. */

import type { Data } from '../../../../lang/data/data.ts';
import type { JsonDecoder } from '../../../../lang/data/json-decoder.ts';
import { mendUtf8 } from '../../../../lang/text/utf8.ts';
import { formatDiagnostic } from '../../../../lang/text/diagnostic.ts';
import { ShellError } from '../../../value/errors.ts';
import { type ByteStream, JsonDocuments, transcoded } from '../../../value/json-documents.ts';
import type { Input } from '../../input.ts';
import type { Json } from '../values/value.ts';
import { ScanError, Scanner } from './scanner.ts';

export interface Reader {
  /** Undefined at the end. */
  next(): Json | undefined;
  linesRead(): number;
}

/** Input that is not JSON. */
export class ParseError {
  constructor(readonly message: string) {}
}

export function documentReader(
  stream: ByteStream,
  readLong: ((decoder: JsonDecoder) => Data<object>) | null = null,
): Reader {
  const documents = new JsonDocuments(stream, false, readLong, 'jq');
  return {
    linesRead: () => documents.linesRead(),
    next() {
      try {
        return documents.next() as Json | undefined;
      } catch (error) {
        if (!(error instanceof ShellError)) throw error;
        throw new ParseError(
          formatDiagnostic({ site: error.site, message: error.message })
            .replace(': error: ', ': ')
            .trimEnd(),
        );
      }
    },
  };
}

/** With `reportsErrors`, bad JSON becomes the last event. */
export function eventReader(stream: ByteStream, reportsErrors: boolean): Reader {
  const scanner = new Scanner(transcoded(() => stream.read()));
  let hasFailed = false;
  return {
    linesRead: () => scanner.lines,
    next() {
      try {
        return hasFailed ? undefined : scanner.next();
      } catch (error) {
        if (!(error instanceof ScanError)) throw error;
        if (!reportsErrors) throw new ParseError(`${stream.name}: ${error.message}`);
        hasFailed = true;
        return [error.message, error.path];
      }
    },
  };
}

export function lineReader(input: Input): Reader {
  let count = 0;
  return {
    linesRead: () => count,
    next() {
      const line = input.line('\n');
      if (line === null) return undefined;
      if (input.terminated) count++;
      return mendUtf8(line);
    },
  };
}

export const RECORD_SEPARATOR = '\x1e';

/** Reads RFC 7464's sequences. A record that is bad or cut short gets a warning, and is left out. */
export function sequenceReader(
  input: Input,
  name: string,
  parse: (record: ByteStream) => Reader,
  warn: (message: string) => void,
): Reader {
  let record: Reader | null = null;
  let lines = 0;

  function open(): Reader | null {
    const text = input.line(RECORD_SEPARATOR);
    if (text === null) return null;
    lines += text.split('\n').length - 1;
    const isCutShort = /^\s*-?[\d.eE+-]+$/.test(text);
    if (isCutShort) warn(`${name}: a number may have been cut short`);
    const pieces = isCutShort ? [] : [text];
    return parse({ name, read: () => pieces.pop() ?? '', isBusy: () => true });
  }

  return {
    linesRead: () => lines,
    next() {
      for (record ??= open(); record !== null; record = open()) {
        try {
          const value = record.next();
          if (value !== undefined) return value;
        } catch (error) {
          if (!(error instanceof ParseError)) throw error;
          warn(error.message);
        }
      }
      return undefined;
    },
  };
}
