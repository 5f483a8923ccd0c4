/** Writes JSON and JSON8. */

import { ByteWriter } from '../text/byte-writer.ts';
import { copyOf } from '../text/piece.ts';
import { type Data, EncodeError, Float, Spelled } from './data.ts';
import { formatDouble } from './decimal.ts';
import { OrderedDict, type Shape } from './dict.ts';
import { NESTING_LIMIT } from './json-decoder.ts';
import { formatFloat, formatInt } from './numbers.ts';
import { type Layout, layoutOf, writePlain } from './plain-json.ts';
import { quoteJ8, quoteJson } from './quote.ts';

export interface JsonStyle {
  /** Write bytes that are not UTF-8 as `b'…'`, rather than lose them. */
  j8?: boolean;
  /** One level of indentation; with none, all goes on one line. */
  indent?: string;
  /** On one line, put a space after each colon and comma. */
  spaced?: boolean;
  /** Give each item a line of its own, even with no indentation. */
  multiline?: boolean;
  /** Follow jq: a bare number is a double, DEL is escaped, and what lies too deep is left out. */
  jq?: boolean;
  sortKeys?: boolean;
  colour?: boolean;
  /** Turns a value that is not data into some that is, or throws. */
  convert?: (value: object) => Data<object>;
  /** Takes the text so far whenever there is plenty, so that all of it is never held at once. */
  drain?: (text: string) => void;
}

/** Only a value this deep is checked for cycles, so that ordinary ones pay nothing. */
const SUSPICIOUS_DEPTH = 50;
export const TOO_DEEP = '<skipped: too deep>';

/** Encoders can share it, since `encode` finishes before another call starts. */
const sharedWriter = new ByteWriter();

const colours = { key: '34;1', string: '32', null: '90' } as const;

/** A part of a larger value, as `encodePart` wrote it. */
export class Encoded {
  constructor(readonly text: string) {}
}

export class JsonEncoder {
  private readonly pieces: string[] = [];
  private readonly open = new Set<object>();
  /** For each depth: what precedes the first item, and what precedes the others. */
  private readonly breaks: string[] = [];
  private readonly commas: string[] = [];
  /** For each depth and shape: all that precedes each value. */
  private readonly labels: Map<Shape, string[]>[] = [];
  private readonly lastShapes: (Shape | null)[] = [];
  private readonly lastLabels: string[][] = [];
  private readonly colour: boolean;
  private readonly colon: string;
  private readonly layout: Layout;
  private readonly take: (piece: string) => void;

  constructor(
    private readonly style: JsonStyle,
    private readonly out: ByteWriter = sharedWriter,
  ) {
    this.colour = style.colour ?? false;
    this.colon = style.indent || style.spaced || style.multiline ? ': ' : ':';
    this.layout = layoutOf(style.sortKeys ? [] : this.breaks, this.commas, this.colon);
    this.take = style.drain ?? ((piece) => this.pieces.push(piece));
  }

  /** For a value within `depth` containers. The style must have no `drain`. */
  encodePart(value: Data, depth: number): Encoded {
    return new Encoded(this.encode(value, depth));
  }

  encode(value: Data<object>, depth = 0): string {
    // A call that failed has left these as they were at the time.
    if (this.pieces.length > 0) this.pieces.length = 0;
    if (this.open.size > 0) this.open.clear();
    this.out.begin(this.take);
    this.write(value, depth);
    const last = this.out.rest();
    return this.pieces.length === 0 ? last : this.pieces.splice(0).join('') + last;
  }

  /** Adds `before`, and then a value, to what the writer holds. */
  write(value: Data<object>, depth: number, before = ''): void {
    const { out } = this;
    const mayBePlain = depth <= NESTING_LIMIT && (!this.colour || typeof value === 'number');
    const end = mayBePlain
      ? writePlain(out.bytes, out.length, before, value, depth, this.layout)
      : -1;
    if (end >= 0) out.length = end;
    else this.writeOther(value, depth, before);
  }

  private writeOther(value: Data<object>, depth: number, before: string): void {
    this.out.text(before);
    if (depth > NESTING_LIMIT) this.out.text(TOO_DEEP);
    else if (typeof value === 'string') this.out.text(this.paint(this.quote(value), 'string'));
    else if (typeof value !== 'object' || value === null) this.out.text(this.word(value));
    else if (Array.isArray(value)) this.list(value as Data<object>[], depth + 1);
    else if (value instanceof OrderedDict) this.dict(value as OrderedDict<Data<object>>, depth + 1);
    else if (value instanceof Spelled) this.out.text(value.spelling);
    else if (value instanceof Float) {
      this.out.text(Number.isFinite(value.value) ? formatFloat(value.value) : 'null');
    } else if (value instanceof Encoded) this.out.text(value.text);
    else if (this.style.convert) this.write(this.style.convert(value), depth);
    else throw new EncodeError('only data can be written as JSON');
  }

  private word(value: number | bigint | boolean | null): string {
    if (typeof value === 'boolean') return value ? 'true' : 'false';
    if (value === null) return this.paint('null', 'null');
    if (typeof value === 'bigint') return value.toString();
    return this.style.jq ? formatDouble(value) : formatInt(value);
  }

  private quote(text: string): string {
    if (this.style.jq) return quoteJson(text).replaceAll('\x7f', '\\u007f');
    return this.style.j8 ? quoteJ8(text) : quoteJson(text);
  }

  private paint(text: string, role: keyof typeof colours): string {
    return this.colour ? `\x1b[${colours[role]}m${text}\x1b[0m` : text;
  }

  private label(key: string, index: number, depth: number): string {
    const before = index === 0 ? `{${this.breaks[depth]}` : this.commas[depth];
    return before + this.paint(this.quote(key), 'key') + this.colon;
  }

  private labelsOf(shape: Shape, depth: number): string[] {
    if (this.lastShapes[depth] === shape) return this.lastLabels[depth];
    let labels = this.labels[depth].get(shape);
    if (labels === undefined) {
      labels = shape.keys.map((key, index) => copyOf(this.label(key, index, depth)));
      this.labels[depth].set(shape, labels);
    }
    this.lastShapes[depth] = shape;
    this.lastLabels[depth] = labels;
    return labels;
  }

  private enter(container: object, depth: number): void {
    const { indent = '', spaced, multiline } = this.style;
    while (this.breaks.length <= depth) {
      const lineBreak = indent || multiline ? `\n${indent.repeat(this.breaks.length)}` : '';
      this.breaks.push(lineBreak);
      this.labels.push(new Map());
      this.lastShapes.push(null);
      this.lastLabels.push([]);
      this.commas.push(!indent && spaced ? ', ' : `,${lineBreak}`);
    }
    if (depth <= SUSPICIOUS_DEPTH || this.style.jq) return;
    if (this.open.has(container)) throw new EncodeError('a value holds itself', container);
    if (depth > NESTING_LIMIT)
      throw new EncodeError(`nested more than ${NESTING_LIMIT} levels deep`);
    this.open.add(container);
  }

  private leave(container: object, depth: number, bracket: number): void {
    if (depth > SUSPICIOUS_DEPTH) this.open.delete(container);
    this.out.text(this.breaks[depth - 1]);
    this.out.byte(bracket);
  }

  private list(items: Data<object>[], depth: number): void {
    if (items.length === 0) return this.out.text('[]');
    this.enter(items, depth);
    this.out.byte(0x5b);
    for (let i = 0; i < items.length; i++) {
      this.write(items[i], depth, i === 0 ? this.breaks[depth] : this.commas[depth]);
    }
    this.leave(items, depth, 0x5d);
  }

  private dict(dict: OrderedDict<Data<object>>, depth: number): void {
    if (dict.size === 0) return this.out.text('{}');
    this.enter(dict, depth);
    if (dict.map === null && !this.style.sortKeys) {
      const labels = this.labelsOf(dict.shape, depth);
      for (let i = 0; i < labels.length; i++) this.write(dict.at(i), depth, labels[i]);
    } else this.entries(this.style.sortKeys ? [...dict].sort(byKey) : dict, depth);
    this.leave(dict, depth, 0x7d);
  }

  private entries(entries: Iterable<[string, Data<object>]>, depth: number): void {
    let index = 0;
    for (const [key, value] of entries) {
      this.out.text(this.label(key, index++, depth));
      this.write(value, depth);
    }
  }
}

function byKey(a: [string, unknown], b: [string, unknown]): number {
  return a[0] < b[0] ? -1 : 1;
}
