/** What generated code calls. None of it changes anything; undefined means that it must give up. */

import { plainInt } from '../../lang/data/numbers.ts';
import { pieceOf } from '../../lang/text/piece.ts';
import { positionOf } from '../../lang/text/search.ts';
import type { Shell } from '../interpreter/shell.ts';
import { isName, Reference, type Cell } from '../state/cell.ts';
import { CharClass } from '../state/splitter.ts';

/** What a scalar means in arithmetic, where nothing at all counts as 0. */
export function numberOf(shell: Shell, value: unknown): number | undefined {
  if (typeof value === 'string' && value !== '') return plainInt(value);
  const isNothing = value === '' || (value === undefined && !shell.options.nounset);
  return isNothing && !shell.options.strict_arith ? 0 : undefined;
}

/** Does the same for a variable, which keeps the number for next time. */
export function numberIn(shell: Shell, cell: Cell): number | undefined {
  const { value } = cell;
  const number = numberOf(shell, value);
  if (number !== undefined && cell.flags === 0 && value !== '' && value !== undefined)
    cell.value = number;
  return number;
}

/** An operand of `%d`: a number, or a quote and an ASCII character. */
export function printfNumber(value: string | number): number | undefined {
  if (typeof value === 'number') return value;
  const isCharacter = value.length === 2 && value[0] === "'" && value.charCodeAt(1) < 0x80;
  return isCharacter ? value.charCodeAt(1) : plainInt(value);
}

/** Where a nameref to a whole variable leads; any other cell stands for itself. */
export function targetOf(shell: Shell, cell: Cell): Cell {
  const { value } = cell;
  return value instanceof Reference && value.subscript === null
    ? shell.vars.find(value.name)
    : cell;
}

export function variableNamed(shell: Shell, name: string): Cell | undefined {
  return isName(name) ? shell.vars.find(name) : undefined;
}

/** What `local -n` would store in the cell. */
export function referenceFor(cell: Cell, text: string): Reference | undefined {
  const reference = Reference.parse(text);
  return reference === null || reference.name === cell.name ? undefined : reference;
}

/** Whether an unquoted expansion gives exactly one field, with no pattern in it. */
export function isOneField(shell: Shell, text: string): boolean {
  const { classes } = shell.splitter();
  for (let i = 0; i < text.length; i++)
    if (classes[text.charCodeAt(i)] !== CharClass.Plain) return false;
  return text !== '';
}

/** Says whether field splitting leaves every number whole. */
export function keepsNumbersWhole(shell: Shell): boolean {
  return !shell.splitter().splitsNumbers;
}

export function afterFirst(text: string, mark: string): string {
  const at = positionOf(text, mark);
  return at < 0 ? text : pieceOf(text, at + mark.length, text.length);
}

export function beforeFirst(text: string, mark: string): string {
  const at = positionOf(text, mark);
  return at < 0 ? text : pieceOf(text, 0, at);
}

// `lastIndexOf` is a call into the engine's slow runtime.
function findLast(text: string, mark: string): number {
  if (mark.length !== 1) return text.lastIndexOf(mark);
  const code = mark.charCodeAt(0);
  let at = text.length - 1;
  while (at >= 0 && text.charCodeAt(at) !== code) at--;
  return at;
}

export function afterLast(text: string, mark: string): string {
  const at = findLast(text, mark);
  return at < 0 ? text : pieceOf(text, at + mark.length, text.length);
}

export function beforeLast(text: string, mark: string): string {
  const at = findLast(text, mark);
  return at < 0 ? text : pieceOf(text, 0, at);
}

export function withoutPrefix(text: string, mark: string): string {
  return text.startsWith(mark) ? text.slice(mark.length) : text;
}

export function withoutSuffix(text: string, mark: string): string {
  return text.endsWith(mark) ? text.slice(0, text.length - mark.length) : text;
}

/** By the operator and the pattern, in which `x` stands for a text. */
export const strippers = new Map([
  ['#*x', afterFirst],
  ['##*x', afterLast],
  ['%x*', beforeLast],
  ['%%x*', beforeFirst],
  ['#x', withoutPrefix],
  ['##x', withoutPrefix],
  ['%x', withoutSuffix],
  ['%%x', withoutSuffix],
]);

/** JavaScript's spelling of the integer comparisons of `test`. */
export const integerOps = new Map([
  ['-eq', '==='],
  ['-ne', '!=='],
  ['-lt', '<'],
  ['-le', '<='],
  ['-gt', '>'],
  ['-ge', '>='],
]);
