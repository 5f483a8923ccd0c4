/** Reads JSON and JSON8, keeping key order, 64-bit integers and bytes. */

import { LONGEST_STAGED, staged, unstage } from '../text/primitives.ts';
import { Bytes, TextBytes } from '../text/text-bytes.ts';
import { type Data, DecodeError, Float, Spelled } from './data.ts';
import { parseDecimalLiteral } from './decimal.ts';
import { emptyShape, OrderedDict, type Shape } from './dict.ts';
import { formatFloat, intFromDigits } from './numbers.ts';
import { isPlainJson } from './quote.ts';
import { shortEscapes, StringDecoder } from './string-decoder.ts';

export const NESTING_LIMIT = 10_000;

/**
 * How numbers are read. `typed` gives an Int or a Float. `spelled` keeps the text of each that those
 * would not write back. `jq` gives bare doubles or exact decimals, and forgives what jq forgives:
 * `nan`, `.5`, `01`, and bytes that are not UTF-8.
 */
export type Reading = 'typed' | 'spelled' | 'jq';

const END = -1;
const noBytes = new Bytes(0);

const powersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

/** Gives the byte that a letter stands for after a backslash, or 0. */
const unescaped = Uint8Array.from(
  { length: 256 },
  (_, letter) => shortEscapes[String.fromCharCode(letter)]?.charCodeAt(0) ?? 0,
);

function isDigit(byte: number): boolean {
  return byte >= 0x30 && byte <= 0x39;
}

/** So many bytes pack into two 32-bit integers. */
const SHORT_STRING = 8;
const recentStrings = Array.from({ length: 1024 }, () => '');
const recentCodes = new Int32Array(2 * recentStrings.length);

/** Short values recur, and one copy of each spares the collector most of its work. */
function shared(text: string, start: number, end: number, high: number, low: number): string {
  const slot = Math.imul(Math.imul(high, 31) + low, 0x9e3779b1) >>> 22;
  if (recentCodes[2 * slot] !== high || recentCodes[2 * slot + 1] !== low) {
    recentCodes[2 * slot] = high;
    recentCodes[2 * slot + 1] = low;
    recentStrings[slot] = text.slice(start, end);
  }
  return recentStrings[slot];
}

/**
 * Gives the length of the last key with its quotes and colon, and then that text in words of four bytes,
 * of which the last may overlap the one before. A key that needs escapes gets a length that no text has.
 */
function labelOf({ keys }: Shape): number[] {
  const key = keys[keys.length - 1];
  if (key === '' || !isPlainJson(key)) return [2 ** 30];
  const label = `"${key}":`;
  const words = [label.length];
  for (let at = 0; at < label.length; at += 4) {
    const start = Math.min(at, label.length - 4);
    let word = 0;
    for (let i = 3; i >= 0; i--) word = (word << 8) | label.charCodeAt(start + i);
    words.push(word);
  }
  return words;
}

export class JsonDecoder extends StringDecoder {
  /** The items of the long lists that are open. */
  private readonly stack: Data[] = [null];
  private top = 0;
  /** Where the first comment that has been skipped starts, or -1. */
  firstComment = -1;
  private readonly copy: TextBytes;
  /** Each public method asks `copy` for these again. */
  private bytes = noBytes.singly;
  private words = noBytes.inWords;

  constructor(
    text: string,
    /** Also accept J8 strings, comments, unquoted keys and trailing commas. */
    private readonly j8: boolean,
    private readonly reading: Reading = 'typed',
  ) {
    super(text, reading === 'jq');
    this.copy = new TextBytes(text);
  }

  /** Skips white space, and says whether any text is left. */
  hasMore(): boolean {
    this.takeBytes();
    return this.peek() !== END;
  }

  /** Reads the next value, and leaves the position just after it. */
  value(depth = 0): Data {
    this.takeBytes();
    return this.valueUnder(emptyShape, depth);
  }

  private takeBytes(): void {
    const { singly, inWords } = this.copy.get();
    this.bytes = singly;
    this.words = inWords;
  }

  /** `above` ends in the key that the value belongs to, which hints at the keys within it. */
  private valueUnder(above: Shape, depth: number): Data {
    const byte = this.peek();
    if (byte === 0x22) return this.string();
    if (byte === 0x7b) return this.dict(above, depth + 1);
    if (byte === 0x5b) return this.list(above, depth + 1);
    if (isDigit(byte) || byte === 0x2d)
      return this.reading === 'typed' ? this.number() : this.exactNumber();
    if (byte === 0x74) return this.word('true', true);
    if (byte === 0x66) return this.word('false', false);
    if (byte === 0x6e) return this.word('null', null);
    return (this.j8 ? this.j8String() : null) ?? this.looseNumber();
  }

  /** Reads a value that must be all there is. */
  document(): Data {
    const value = this.value();
    return this.hasMore() ? this.expected('the end of the input') : value;
  }

  private peek(): number {
    const byte = this.bytes[this.at];
    return byte > 0x20 && byte !== 0x23 ? byte : this.peekAfterBlanks();
  }

  private peekAfterBlanks(): number {
    const { text, bytes } = this;
    for (let at = this.at; at < text.length; at++) {
      const byte = bytes[at];
      if (byte === 0x20 || byte === 0x0a || byte === 0x09 || byte === 0x0d) continue;
      if (byte !== 0x23 || !this.j8) {
        this.at = at;
        return byte;
      }
      if (this.firstComment < 0) this.firstComment = at;
      at = text.indexOf('\n', at);
      if (at < 0) break;
    }
    this.at = text.length;
    return END;
  }

  private expected(what: string, token: string | null = null): never {
    const found = /^(?:[+.-]*\w[\w.+-]*|[+.-]+|[\xc2-\xf4][\x80-\xbf]*|[^])/.exec(
      this.text.slice(this.at, this.at + 20),
    );
    const got = found === null ? 'the end of the input' : `'${found[0]}'`;
    const end = this.at + (found?.[0].length ?? 0);
    throw new DecodeError(`expected ${what}, got ${got}${this.likelyCause()}`, this.at, end, token);
  }

  private likelyCause(): string {
    const ahead = this.text.slice(this.at, this.at + 3);
    const behind = this.text.slice(Math.max(0, this.at - 200), this.at).trimEnd();
    if (ahead.startsWith('\0')) return '; if this is UTF-32, convert it to UTF-8';
    if (ahead === '```') return '; remove the Markdown fence';
    if (/^(\/[/*]|#)/.test(ahead)) return '; JSON has no comments';
    return /^[\]}]/.test(ahead) && behind.endsWith(',') ? '; remove the trailing comma' : '';
  }

  private word(spelling: string, value: boolean | null): Data {
    const { bytes, at } = this;
    for (let i = 1; i < spelling.length; i++)
      if (bytes[at + i] !== spelling.charCodeAt(i)) return this.looseNumber();
    this.at = at + spelling.length;
    return value;
  }

  private string(): string {
    const { text, bytes } = this;
    const start = this.at + 1;
    for (let at = start, high = 0, low = 0; ; at++) {
      const byte = bytes[at];
      if (byte === 0x22) {
        this.at = at + 1;
        const isLong = at - start > SHORT_STRING;
        return isLong ? text.slice(start, at) : shared(text, start, at, high, low);
      }
      if (byte === 0x5c || byte < 0x20 || byte > 0x7f) break;
      high = (high << 8) | (low >>> 24);
      low = (low << 8) | byte;
    }
    this.at = start;
    return this.shortlyEscaped() ?? this.stringBody('json');
  }

  /** Reads the rest of a short string of ASCII whose escapes each have one letter, or else gives null. */
  private shortlyEscaped(): string | null {
    const { bytes } = this;
    for (let at = this.at, size = 0; size < LONGEST_STAGED; size++) {
      const byte = bytes[at++];
      if (byte === 0x22) {
        this.at = at;
        return unstage(size);
      }
      if (byte < 0x20 || byte > 0x7f) break;
      staged[size] = byte === 0x5c ? unescaped[bytes[at++]] : byte;
      if (staged[size] === 0) break;
    }
    return null;
  }

  /** Takes the next key and its colon, if it is the one that followed these keys last time. */
  private likelyShape(likely: Shape | null): Shape | null {
    if (likely === null || this.peek() !== 0x22) return null;
    likely.label ??= labelOf(likely);
    const { label } = likely;
    const { words } = this;
    const end = this.at + label[0];
    if (end > this.text.length) return null;
    let i = 1;
    for (let at = this.at; at < end - 4; at += 4)
      if (words.getInt32(at, true) !== label[i++]) return null;
    if (words.getInt32(end - 4, true) !== label[i]) return null;
    this.at = end;
    return likely;
  }

  private keyAndColon(): string {
    const key = this.peek() === 0x22 ? this.string() : this.j8Key();
    if (this.peek() !== 0x3a) this.expected("':'", 'Colon');
    this.at++;
    return key;
  }

  private j8Key(): string {
    const quoted = this.j8 ? this.j8String() : null;
    if (quoted !== null) return quoted;
    const name = /[A-Za-z_]\w*/y;
    name.lastIndex = this.at;
    const match = this.j8 ? name.exec(this.text) : null;
    if (match === null) this.expected('a key in double quotes');
    this.at = name.lastIndex;
    return match[0];
  }

  private open(depth: number): void {
    if (depth > NESTING_LIMIT) {
      throw new DecodeError(`nested more than ${NESTING_LIMIT} levels deep`, this.at, this.at + 1);
    }
    this.at++;
  }

  /** A store that sometimes lengthens the array would always be slow. */
  private keep(item: Data): void {
    if (this.top < this.stack.length) this.stack[this.top] = item;
    else this.stack.push(item);
    this.top++;
  }

  /** Moves the values above `base` from the stack into an array of just that size. */
  private collect(base: number): Data[] {
    const items = this.stack.slice(base, this.top);
    this.top = base;
    return items;
  }

  private list(above: Shape, depth: number): Data[] {
    this.open(depth);
    const items = this.peek() === 0x5d ? [] : this.items(above, depth);
    if (this.peek() !== 0x5d) this.expected("',' or ']'", 'RBracket');
    this.at++;
    return items;
  }

  /** Most lists are short, and a literal is much the quickest way to make one. */
  private items(above: Shape, depth: number): Data[] {
    const first = this.valueUnder(above, depth);
    if (!this.continues(0x5d)) return [first];
    const second = this.valueUnder(above, depth);
    if (!this.continues(0x5d)) return [first, second];
    const base = this.top;
    this.keep(first);
    this.keep(second);
    do this.keep(this.valueUnder(above, depth));
    while (this.continues(0x5d));
    return this.collect(base);
  }

  /** Takes a comma, if there is one, and says whether an item follows. */
  private continues(close: number): boolean {
    if (this.peek() !== 0x2c) return false;
    this.at++;
    return !this.j8 || this.peek() !== close;
  }

  private dict(above: Shape, depth: number): OrderedDict<Data> {
    this.open(depth);
    const dict = this.peek() === 0x7d ? new OrderedDict<Data>() : this.entries(above, depth);
    if (this.peek() !== 0x7d) this.expected("',' or '}'", 'RBrace');
    this.at++;
    return dict;
  }

  private entries(above: Shape, depth: number): OrderedDict<Data> {
    let shape = this.likelyShape(above.likelyWithin);
    if (shape === null) {
      const key = this.keyAndColon();
      shape = emptyShape.with(key);
      if (shape === null) return this.otherEntries(new OrderedDict(), key, depth);
      above.likelyWithin = shape;
    }
    const dict = new OrderedDict<Data>();
    for (let count = 0; ; count++) {
      dict.put(count, this.valueUnder(shape, depth));
      if (!this.continues(0x7d)) break;
      let next: Shape | null = this.likelyShape(shape.likely);
      if (next === null) {
        const key = this.keyAndColon();
        next = shape.with(key);
        if (next === null) {
          dict.shape = shape;
          return this.otherEntries(dict, key, depth);
        }
      }
      shape = next;
    }
    dict.shape = shape;
    return dict;
  }

  /** Reads on from a key that is repeated, or for which there is no shape. */
  private otherEntries(dict: OrderedDict<Data>, key: string, depth: number): OrderedDict<Data> {
    dict.set(key, this.valueUnder(emptyShape, depth));
    while (this.continues(0x7d)) dict.set(this.keyAndColon(), this.valueUnder(emptyShape, depth));
    return dict;
  }

  /** Skips one or more digits, and appends them to `sum`. */
  private digits(sum: number): number {
    let at = this.at;
    let byte = this.bytes[at];
    if (!isDigit(byte)) this.expected('a digit');
    for (; isDigit(byte); byte = this.bytes[++at]) sum = sum * 10 + (byte - 0x30);
    this.at = at;
    return sum;
  }

  private number(): number | bigint | Float {
    const start = this.at;
    const negative = this.bytes[start] === 0x2d;
    const first = negative ? ++this.at : start;
    let sum = this.digits(0);
    if (this.at > first + 1 && this.bytes[first] === 0x30) {
      throw new DecodeError('a number cannot start with 0', start, this.at);
    }
    const point = this.at;
    if (this.bytes[point] === 0x2e) {
      this.at++;
      sum = this.digits(sum);
    }
    if ((this.bytes[this.at] | 0x20) === 0x65) {
      const sign = this.bytes[++this.at];
      if (sign === 0x2b || sign === 0x2d) this.at++;
      this.digits(0);
      return new Float(Number(this.text.slice(start, this.at)));
    }
    if (this.at - first > 15) return this.longNumber(start, this.at === point);
    if (this.at === point) return negative ? 0 - sum : sum;
    // Both operands are exact, so the quotient is correctly rounded.
    return new Float((negative ? -sum : sum) / powersOfTen[this.at - point - 1]);
  }

  private longNumber(start: number, whole: boolean): number | bigint | Float {
    const spelling = this.text.slice(start, this.at);
    const value = whole ? intFromDigits(spelling) : new Float(Number(spelling));
    if (value !== null) return value;
    if (this.reading === 'spelled') return new Spelled(spelling);
    throw new DecodeError('this integer needs more than 64 bits', start, this.at);
  }

  private exactNumber(): Data {
    if (this.reading === 'jq') return this.plainDouble() ?? this.looseNumber();
    const start = this.at;
    const value = this.number();
    const spelling = this.text.slice(start, this.at);
    const written = value instanceof Float ? formatFloat(value.value) : `${value}`;
    return written === spelling ? value : new Spelled(spelling);
  }

  /** Reads a short number that a double would write back unchanged, and leaves any other. */
  private plainDouble(): number | null {
    const negative = this.bytes[this.at] === 0x2d;
    const first = negative ? this.at + 1 : this.at;
    let at = first;
    let sum = 0;
    let byte = this.bytes[at];
    for (; isDigit(byte); byte = this.bytes[++at]) sum = sum * 10 + (byte - 0x30);
    if (byte === 0x2e) {
      const point = at;
      for (byte = this.bytes[++at]; isDigit(byte); byte = this.bytes[++at]) {
        sum = sum * 10 + (byte - 0x30);
      }
      if (at - first > 15 || this.bytes[at - 1] <= 0x30) return null;
      sum /= powersOfTen[at - point - 1];
      if (sum < 1e-4) return null;
    }
    if (at - first > 15 || (byte | 0x20) === 0x65 || (negative && sum === 0)) return null;
    this.at = at;
    return negative ? -sum : sum;
  }

  private looseNumber(): Data {
    const word = /[\w.+-]*/y;
    word.lastIndex = this.at;
    const spelling = word.exec(this.text)?.[0] ?? '';
    const value = this.reading === 'jq' ? parseDecimalLiteral(spelling) : null;
    if (value === null) this.expected('a value');
    this.at += spelling.length;
    return value;
  }
}

export function decodeJson(text: string, j8: boolean): Data {
  return new JsonDecoder(text, j8).document();
}
