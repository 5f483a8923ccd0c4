/** What the readers and writers of YAML and TOML have in common. */

import { narrowInt } from '../../../lang/data/numbers.ts';
import { fromBytes, isValidUtf8 } from '../../../lang/text/utf8.ts';
import { withoutBashArray } from '../../value/comparison.ts';
import type { Int } from '../../value/int.ts';
import { Dict, Float, typeName, type Value } from '../../value/value.ts';
import { badData } from '../core/errors.ts';

/** A value as the libraries see one: a bigint is an Int, a number is a Float, and text is UTF-16. */
export type Plain = null | boolean | bigint | number | string | Plain[] | Map<string, Plain>;

export function decodedText(bytes: string, format: string): string {
  if (!isValidUtf8(bytes)) throw badData(`${format} must be in UTF-8, and this text is not`);
  return fromBytes(bytes);
}

export function documentText(bytes: string, format: string): string {
  return decodedText(bytes.replace(/^\xef\xbb\xbf/, ''), format);
}

export function intOf(value: bigint): Int {
  const int = narrowInt(value);
  if (int === null) throw badData(`${value} does not fit in an Int`);
  return int;
}

/** `within` holds the containers on the way to the value, so that a cycle is found. */
export function toPlain(given: Value, format: string, within: Value[] = []): Plain {
  const value = withoutBashArray(given);
  if (value === null || typeof value === 'boolean') return value;
  if (typeof value === 'string') return decodedText(value, format);
  if (typeof value !== 'object') return BigInt(value);
  if (value instanceof Float) return value.value;
  if (within.includes(value)) throw badData(`${format} cannot hold a value that contains itself`);
  const inner = (item: Value): Plain => toPlain(item, format, [...within, value]);
  if (Array.isArray(value)) return value.map(inner);
  if (!(value instanceof Dict))
    throw badData(`${format} cannot hold a value of type ${typeName(value)}`);
  return new Map([...value].map(([key, item]) => [decodedText(key, format), inner(item)]));
}
