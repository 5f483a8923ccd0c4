/** Writes JSON in colour, as `JQ_COLORS` asks. */

import { NESTING_LIMIT } from '../../../../lang/data/json-decoder.ts';
import { type JsonStyle, TOO_DEEP } from '../../../../lang/data/json-encoder.ts';
import { isIterable } from '../values/access.ts';
import { rankOf, sortedKeys } from '../values/compare.ts';
import { isObject, type Json, toJson } from '../values/value.ts';

/** The colours of null, false, true, numbers, strings, arrays, objects and keys. */
export const defaultPalette = ['0;90', '0;39', '0;39', '0;39', '0;32', '1;39', '1;39', '1;34'];
const KEY = 7;

/** Null if the setting is not a list of colours. */
export function parsePalette(setting: string): string[] | null {
  const given =
    setting === '' ? [] : setting.replace(/:$/, '').split(':').slice(0, defaultPalette.length);
  if (given.some((colour) => /[^\d;]/.test(colour))) return null;
  return defaultPalette.map((usual, i) => given[i] ?? usual);
}

export function painter(
  palette: string[],
  { indent = '', multiline, sortKeys }: JsonStyle,
): (value: Json) => string {
  const tint = (role: number, text: string): string => `\x1b[${palette[role]}m${text}\x1b[0m`;
  const lineBreak = (depth: number): string => (multiline ? `\n${indent.repeat(depth)}` : '');

  function paint(value: Json, depth: number): string {
    if (depth > NESTING_LIMIT) return TOO_DEEP;
    const role = rankOf(value);
    if (!isIterable(value)) return tint(Number.isNaN(value) ? rankOf(null) : role, toJson(value));
    const colon = tint(role, ':') + (multiline ? ' ' : '');
    const items = isObject(value)
      ? (sortKeys ? sortedKeys(value) : value.keys()).map(
          (key) => tint(KEY, toJson(key)) + colon + paint(value.get(key) ?? null, depth + 1),
        )
      : value.map((item) => paint(item, depth + 1));
    const [open, close] = isObject(value) ? '{}' : '[]';
    if (items.length === 0) return tint(role, open + close);
    const inner = lineBreak(depth + 1);
    return (
      tint(role, open) +
      inner +
      items.join(tint(role, ',') + inner) +
      lineBreak(depth) +
      tint(role, close)
    );
  }

  return (value) => paint(value, 0);
}
