/** The keys of `sort`: which part of a line counts, and how it is ordered. */

import { upperCase } from '../../../lang/text/utf8.ts';
import { fatal } from '../io.ts';
import { quote } from '../quoting.ts';
import { compareVersions } from './versions.ts';

/** A field and a byte within it, each from 1. For an end, byte 0 is the field's last. */
interface Position {
  field: number;
  byte: number;
  skipsBlanks: boolean;
}

export interface Key {
  start: Position;
  end: Position | null;
  /** The letters of the ordering flags, such as `nr`. */
  letters: string;
}

export function wholeLine(letters: string): Key {
  return { start: { field: 1, byte: 1, skipsBlanks: letters.includes('b') }, end: null, letters };
}

/** A key without letters of its own takes the `general` ones. */
export function parseKey(text: string, general: string): Key {
  const match = /^(\d+)(?:\.(\d+))?([bdfghiMnrV]*)(?:,(\d+)(?:\.(\d+))?([bdfghiMnrV]*))?$/.exec(
    text,
  );
  if (!match) fatal(`invalid field specification ${quote(text)}`);
  const own = match[3] + (match.at(6) ?? '');
  const position = (at: number, byte: number): Position => ({
    field: Number(match[at]),
    byte: Number(match.at(at + 1) ?? byte),
    skipsBlanks: (own === '' ? general : match[at + 2]).includes('b'),
  });
  const key = {
    start: position(1, 1),
    end: match.at(4) === undefined ? null : position(4, 0),
    letters: own || general,
  };
  if (key.start.field === 0 || key.start.byte === 0 || key.end?.field === 0) {
    fatal(`fields and characters are numbered from 1: ${quote(text)}`);
  }
  return key;
}

function isBlank(byte: number): boolean {
  return byte === 0x20 || byte === 9 || byte === 10;
}

function skipBlanks(line: string, from: number): number {
  let at = from;
  while (at < line.length && isBlank(line.charCodeAt(at))) at++;
  return at;
}

function endOfField(line: string, from: number, separator: string | null): number {
  if (separator !== null) return (line.indexOf(separator, from) + 1 || line.length + 1) - 1;
  let at = skipBlanks(line, from);
  while (at < line.length && !isBlank(line.charCodeAt(at))) at++;
  return at;
}

function offsetOf(
  line: string,
  { field, byte, skipsBlanks }: Position,
  separator: string | null,
): number {
  let at = 0;
  for (let passed = 1; passed < field && at < line.length; passed++) {
    at = endOfField(line, at, separator) + (separator === null ? 0 : 1);
  }
  if (byte === 0) return endOfField(line, at, separator);
  return (skipsBlanks ? skipBlanks(line, at) : at) + byte;
}

/** What a key makes of a line. A number is text if a double would not hold it exactly. */
export type Value = string | number;

export function compareBytes(a: Value, b: Value): number {
  return a < b ? -1 : a === b ? 0 : 1;
}

function decimal(text: string): Value {
  const digits = /^[ \t\n]*(-?\d*\.?\d*)/.exec(text)?.[1] ?? '';
  return digits.length > 15 ? digits : Number(digits) || 0;
}

function compareDecimals(a: Value, b: Value): number {
  const difference = Number(a) - Number(b);
  if (difference || typeof a === 'number' || typeof b === 'number') return difference;
  const [x, y] = [a, b].map((text) => {
    const [whole, fraction = ''] = text.split('.');
    return BigInt(whole + fraction.padEnd(a.length + b.length, '0'));
  });
  return x < y ? -1 : x === y ? 0 : 1;
}

function general(text: string): number {
  const start = text.trimStart().toLowerCase();
  if (/^[-+]?nan/.test(start)) return -Number.MAX_VALUE;
  if (/^[-+]?inf/.test(start)) return start[0] === '-' ? -Number.MAX_VALUE / 2 : Infinity;
  const value = /^[-+]?0x[\da-f]/.test(start) ? parseInt(start, 16) : parseFloat(start);
  return Number.isNaN(value) ? -Infinity : value;
}

/** The unit counts for more than the number before it. */
function human(text: string): number {
  const value = Number(decimal(text));
  const unit = /^[ \t\n]*-?\d*\.?\d*([kKMGTPEZY])/.exec(text)?.[1].toUpperCase();
  const rank = unit === undefined ? 0 : 'KMGTPEZY'.indexOf(unit) + 1;
  return Math.sign(value) * (rank * 1000 + Math.log1p(Math.abs(value)));
}

const months = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');

const readers = new Map<string, (text: string) => Value>([
  ['n', decimal],
  ['g', general],
  ['h', human],
  ['M', (text) => months.indexOf(text.trimStart().slice(0, 3).toUpperCase())],
  ['V', (text) => text],
]);

export interface Order {
  /** Its values are texts, ordered by their bytes. */
  isBytewise: boolean;
  isReversed: boolean;
  valueOf(line: string): Value;
  compare(a: Value, b: Value): number;
}

export function orderOf({ start, end, letters }: Key, separator: string | null): Order {
  const kinds = [...readers.keys()].filter((letter) => letters.includes(letter));
  const ignored = letters.includes('d')
    ? /[^ \t\nA-Za-z0-9]/g
    : letters.includes('i')
      ? /[^ -~]/g
      : null;
  if (kinds.length > 1 || (ignored && /[nghM]/.test(letters)))
    fatal(`options '-${letters}' are incompatible`);
  const read = readers.get(kinds[0]);
  const folds = letters.includes('f');
  const versions = (a: Value, b: Value): number => compareVersions(String(a), String(b));
  const compare = kinds[0] === 'n' ? compareDecimals : kinds[0] === 'V' ? versions : compareBytes;
  return {
    isBytewise: read === undefined,
    isReversed: letters.includes('r'),
    valueOf(line) {
      let text = line.slice(
        offsetOf(line, start, separator) - 1,
        end ? offsetOf(line, end, separator) : line.length,
      );
      if (ignored) text = text.replace(ignored, '');
      if (folds) text = upperCase(text, false);
      return read ? read(text) : text;
    },
    compare: letters.includes('r') ? (a, b) => compare(b, a) : compare,
  };
}
