/** Writes JSON and JSON8. */

import { flattened } from '../text/rope.ts';
import { type Data, EncodeError, Float } from './data.ts';
import { OrderedDict, type Shape } from './dict.ts';
import { NESTING_LIMIT } from './json-decoder.ts';
import { formatFloat, formatInt } from './numbers.ts';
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
/** Text is a tree of its parts until it is set aside, and a small tree dies before a collection. */
const PIECE_SIZE = 1 << 11;
const PIECES_PER_DRAIN = 32;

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
  private readonly colour: boolean;

  constructor(private readonly style: JsonStyle) {
    this.colour = style.colour ?? false;
  }

  /** For a value within `depth` containers. The style must have no `drain`. */
  encodePart(value: Data, depth: number): Encoded {
    return new Encoded(flattened(this.encode(value, depth)));
  }

  encode(value: Data<object>, depth = 0): string {
    const last = this.write('', value, depth);
    return this.pieces.length === 0 ? last : this.pieces.splice(0).join('') + last;
  }

  /** Gives `out` with the value added. Text in a variable is cheaper to add to than in a field. */
  private write(out: string, value: Data<object>, depth: number): string {
    if (typeof value === 'string') {
      const isPlain = !this.colour && isPlainJson(value);
      return out + (isPlain ? '"' + value + '"' : this.paint(this.quote(value), 'string'));
    }
    if (typeof value === 'number') return out + formatInt(value);
    if (typeof value === 'boolean') return out + (value ? 'true' : 'false');
    if (typeof value === 'bigint') return out + value.toString();
    if (value === null) return out + this.paint('null', 'null');
    if (Array.isArray(value)) return this.list(out, value as Data<object>[], depth + 1);
    if (value instanceof OrderedDict)
      return this.dict(out, value as OrderedDict<Data<object>>, depth + 1);
    if (value instanceof Float)
      return out + (Number.isFinite(value.value) ? formatFloat(value.value) : 'null');
    if (value instanceof Encoded) return out + value.text;
    if (this.style.convert) return this.write(out, this.style.convert(value), depth);
    throw new EncodeError('only data can be written as JSON');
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

  private leave(container: object, depth: number, bracket: string): string {
    if (depth > SUSPICIOUS_DEPTH) this.open.delete(container);
    return this.breaks[depth - 1] + bracket;
  }

  /** Gives what is left of `out` after any long text has been put away. */
  private setAside(out: string): string {
    if (out.length < PIECE_SIZE) return out;
    const count = this.pieces.push(flattened(out));
    if (count === PIECES_PER_DRAIN) this.style.drain?.(this.pieces.splice(0).join(''));
    return '';
  }

  private list(out: string, items: Data<object>[], depth: number): string {
    if (items.length === 0) return out + '[]';
    this.enter(items, depth);
    for (let i = 0; i < items.length; i++) {
      out += i === 0 ? '[' + this.breaks[depth] : this.commas[depth];
      out = this.setAside(this.write(out, items[i], depth));
    }
    return out + this.leave(items, depth, ']');
  }

  private dict(out: string, dict: OrderedDict<Data<object>>, depth: number): string {
    if (dict.size === 0) return out + '{}';
    this.enter(dict, depth);
    if (dict.map === null && !this.style.sortKeys) {
      const labels = this.labelsOf(dict.shape, depth);
      for (let i = 0; i < labels.length; i++)
        out = this.write(out + labels[i], dict.items[i], depth);
    } else out = this.entries(out, this.style.sortKeys ? [...dict].sort(byKey) : dict, depth);
    return out + this.leave(dict, depth, '}');
  }

  private entries(out: string, entries: Iterable<[string, Data<object>]>, depth: number): string {
    let index = 0;
    for (const [key, value] of entries) {
      out = this.setAside(this.write(out + this.label(key, index++, depth), value, depth));
    }
    return out;
  }
}

function byKey(a: [string, unknown], b: [string, unknown]): number {
  return a[0] < b[0] ? -1 : 1;
}
