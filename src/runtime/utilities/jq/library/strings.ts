/** The builtins on strings, and the conversions from and to them. */

import { DecodeError } from '../../../../lang/data/data.ts';
import { parseDecimalLiteral } from '../../../../lang/data/decimal.ts';
import { JsonDecoder } from '../../../../lang/data/json-decoder.ts';
import {
  charLength,
  charStart,
  codePointAt,
  countChars,
  encodeChar,
  lowerCase,
  upperCase,
} from '../../../../lang/text/utf8.ts';
import { explainBadJson } from '../streams/scanner.ts';
import type { Native } from '../syntax/tree.ts';
import { index, isIterable, itemsOf } from '../values/access.ts';
import { add, split } from '../values/arithmetic.ts';
import { doubleOf, isNumber, type Json, raise, reject, toJson, toText } from '../values/value.ts';

function text(value: Json, complaint: string): string {
  return typeof value === 'string' ? value : raise(complaint);
}

const NOT_EXPLODABLE = 'explode input must be a string';

function explode(input: Json): Json {
  const bytes = text(input, NOT_EXPLODABLE);
  const points: number[] = [];
  for (let at = 0; at < bytes.length; at += charLength(bytes, at))
    points.push(codePointAt(bytes, at));
  return points;
}

function charOf(item: Json): string {
  const point = isNumber(item) ? Math.trunc(doubleOf(item)) : NaN;
  if (Number.isNaN(point)) reject(item, "can't be imploded, unicode codepoint needs to be numeric");
  const isCharacter = point >= 0 && point <= 0x10ffff && (point < 0xd800 || point > 0xdfff);
  return encodeChar(isCharacter ? point : 0xfffd);
}

/** Unicode's White_Space, in UTF-8. */
const space =
  /^(?:[\t-\r ]|\xc2[\x85\xa0]|\xe1\x9a\x80|\xe2\x80[\x80-\x8a\xa8\xa9\xaf]|\xe2\x81\x9f|\xe3\x80\x80)$/;

function trimmer(trimsStart: boolean, trimsEnd: boolean): Native {
  return (input) => {
    const bytes = text(input, 'trim input must be a string');
    let start = 0;
    let end = bytes.length;
    while (trimsStart && space.test(bytes.slice(start, start + charLength(bytes, start))))
      start += charLength(bytes, start);
    while (trimsEnd && end > start && space.test(bytes.slice(charStart(bytes, end), end)))
      end = charStart(bytes, end);
    return bytes.slice(start, end);
  };
}

function join(items: Json, separator: Json): Json {
  let joined: Json = null;
  for (const item of itemsOf(items)) {
    const piece = item === null || isIterable(item) ? item : toText(item);
    joined = add(joined === null ? '' : add(joined, separator), piece);
  }
  return joined ?? '';
}

/** Where `part` starts, in characters. Matches may overlap. */
function placesInText(whole: Json, part: Json): Json {
  if (typeof whole !== 'string') return reject(whole, 'cannot be searched, as it is not a string');
  if (typeof part !== 'string') return reject(part, 'is not a string');
  const places: number[] = [];
  let counted = 0;
  for (let at = part === '' ? -1 : whole.indexOf(part); at >= 0; at = whole.indexOf(part, at + 1)) {
    places.push((places.at(-1) ?? 0) + countChars(whole.slice(counted, at)));
    counted = at;
  }
  return places;
}

function indices(whole: Json, part: Json): Json {
  if (Array.isArray(whole)) return index(whole, Array.isArray(part) ? part : [part]);
  return typeof whole === 'string' && typeof part === 'string'
    ? placesInText(whole, part)
    : index(whole, part);
}

export function fromJson(input: Json): Json {
  if (typeof input !== 'string') return reject(input, 'only strings can be parsed');
  try {
    return new JsonDecoder(input, false, 'jq').document() as Json;
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    return raise(`${explainBadJson(input)} (while parsing '${input}')`);
  }
}

function toNumber(input: Json): Json {
  if (isNumber(input)) return input;
  return (
    (typeof input === 'string' ? parseDecimalLiteral(input) : null) ??
    reject(input, 'cannot be parsed as a number')
  );
}

function toBoolean(input: Json): Json {
  if (input === 'true' || input === 'false') return input === 'true';
  return typeof input === 'boolean' ? input : reject(input, 'cannot be parsed as a boolean');
}

function onTwoStrings(complaint: string, apply: (input: string, other: string) => Json): Native {
  return (input, other) => apply(text(input, complaint), text(other, complaint));
}

const NO_START = 'startswith() requires string inputs';
const NO_END = 'endswith() requires string inputs';

export const stringNatives: Record<string, Native> = {
  'tostring/0': toText,
  'tojson/0': toJson,
  'fromjson/0': fromJson,
  'tonumber/0': toNumber,
  'toboolean/0': toBoolean,
  'utf8bytelength/0': (input) =>
    typeof input === 'string' ? input.length : reject(input, 'only strings have UTF-8 byte length'),
  'explode/0': explode,
  'implode/0': (input) =>
    Array.isArray(input) ? input.map(charOf).join('') : raise('implode input must be an array'),
  'ascii_downcase/0': (input) => lowerCase(text(input, NOT_EXPLODABLE), false),
  'ascii_upcase/0': (input) => upperCase(text(input, NOT_EXPLODABLE), false),
  'trim/0': trimmer(true, true),
  'ltrim/0': trimmer(true, false),
  'rtrim/0': trimmer(false, true),
  'startswith/1': onTwoStrings(NO_START, (input, start) => input.startsWith(start)),
  'endswith/1': onTwoStrings(NO_END, (input, end) => input.endsWith(end)),
  'ltrimstr/1': onTwoStrings(NO_START, (input, start) =>
    input.startsWith(start) ? input.slice(start.length) : input,
  ),
  'rtrimstr/1': onTwoStrings(NO_END, (input, end) =>
    input.endsWith(end) ? input.slice(0, input.length - end.length) : input,
  ),
  'split/1': onTwoStrings('split input and separator must be strings', split),
  'join/1': join,
  'indices/1': indices,
  '_strindices/1': placesInText,
};
