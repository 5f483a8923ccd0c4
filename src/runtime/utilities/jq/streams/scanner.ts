/**
 * Reads JSON as the events of `--stream`, without ever holding a container. Its complaints are
 * worded as jq's are, since filters can see them.
 */

import { DecodeError } from '../../../../lang/data/data.ts';
import { parseDecimalLiteral } from '../../../../lang/data/decimal.ts';
import { OrderedDict } from '../../../../lang/data/dict.ts';
import { JsonDecoder, NESTING_LIMIT } from '../../../../lang/data/json-decoder.ts';
import { isPlainJson } from '../../../../lang/data/quote.ts';
import type { Json } from '../values/value.ts';

export class ScanError {
  constructor(
    readonly message: string,
    readonly path: Json[],
  ) {}
}

const word = /"[^"\\]*(?:\\[^]?[^"\\]*)*"?|[^ \t\r\n"[\]{}:,]*/y;
const words = new Map<string, Json>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

function isBlank(byte: number): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x09 || byte === 0x0d;
}

/** Brackets, braces, the colon and the comma. */
function isPunctuation(byte: number): boolean {
  return byte === 0x2c || byte === 0x3a || (byte | 0x20) === 0x7b || (byte | 0x20) === 0x7d;
}

/** What may come next. A container can close only where it is empty, or after an item. */
type Expecting = 'value' | 'first value' | 'key' | 'first key' | 'colon' | 'comma';

export class Scanner {
  private text = '';
  private at = 0;
  private hasEnded = false;
  /** Where `text` starts in the input. */
  private start = { line: 1, column: 0 };
  /** The key in each open container: a number, a string, or null in an object that has none yet. */
  private readonly path: (number | string | null)[] = [];
  private expecting: Expecting = 'value';

  /** `read` gives '' at the end. */
  constructor(private readonly read: () => string) {}

  /** How many lines have been passed. */
  get lines(): number {
    return this.placeOf(this.at).line - 1;
  }

  /** Undefined at the end. */
  next(): Json[] | undefined {
    for (let text = this.token(); text !== ''; text = this.token()) {
      const event = this.step(text);
      if (event !== undefined) return event;
    }
    return this.path.length === 0 ? undefined : this.fail('Unfinished JSON term', Infinity);
  }

  private placeOf(end: number): { line: number; column: number } {
    const lines = this.text.slice(0, end).split('\n');
    const column = (lines.length === 1 ? this.start.column : 0) + lines[lines.length - 1].length;
    return { line: this.start.line + lines.length - 1, column };
  }

  private fail(problem: string, end: number = this.at): never {
    const { line, column } = this.placeOf(end);
    const message = `${problem}${end > this.text.length ? ' at EOF' : ''} at line ${line}, column ${column}`;
    throw new ScanError(message, this.path.slice());
  }

  private token(): string {
    for (;;) {
      while (this.at < this.text.length && isBlank(this.text.charCodeAt(this.at))) this.at++;
      if (this.at < this.text.length && isPunctuation(this.text.charCodeAt(this.at)))
        return this.text[this.at++];
      word.lastIndex = this.at;
      word.test(this.text);
      const text = this.text.slice(this.at, word.lastIndex);
      if (word.lastIndex < this.text.length || this.hasEnded) {
        this.at += text.length;
        return text;
      }
      const more = this.read();
      this.hasEnded = more === '';
      this.start = this.placeOf(this.at);
      this.text = text + more;
      this.at = 0;
    }
  }

  private step(text: string): Json[] | undefined {
    const { path, expecting } = this;
    const key = path.at(-1);
    if (text === ']' || text === '}') return this.close(text);
    if (text === ':') {
      if (expecting !== 'colon')
        this.fail(
          expecting === 'comma' ? "':' not as part of an object" : "Expected string key before ':'",
        );
      this.expecting = 'value';
    } else if (text === ',') {
      if (expecting === 'colon') this.fail('Objects must consist of key:value pairs');
      if (expecting !== 'comma') this.fail("Expected value before ','");
      if (typeof key === 'number') path[path.length - 1] = key + 1;
      this.expecting = typeof key === 'number' ? 'value' : 'key';
    } else return this.item(text);
    return undefined;
  }

  private item(text: string): Json[] | undefined {
    const { path, expecting } = this;
    const opens = text === '[' || text === '{';
    const value = opens ? null : this.scalar(text);
    if (expecting === 'comma' || expecting === 'colon')
      this.fail('Expected separator between values');
    if (expecting === 'key' || expecting === 'first key') {
      if (typeof value !== 'string') this.fail('Object keys must be strings', this.at + 1);
      path[path.length - 1] = value;
      this.expecting = 'colon';
    } else if (opens) {
      if (path.length === NESTING_LIMIT) this.fail('Exceeds depth limit for parsing');
      path.push(text === '[' ? 0 : null);
      this.expecting = text === '[' ? 'first value' : 'first key';
    } else return this.finish([path.slice(), value]);
    return undefined;
  }

  private close(bracket: string): Json[] {
    const { path, expecting } = this;
    const isArray = typeof path.at(-1) === 'number';
    const lacksValue = expecting === 'colon' || (isArray && expecting === 'comma');
    if (bracket === '}' && lacksValue) this.fail('Objects must consist of key:value pairs');
    if (path.length === 0 || isArray !== (bracket === ']') || (!isArray && expecting === 'value'))
      this.fail(`Unmatched '${bracket}'`);
    if (expecting === 'value') this.fail('Expected another array element');
    if (expecting === 'key') this.fail('Expected another key-value pair');
    const last = path.slice();
    path.pop();
    return this.finish(
      expecting === 'comma' ? [last] : [path.slice(), isArray ? [] : new OrderedDict<Json>()],
    );
  }

  private finish(event: Json[]): Json[] {
    this.expecting = this.path.length === 0 ? 'value' : 'comma';
    return event;
  }

  private scalar(text: string): Json {
    if (text.startsWith('"')) return this.string(text);
    const value = words.has(text) ? words.get(text) : (parseDecimalLiteral(text) ?? undefined);
    if (value !== undefined) return value;
    if (text.startsWith("'"))
      this.fail(`Invalid string literal; expected ", but got '`, this.at + 1);
    return this.fail(
      /^(?:[tf]|nu)/.test(text) ? 'Invalid literal' : 'Invalid numeric literal',
      this.at + 1,
    );
  }

  private string(text: string): Json {
    const inside = text.slice(1, -1);
    if (text.length > 1 && text.endsWith('"') && isPlainJson(inside)) return inside;
    try {
      return new JsonDecoder(text, false, 'jq').value() as string;
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      if (error.start === 0) this.fail('Unfinished string', Infinity);
      const isEscape = text[error.start] === '\\';
      return this.fail(
        isEscape
          ? 'Invalid escape'
          : 'Invalid string: control characters from U+0000 through U+001F must be escaped',
      );
    }
  }
}

/** Says why a text is not exactly one JSON value. */
export function explainBadJson(text: string): string {
  const pieces = [text];
  const scanner = new Scanner(() => pieces.pop() ?? '');
  try {
    let events = 0;
    while (scanner.next() !== undefined) events++;
    return events === 0 ? 'Expected JSON value' : 'Unexpected extra JSON values';
  } catch (error) {
    if (!(error instanceof ScanError)) throw error;
    return error.message;
  }
}
