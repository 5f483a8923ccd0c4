/** Writes JSON and JSON8. */

import { type Data, EncodeError, Float } from './data.ts';
import { NESTING_LIMIT } from './json-decoder.ts';
import { formatFloat } from './numbers.ts';
import { isPlainJson, quoteJ8, quoteJson } from './quote.ts';

export interface JsonStyle {
  /** Write bytes that are not UTF-8 as `b'…'`, rather than lose them. */
  j8?: boolean;
  /** One level of indentation; with none, all goes on one line. */
  indent?: string;
  /** On one line, put a space after each colon and comma. */
  spaced?: boolean;
  sortKeys?: boolean;
  colour?: boolean;
  /** Turns a value that is not data into some that is, or throws. */
  convert?: (value: object) => Data<object>;
  /** Takes the text so far whenever there is plenty, so that all of it is never held at once. */
  drain?: (text: string) => void;
}

/** Only a value this deep is checked for cycles, so that ordinary ones pay nothing. */
const SUSPICIOUS_DEPTH = 50;
const PIECE_SIZE = 1 << 15;
const LABEL_CACHE_SIZE = 1000;

const colours = { key: '34;1', string: '32', null: '90' } as const;

export class JsonEncoder {
  private out = '';
  private pieces: string[] = [];
  private readonly open = new Set<object>();
  /** For each depth: what precedes the first item, and what precedes the others. */
  private readonly breaks: string[] = [];
  private readonly commas: string[] = [];
  private readonly labels = new Map<string, string>();
  private readonly colour: boolean;

  constructor(private readonly style: JsonStyle) {
    this.colour = style.colour ?? false;
  }

  encode(value: Data<object>): string {
    this.out = '';
    this.write(value, 0);
    if (this.pieces.length === 0) return this.out;
    const text = this.pieces.join('') + this.out;
    this.pieces = [];
    return text;
  }

  private write(value: Data<object>, depth: number): void {
    if (typeof value === 'string') {
      if (this.colour || !isPlainJson(value)) this.out += this.paint(this.quote(value), 'string');
      else this.out += '"' + value + '"';
    } else if (typeof value === 'number') this.out += value;
    else if (typeof value === 'boolean') this.out += value ? 'true' : 'false';
    else if (typeof value === 'bigint') this.out += value.toString();
    else if (value === null) this.out += this.paint('null', 'null');
    else if (Array.isArray(value)) this.list(value as Data<object>[], depth + 1);
    else if (value instanceof Map) this.dict(value as Map<string, Data<object>>, depth + 1);
    else if (value instanceof Float) {
      this.out += Number.isFinite(value.value) ? formatFloat(value.value) : 'null';
    } else if (this.style.convert) this.write(this.style.convert(value), depth);
    else throw new EncodeError('only data can be written as JSON');
  }

  private quote(text: string): string {
    return this.style.j8 ? quoteJ8(text) : quoteJson(text);
  }

  private paint(text: string, role: keyof typeof colours): string {
    return this.colour ? `\x1b[${colours[role]}m${text}\x1b[0m` : text;
  }

  private label(key: string): string {
    let label = this.labels.get(key);
    if (label === undefined) {
      const colon = this.style.indent || this.style.spaced ? ': ' : ':';
      label = [this.paint(this.quote(key), 'key'), colon].join('');
      if (this.labels.size < LABEL_CACHE_SIZE) this.labels.set(key, label);
    }
    return label;
  }

  private enter(container: object, depth: number): void {
    const { indent, spaced } = this.style;
    while (this.breaks.length <= depth) {
      const lineBreak = indent ? `\n${indent.repeat(this.breaks.length)}` : '';
      this.breaks.push(lineBreak);
      this.commas.push(!indent && spaced ? ', ' : `,${lineBreak}`);
    }
    if (depth <= SUSPICIOUS_DEPTH) return;
    if (this.open.has(container)) throw new EncodeError('a value holds itself', container);
    if (depth > NESTING_LIMIT)
      throw new EncodeError(`nested more than ${NESTING_LIMIT} levels deep`);
    this.open.add(container);
  }

  private leave(container: object, depth: number, bracket: string): void {
    if (depth > SUSPICIOUS_DEPTH) this.open.delete(container);
    this.out += this.breaks[depth - 1] + bracket;
  }

  /** Flattens the text so far, as a rope of small strings is many times its own size. */
  private setAside(): void {
    const piece = this.out;
    this.out = '';
    if (this.style.drain) this.style.drain(piece);
    else if (piece.charCodeAt(0) >= 0) this.pieces.push(piece);
  }

  private list(items: Data<object>[], depth: number): void {
    if (items.length === 0) {
      this.out += '[]';
      return;
    }
    this.enter(items, depth);
    this.out += '[' + this.breaks[depth];
    for (let i = 0; i < items.length; i++) {
      if (i > 0) this.out += this.commas[depth];
      this.write(items[i], depth);
      if (this.out.length > PIECE_SIZE) this.setAside();
    }
    this.leave(items, depth, ']');
  }

  private dict(dict: Map<string, Data<object>>, depth: number): void {
    if (dict.size === 0) {
      this.out += '{}';
      return;
    }
    this.enter(dict, depth);
    const entries = this.style.sortKeys ? new Map([...dict].sort(byKey)) : dict;
    let before = '{' + this.breaks[depth];
    for (const [key, value] of entries) {
      this.out += before + this.label(key);
      before = this.commas[depth];
      this.write(value, depth);
      if (this.out.length > PIECE_SIZE) this.setAside();
    }
    this.leave(dict, depth, '}');
  }
}

function byKey(a: [string, unknown], b: [string, unknown]): number {
  return a[0] < b[0] ? -1 : 1;
}

export function encodeJson(value: Data<object>, style: JsonStyle): string {
  return new JsonEncoder(style).encode(value);
}
