/**
 * TSV8: a table with typed columns, one row to a line.
 *
 * Every line starts with a gutter cell. It is `!tsv8` for the column names, `!type` or another
 * attribute's name for the rest of the header, and empty for a row.
 */

import { isValidUtf8 } from '../text/utf8.ts';
import { type Data, DecodeError, Float } from './data.ts';
import { decodeJson } from './json-decoder.ts';
import { formatFloat } from './numbers.ts';
import { quoteJ8 } from './quote.ts';
import { StringDecoder } from './string-decoder.ts';

export const columnTypes = ['Str', 'Int', 'Float', 'Bool', 'Any'] as const;
export type ColumnType = (typeof columnTypes)[number];

export interface Column {
  name: string;
  type: ColumnType;
  /** Its cell in each other line of the header, such as `group`. */
  attributes: Map<string, string>;
}

/** The cell of a column that lacks an attribute. */
const NO_ATTRIBUTE = '-';

export function column(name: string, type: ColumnType): Column {
  return { name, type, attributes: new Map() };
}

function startsWithQuote(text: string): boolean {
  const first = text.charCodeAt(0);
  if (first === 0x22 || first === 0x27) return true;
  if (text.length < 2) return false;
  const second = text.charCodeAt(1);
  return second === 0x27 ? first === 0x62 || first === 0x75 : second === 0x22 && first === 0x6a;
}

function isPadded(text: string): boolean {
  return text.charCodeAt(0) === 0x20 || text.charCodeAt(text.length - 1) === 0x20;
}

/**
 * Whether the line has spaces around a cell that can only be padding. Around bare text they prove
 * nothing, since stored tables have such cells. For a line of the header, give no columns.
 */
export function showsPadding(line: string, columns: Column[]): boolean {
  const [gutter, ...cells] = line.split('\t');
  const mayBeText = (cell: string, index: number): boolean => {
    const type = columns.at(index)?.type ?? (gutter === '!tsv8' ? 'Str' : null);
    return (type === 'Str' || type === 'Any') && !startsWithQuote(cell);
  };
  return isPadded(gutter) || cells.some((cell, i) => isPadded(cell) && !mayBeText(cell, i));
}

export function withoutPadding(line: string): string {
  return line.replace(/(?<=^|\t) +|(?<! ) +(?=\t|$)/g, '');
}

/** A cell of a Str column. */
export function textCell(text: string): string {
  if (text === '') return text;
  let all = 0;
  for (let at = 0; at < text.length; at++) {
    const byte = text.charCodeAt(at);
    if (byte < 0x20) return quoteJ8(text);
    all |= byte;
  }
  const isAmbiguous = text === 'null' || startsWithQuote(text) || isPadded(text);
  return isAmbiguous || (all > 0x7f && !isValidUtf8(text)) ? quoteJ8(text) : text;
}

export function readText(cell: string): string {
  if (cell === '' || !startsWithQuote(cell)) return cell;
  const reader = new StringDecoder(cell);
  const text = reader.j8String();
  if (text !== null && reader.at === cell.length) return text;
  throw new DecodeError('unexpected text after a quoted cell', reader.at, cell.length);
}

const literal = /^(?:[[{]|(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)$)/;

/** A cell that reads back as the same value in a column of its own type, or of type Any. */
export function valueCell<T>(value: Data<T>, encode: (value: Data<T>) => string): string {
  if (typeof value === 'string') {
    return value === '' || literal.test(value) ? quoteJ8(value) : textCell(value);
  }
  if (typeof value !== 'object') return `${value as number}`;
  const isFinite = value instanceof Float && Number.isFinite(value.value);
  return isFinite ? formatFloat(value.value) : encode(value);
}

function smallInt(cell: string): number {
  let value = 0;
  for (let at = 0; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9 || at > 14) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** Such as `12.50`; otherwise -1. Both operands of the division are exact, so it rounds rightly. */
function smallDecimal(cell: string): number {
  const point = cell.indexOf('.');
  if (point < 1 || point === cell.length - 1 || cell.length > 15) return -1;
  let digits = 0;
  let scale = 1;
  for (let at = 0; at < cell.length; at++) {
    if (at === point) continue;
    const digit = cell.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    digits = digits * 10 + digit;
    if (at > point) scale *= 10;
  }
  return point > 1 && cell.charCodeAt(0) === 0x30 ? -1 : digits / scale;
}

/** A cell that does not fit its column's type keeps the type that it shows. */
export function readCell(cell: string, type: ColumnType): Data {
  if (type === 'Str') return cell === 'null' ? null : readText(cell);
  if (cell === '') return null;
  const small = smallInt(cell);
  // Only in a column of numbers can `007` be one.
  if (small >= 0 && type === 'Any' && cell.length > 1 && cell[0] === '0') return cell;
  if (small >= 0) return type === 'Float' ? new Float(small) : small;
  const decimal = smallDecimal(cell);
  if (decimal >= 0) return new Float(decimal);
  if (type === 'Bool' && /^(?:true|false)$/i.test(cell)) return cell.length === 4;
  if (!literal.test(cell)) return readText(cell);
  const value = decodeJson(cell, true);
  return type === 'Float' && typeof value === 'number' ? new Float(value) : value;
}

export function typeOfValue(value: unknown): ColumnType | null {
  if (value === null) return null;
  if (typeof value === 'string') return 'Str';
  if (typeof value === 'boolean') return 'Bool';
  if (typeof value !== 'object') return 'Int';
  return value instanceof Float ? 'Float' : 'Any';
}

/** The type of a column that holds values of both types. Null stands for no value yet. */
export function widen(a: ColumnType | null, b: ColumnType | null): ColumnType | null {
  if (a === null || b === null || a === b) return a ?? b;
  return (a === 'Int' && b === 'Float') || (a === 'Float' && b === 'Int') ? 'Float' : 'Any';
}

/** The lines of the header, each as its cells with the gutter first. */
export function headerRows(columns: Column[]): string[][] {
  const attributes = new Set(columns.flatMap((item) => [...item.attributes.keys()]));
  return [
    ['!tsv8', ...columns.map(({ name }) => textCell(name))],
    ['!type', ...columns.map(({ type }) => type)],
    ...[...attributes].map((name) => [
      `!${name}`,
      ...columns.map((item) => item.attributes.get(name) ?? NO_ATTRIBUTE),
    ]),
  ];
}

export function formatHeader(columns: Column[]): string {
  return headerRows(columns)
    .map((cells) => `${cells.join('\t')}\n`)
    .join('');
}

export function parseNames(line: string): Column[] {
  const [gutter, ...names] = line.split('\t');
  if (gutter === '!tsv8') return names.map((name) => column(readText(name), 'Str'));
  throw new DecodeError('this is not TSV8, which starts with !tsv8', 0, gutter.length);
}

/** Applies one more line of the header. */
export function parseAttribute(line: string, columns: Column[]): void {
  const [gutter, ...cells] = line.split('\t');
  if (cells.length !== columns.length) {
    const counts = `${cells.length} cells, for ${columns.length} columns`;
    throw new DecodeError(`the ${gutter} line has ${counts}`, 0, line.length);
  }
  cells.forEach((cell, i) => {
    if (gutter === '!type') {
      const type = columnTypes.find((known) => known === cell);
      if (type === undefined)
        throw new DecodeError(`unknown column type '${cell}'`, 0, line.length);
      columns[i].type = type;
    } else if (cell !== NO_ATTRIBUTE) columns[i].attributes.set(gutter.slice(1), cell);
  });
}
