/** Functions that build, split and encode strings. */

import { DecodeError, EncodeError } from '../../../lang/data/data.ts';
import { decodeJ8Line } from '../../../lang/data/j8-lines.ts';
import { decodeJson } from '../../../lang/data/json-decoder.ts';
import type { JsonEncoder } from '../../../lang/data/json-encoder.ts';
import { quoteJ8Line } from '../../../lang/data/quote.ts';
import { joinShort, runesShort } from '../../../lang/text/primitives.ts';
import { charLength, codePointAt, encodeChar } from '../../../lang/text/utf8.ts';
import { sys } from '../../os/sys.ts';
import { textsOf } from '../../value/convert.ts';
import { exprError } from '../../value/expr-error.ts';
import { describeEncodeError, valueEncoder } from '../../value/json.ts';
import { dictOf, type List, type Value } from '../../value/value.ts';
import { badData } from '../core/errors.ts';
import { any, bool, int, list, named, native, optional, str } from './native.ts';
import type { Native, NativeTable } from './native.ts';

/** Turns the faults of a codec into errors that `try` can describe. */
export function withCodecErrors<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof EncodeError) {
      throw badData(describeEncodeError(error));
    }
    if (!(error instanceof DecodeError)) throw error;
    // Scripts written for Oils look for its name of the missing token.
    const token = error.missing === null ? '' : `Expected Id.J8_${error.missing}: `;
    const place = dictOf([
      ['start_pos', error.start],
      ['end_pos', error.end],
    ]);
    const message = `${token}${error.message}, at byte ${error.start}`;
    throw badData(message, place);
  }
}

export function indentOf(space: number): string {
  return ' '.repeat(Math.min(Math.max(space, 0), 100));
}

function encoder(format: string, j8: boolean): Native {
  // An encoder learns the keys of what it writes, so there is one for each style.
  const encoders = new Map<number, JsonEncoder>();
  const encode = (value: Value, space: number, typeErrors: boolean): string => {
    const indent = indentOf(space);
    const style = typeErrors ? indent.length : ~indent.length;
    let chosen = encoders.get(style);
    if (chosen === undefined)
      encoders.set(style, (chosen = valueEncoder({ j8, indent }, typeErrors)));
    return chosen.encode(value);
  };
  return native(
    `write a value as ${format}`,
    [any('value'), named(int('space'), 0), named(bool('type_errors'), true)],
    (value, space, typeErrors) => withCodecErrors(() => encode(value, space, typeErrors)),
  );
}

function decoder(format: string, j8: boolean): Native {
  return native(`read a value from ${format}`, [str('text')], (text) =>
    withCodecErrors(() => decodeJson(text, j8)),
  );
}

function join(items: List, separator: string): string {
  return joinShort(items, separator) ?? joinTexts(textsOf(items), separator);
}

function joinTexts(texts: string[], separator: string): string {
  return joinShort(texts, separator) ?? texts.join(separator);
}

function runes(text: string): List {
  const short = runesShort(text);
  if (short !== undefined) return short;
  const points: List = [];
  for (let at = 0; at < text.length;) {
    const length = charLength(text, at);
    const point = codePointAt(text, at);
    if (length === 1 && point > 0x7f) throw exprError(`invalid UTF-8 at byte ${at}`);
    points.push(point);
    at += length;
  }
  return points;
}

function bytesOf(text: string): List {
  const bytes: List = [];
  for (let at = 0; at < text.length; at++) bytes.push(text.charCodeAt(at));
  return bytes;
}

function encodeRune(point: Value): string {
  const inRange = typeof point === 'number' && point >= 0 && point <= 0x10ffff;
  if (inRange && (point < 0xd800 || point > 0xdfff)) return encodeChar(point);
  throw exprError('a rune is an Int from 0 to 0x10ffff, and no surrogate');
}

function encodeByte(byte: Value): string {
  if (typeof byte === 'number' && byte >= 0 && byte <= 0xff) return String.fromCharCode(byte);
  throw exprError('a byte is an Int from 0 to 255');
}

export const textFunctions: NativeTable = {
  join: native(
    'join the items of a List into one string',
    [list('items'), optional(str('separator'), '')],
    join,
  ),
  strcmp: native('compare strings by their bytes: -1, 0 or 1', [str('a'), str('b')], (a, b) =>
    a < b ? -1 : a > b ? 1 : 0,
  ),
  maybe: native('give a List of the string, or an empty one', [any('text')], (text) => {
    if (text === null || text === '') return [];
    if (typeof text === 'string') return [text];
    throw exprError('maybe() takes a Str or null');
  }),
  runes: native(
    'list the code points of a string, or of a slice of its bytes',
    [str('text'), named(int('start'), 0), named(int('end'), null)],
    (text, start, end) => runes(text.slice(start, end ?? text.length)),
  ),
  encodeRunes: native('make a string from code points', [list('runes')], (points) =>
    points.map(encodeRune).join(''),
  ),
  bytes: native('list the bytes of a string', [str('text')], bytesOf),
  encodeBytes: native('make a string from bytes', [list('bytes')], (bytes) =>
    bytes.map(encodeByte).join(''),
  ),
  sha256: native('give the SHA-256 digest of a string, in hexadecimal', [str('text')], (text) =>
    sys.sha256(text),
  ),

  toJson: encoder('JSON', false),
  toJson8: encoder('JSON8, which keeps any bytes', true),
  fromJson: decoder('JSON', false),
  fromJson8: decoder('JSON8', true),
  toJ8Line: native('write a string as one line, in quotes if need be', [str('text')], quoteJ8Line),
  fromJ8Line: native('read a string from one line of J8 Lines', [str('line')], (line) =>
    withCodecErrors(() => decodeJ8Line(line)),
  ),
};
