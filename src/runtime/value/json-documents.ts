/** Reads one JSON document after another, holding little more than the current one. */

import { type Data, DecodeError } from '../../lang/data/data.ts';
import { Transcoder } from '../../lang/data/encoding.ts';
import { JsonDecoder, type Reading } from '../../lang/data/json-decoder.ts';
import { type Site, Source } from '../../lang/text/source.ts';
import { Reach, ShellError } from './errors.ts';

/** A document that proves longer than what is held is parsed anew, with this many times more. */
const GROWTH = 4;
/** Beyond this size it is not parsed anew until another seems to follow it. */
const LONG_DOCUMENT = 1 << 16;
/** The collector never copies a string this large. */
const LONG_READ = 1 << 20;

/** What the end of a document and the start of the next look like, by its first character. */
function seamAfter(first: string | undefined): RegExp {
  // The engine finds one character much faster than any of several.
  if (first === '[') return /\]\s*[[{]/;
  return first === '{' ? /\}\s*[[{]/ : /[\]}"]\s*[[{]|"\s+"/;
}

export interface ByteStream {
  readonly name: string;
  /** '' at the end. `size` is a wish. */
  read(size?: number): string;
  /** Whether more is coming soon. If not, what has arrived should be dealt with first. */
  isBusy(): boolean;
}

/** Gives a reader of the same text in UTF-8, without a byte order mark. */
export function transcoded(read: ByteStream['read']): ByteStream['read'] {
  const transcoder = new Transcoder();
  return (size) => {
    for (;;) {
      const bytes = read(size);
      const text = transcoder.push(bytes);
      if (text !== '' || bytes === '') return text;
    }
  };
}

export function inputError(error: DecodeError, source: Source): ShellError {
  const site: Site = { source, span: error };
  return new ShellError(error.message, { site, reach: Reach.Command });
}

/** A closing bracket, brace or quote. */
function isSelfDelimiting(last: number): boolean {
  return last === 0x7d || last === 0x5d || last === 0x22 || last === 0x27;
}

function countLines(text: string, end: number): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < end; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** The start of the current line is kept for error messages, unless it is this far back. */
const LONGEST_CONTEXT = 1 << 16;

export class JsonDocuments<Part = never> {
  private decoder: JsonDecoder;
  private firstLine = 1;
  /** The newlines in the start of the text that is held. */
  private counted = { lines: 0, end: 0 };
  private ended = false;
  /** If this is set, a comment is an error with this message. */
  refusalOfComments: string | null = null;
  /** The document that is being read has proved long. */
  private isLong = false;
  private readonly read: ByteStream['read'];

  constructor(
    private readonly stream: ByteStream,
    private readonly j8: boolean,
    /** A cheaper way to read a document that has proved long. */
    private readonly readLong: ((decoder: JsonDecoder) => Data<Part>) | null = null,
    private readonly reading: Reading = 'typed',
  ) {
    this.decoder = new JsonDecoder('', j8);
    this.read = transcoded((size) => stream.read(size));
  }

  /** Gives the next document, or undefined at the end. */
  next(): Data<Part> | undefined {
    for (;;) {
      const start = this.decoder.at;
      const value = this.attempt();
      const { firstComment } = this.decoder;
      if (firstComment >= 0 && this.refusalOfComments !== null)
        throw this.locate(new DecodeError(this.refusalOfComments, firstComment, firstComment + 1));
      if (value !== undefined || this.ended) return value;
      this.refill(start);
    }
  }

  /** Takes the next character if it is this one. For reading the items of a list one by one. */
  skip(char: string): boolean {
    for (let start = this.decoder.at; !this.decoder.hasMore(); start = this.decoder.at) {
      if (this.ended) return false;
      this.refill(start);
    }
    if (this.decoder.text[this.decoder.at] !== char) return false;
    this.decoder.at++;
    return true;
  }

  /** The name and line of the place that has been reached. */
  place(): string {
    return `${this.stream.name}:${this.line()}`;
  }

  /** How many newlines there are, up to the end of the line that has been reached. */
  linesRead(): number {
    const { text, at } = this.decoder;
    return this.line() - (text.includes('\n', at) ? 0 : 1);
  }

  private line(): number {
    const { text, at } = this.decoder;
    const { counted } = this;
    counted.lines += countLines(text.slice(counted.end, at), at);
    counted.end = at;
    return this.firstLine + counted.lines;
  }

  /** An error at the place that has been reached. */
  errorHere(message: string): ShellError {
    return this.locate(new DecodeError(message, this.decoder.at, this.decoder.at + 1));
  }

  private locate(error: DecodeError): ShellError {
    return inputError(error, new Source(this.stream.name, this.decoder.text, this.firstLine));
  }

  /** Gives undefined if more text is needed to tell where the document ends. */
  private attempt(): Data<Part> | undefined {
    const { decoder, ended } = this;
    try {
      if (!decoder.hasMore()) return undefined;
      const value = this.isLong && this.readLong ? this.readLong(decoder) : decoder.value();
      this.isLong = false;
      const { text, at } = decoder;
      if (isSelfDelimiting(text.charCodeAt(at - 1))) return value;
      if (at === text.length) return ended ? value : undefined;
      if (!/[\w.+-]/.test(text[at])) return value;
      // Else `01` or `2024-05` would pass for two numbers. The rest of a number may be on its way.
      if (!ended && /^[\w.+-]*$/.test(text.slice(at))) return undefined;
      throw new DecodeError('expected white space between two documents', at, at + 1);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      if (ended || error.end < decoder.text.length) throw this.locate(error);
      return undefined;
    }
  }

  private refill(start: number): void {
    const { text } = this.decoder;
    const lineStart = start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1;
    const kept = start - lineStart > LONGEST_CONTEXT ? start : lineStart;
    const pieces = [text.slice(kept)];
    let wanted = (text.length - start) * GROWTH;
    this.isLong = text.length - start >= LONG_DOCUMENT;
    const seam = this.isLong ? seamAfter(/\S/.exec(text.slice(start))?.[0]) : null;
    let mayHaveEnded = false;
    do {
      const piece = this.read(this.isLong ? LONG_READ : undefined);
      this.ended = piece === '';
      wanted -= piece.length;
      mayHaveEnded ||= seam === null || seam.test(piece);
      pieces.push(piece);
    } while ((wanted > 0 || !mayHaveEnded) && !this.ended && this.stream.isBusy());
    this.firstLine += countLines(text, kept);
    this.counted = { lines: 0, end: 0 };
    this.decoder = new JsonDecoder(pieces.join(''), this.j8, this.reading);
    this.decoder.at = start - kept;
  }
}
