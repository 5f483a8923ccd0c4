/** `${x@Q}` and its like. */

import type { Param } from '../../../lang/syntax/words.ts';
import { decodeEscapes } from '../../../lang/text/escapes.ts';
import { doubleQuote, quoteAlways } from '../../../lang/text/quote.ts';
import { keysOf } from '../../expand/parameters.ts';
import { convertCase } from '../../expand/string-ops.ts';
import { Attr, type Cell, isName, Reference } from '../../state/cell.ts';
import { attributeLetters, declarationOf, quoteKey } from '../../state/declarations.ts';
import { AssocArray } from '../../value/assoc-array.ts';
import { Reach } from '../../value/errors.ts';
import { ShellArray, textOf } from '../../value/shell-array.ts';
import type { Compiler } from '../compiler.ts';
import { compileList, compileLookup, paramError, whenUnset } from './param-values.ts';

const caseOps = new Map([
  ['U', '^^'],
  ['u', '^'],
  ['L', ',,'],
]);

function cellOf({ shell }: Compiler, { name }: Param): Cell | null {
  const cell = isName(name) ? shell.vars.find(name) : null;
  const isElement = cell?.value instanceof Reference && cell.value.subscript !== null;
  return cell === null || isElement ? null : shell.vars.resolve(cell);
}

function transform(c: Compiler, param: Param, letter: string, text: string): string {
  const { utf8 } = c.shell.locale;
  const caseOp = caseOps.get(letter);
  if (caseOp !== undefined) return convertCase(text, caseOp, null, utf8);
  if (letter === 'Q' || letter === 'K' || letter === 'k') return quoteAlways(text, utf8);
  if (letter === 'E') return decodeEscapes(text, 'ansi-c', utf8).text.split('\0', 1)[0];
  if (letter === 'P') return c.shell.services.interactive.expandPrompt(c.shell, text);
  if (letter === 'a') return attributeLetters(cellOf(c, param)?.flags ?? 0);
  throw paramError(c, param, `@${letter}: bad substitution`, Reach.Shell);
}

function assignmentOf(c: Compiler, cell: Cell | null, text: string | undefined): string {
  if (cell === null) return '';
  const letters = attributeLetters(cell.flags);
  const value = text === undefined ? '' : `=${quoteAlways(text, c.shell.locale.utf8)}`;
  if (letters === '') return value === '' ? '' : cell.name + value;
  return `declare -${letters} ${cell.name}${value}`;
}

export function ofScalar(c: Compiler, param: Param, letter: string): () => string {
  const lookup = compileLookup(c, param);
  return () => {
    const value = lookup();
    const text = value === undefined ? value : textOf(value);
    const stored = cellOf(c, param)?.value;
    const hasElements =
      (stored instanceof ShellArray || stored instanceof AssocArray) && stored.size > 0;
    if (text === undefined && !(hasElements && /[aA]/.test(letter))) whenUnset(c, param);
    if (letter === 'A') return assignmentOf(c, cellOf(c, param), text);
    return text === undefined && letter !== 'a' ? '' : transform(c, param, letter, text ?? '');
  };
}

export function ofList(c: Compiler, param: Param, letter: string): () => readonly string[] {
  const { shell } = c;
  const items = compileList(c, param);
  return () => {
    const { utf8 } = shell.locale;
    const list = items();
    const cell = cellOf(c, param);
    const isArray = cell !== null && (cell.flags & Attr.AnyArray) !== 0;
    if (letter === 'A' && isArray)
      return /^(\S+) (\S+) (.*)$/s.exec(declarationOf(shell, cell))?.slice(1) ?? [];
    if (letter === 'A' && cell !== null)
      return cell.exists ? [assignmentOf(c, cell, list.at(0))] : [];
    if (letter === 'A')
      return list.length === 0 ? [] : ['set', '--', ...list.map((s) => quoteAlways(s, utf8))];
    if (letter === 'a' && cell?.exists === true && cell.value === undefined)
      return [attributeLetters(cell.flags)];
    if (!isArray || (letter !== 'k' && letter !== 'K')) {
      return list.map((text) => transform(c, param, letter, text));
    }
    const keys = keysOf(shell, cell.value);
    if (letter === 'k') return keys.flatMap((key, i) => [key, list[i]]);
    const pairs = keys.map((key, i) => `${quoteKey(key, utf8)} ${doubleQuote(list[i], utf8)}`);
    return pairs.length === 0
      ? []
      : [pairs.join(' ') + (cell.value instanceof AssocArray ? ' ' : '')];
  };
}
