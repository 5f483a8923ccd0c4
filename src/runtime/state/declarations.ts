/** Variables as `declare -p` and `set` print them. */

import {
  doubleQuote,
  hasSpecialCharacters,
  quoteAlways,
  quoteForTrace,
  quoteIfNeeded,
} from '../../lang/text/quote.ts';
import { AssocArray } from '../value/assoc-array.ts';
import { ShellArray } from '../value/shell-array.ts';
import { Attr, attributesByLetter, type Cell, Reference } from './cell.ts';
import type { ShellState } from './shell-state.ts';

export function attributeLetters(flags: number): string {
  return [...attributesByLetter]
    .map(([letter, bit]) => ((flags & bit) !== 0 ? letter : ''))
    .join('');
}

export function quoteKey(key: string, utf8: boolean): string {
  const isPlain = key !== '@' && !hasSpecialCharacters(key) && quoteIfNeeded(key, utf8) === key;
  return isPlain ? key : doubleQuote(key, utf8);
}

/** Gives null if the variable has no value that shell syntax can spell. */
export function quotedValue(
  shell: ShellState,
  cell: Cell,
  quote: (text: string, utf8: boolean) => string,
): string | null {
  const { utf8 } = shell.locale;
  if (cell.value instanceof Reference) return quote(cell.value.text, utf8);
  const value = shell.vars.valueOf(cell.value);
  if (value instanceof ShellArray) {
    const items = value.indices().map((i) => `[${i}]=${doubleQuote(value.get(i) ?? '', utf8)}`);
    return `(${items.join(' ')})`;
  }
  if (value instanceof AssocArray) {
    const item = (key: string): string =>
      `[${quoteKey(key, utf8)}]=${doubleQuote(value.get(key) ?? '', utf8)} `;
    return `(${value.keys().map(item).join('')})`;
  }
  return value === undefined || typeof value === 'object' ? null : quote(`${value}`, utf8);
}

export function hasShellSyntax(shell: ShellState, cell: Cell): boolean {
  return (cell.flags & Attr.Typed) === 0 || quotedValue(shell, cell, doubleQuote) !== null;
}

/** Oils' own spelling, which leaves out the quotes and the indices that are not needed. */
function briefValue(shell: ShellState, cell: Cell): string | null {
  const { utf8 } = shell.locale;
  const quote = (text: string = ''): string => quoteForTrace(text, utf8);
  const { value } = cell;
  if (value instanceof AssocArray) {
    const item = (key: string): string => `[${quoteAlways(key, utf8)}]=${quote(value.get(key))}`;
    return `(${value.keys().toSorted().map(item).join(' ')})`;
  }
  if (!(value instanceof ShellArray)) return quotedValue(shell, cell, quoteForTrace);
  const isDense = value.size === value.end;
  return `(${value
    .indices()
    .map((i) => (isDense ? '' : `[${i}]=`) + quote(value.get(i)))
    .join(' ')})`;
}

export function declarationOf(shell: ShellState, cell: Cell): string {
  const value = shell.options.strict_array
    ? briefValue(shell, cell)
    : quotedValue(shell, cell, doubleQuote);
  const assignment = value === null ? cell.name : `${cell.name}=${value}`;
  return `declare -${attributeLetters(cell.flags) || '-'} ${assignment}`;
}
