/** Writes JSON and JSON8. */

import { type Data, EncodeError, Float } from './data.ts';
import { OrderedDict, type Shape } from './dict.ts';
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

const colours = { key: '34;1', string: '32', null: '90' } as const;

export class JsonEncoder {
  private out = '';
  private pieces: string[] = [];
  private readonly open = new Set<object>();
  /** For each depth: what precedes the first item, and what precedes the others. */
  private readonly breaks: string[] = [];
  private readonly commas: string[] = [];
  /** For each depth and shape: all that precedes each value. */
  private readonly labels: Map<Shape, string[]>[] = [];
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
    else if (value instanceof OrderedDict) this.dict(value as OrderedDict<Data<object>>, depth + 1);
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

  private label(key: string, index: number, depth: number): string {
    const before = index === 0 ? `{${this.breaks[depth]}` : this.commas[depth];
    const colon = this.style.indent || this.style.spaced ? ': ' : ':';
    return before + this.paint(this.quote(key), 'key') + colon;
  }

  private labelsOf(shape: Shape, depth: number): string[] {
    let labels = this.labels[depth].get(shape);
    if (labels === undefined) {
      labels = shape.keys.map((key, index) => flattened(this.label(key, index, depth)));
      this.labels[depth].set(shape, labels);
    }
    return labels;
  }

  private enter(container: object, depth: number): void {
    const { indent, spaced } = this.style;
    while (this.breaks.length <= depth) {
      const lineBreak = indent ? `\n${indent.repeat(this.breaks.length)}` : '';
      this.breaks.push(lineBreak);
      this.labels.push(new Map());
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

  private setAside(): void {
    const piece = this.out;
    this.out = '';
    if (this.style.drain) this.style.drain(piece);
    else this.pieces.push(flattened(piece));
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

  private dict(dict: OrderedDict<Data<object>>, depth: number): void {
    if (dict.size === 0) {
      this.out += '{}';
      return;
    }
    this.enter(dict, depth);
    if (dict.map === null && !this.style.sortKeys) {
      const labels = this.labelsOf(dict.shape, depth);
      for (let i = 0; i < labels.length; i++) {
        this.out += labels[i];
        this.write(dict.items[i], depth);
      }
    } else this.entries(this.style.sortKeys ? [...dict].sort(byKey) : dict, depth);
    this.leave(dict, depth, '}');
  }

  private entries(entries: Iterable<[string, Data<object>]>, depth: number): void {
    let index = 0;
    for (const [key, value] of entries) {
      this.out += this.label(key, index++, depth);
      this.write(value, depth);
      if (this.out.length > PIECE_SIZE) this.setAside();
    }
  }
}

/** A rope of small strings is many times its own size, until someone reads from it. */
function flattened(text: string): string {
  return text.charCodeAt(0) >= 0 ? text : '';
}

function byKey(a: [string, unknown], b: [string, unknown]): number {
  return a[0] < b[0] ? -1 : 1;
}
