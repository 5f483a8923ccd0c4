/** What the operators of `${…}` do to one string. */

import type { DeadEnds, Glob } from '../../lang/pattern/glob.ts';
import { pieceOf } from '../../lang/text/piece.ts';
import { TextBuilder } from '../../lang/text/rope.ts';
import { charLength, isValidUtf8, lowerCase, upperCase } from '../../lang/text/utf8.ts';
import type { Locale } from '../state/locale.ts';
import type { ShellState } from '../state/shell-state.ts';
import { ArithmeticError, Reach, ShellError } from '../value/errors.ts';
import type { Int } from '../value/int.ts';
import { firstCharLength, lengthOf, sliceOf } from './characters.ts';

export function stripPrefix(text: string, glob: Glob, longest: boolean): string {
  const end = glob.prefixEnd(text, longest);
  return end <= 0 ? text : pieceOf(text, end, text.length);
}

export function stripSuffix(text: string, glob: Glob, longest: boolean): string {
  const start = glob.suffixStart(text, longest);
  return start < 0 ? text : pieceOf(text, 0, start);
}

/** With strict_word_eval, only valid UTF-8 has characters to count. */
export function checkedText({ options }: ShellState, text: string): string {
  if (!options.strict_word_eval || isValidUtf8(text)) return text;
  throw new ShellError('the string is not valid UTF-8', { reach: Reach.Shell });
}

export function negativeLength(length: Int): never {
  throw new ArithmeticError(`${length}: substring expression < 0`);
}

export function substring(text: string, offset: Int, length: Int | null, locale: Locale): string {
  const size = lengthOf(text, locale);
  const start = offset < 0 ? size + Number(offset) : Number(offset);
  if (start < 0 || start > size) return '';
  if (length === 1 && size === text.length) return start < size ? text[start] : '';
  if (length === null) return sliceOf(text, start, size, locale);
  const end = length < 0 ? size + Number(length) : Math.min(size, start + Number(length));
  return end < start ? negativeLength(length) : sliceOf(text, start, end, locale);
}

/** The text between the places where the match goes; with no `&`, that is one string. */
export type Replacement = readonly string[];

export function escapeReplacement(text: string): string {
  return text.includes('&') || text.includes('\\') ? text.replace(/[&\\]/g, '\\$&') : text;
}

export function parseReplacement(text: string): Replacement {
  if (!text.includes('&') && !text.includes('\\')) return [text];
  const parts = [''];
  for (let i = 0; i < text.length; i++) {
    const escaped = text[i] === '\\' && (text[i + 1] === '&' || text[i + 1] === '\\');
    if (text[i] === '&') parts.push('');
    else parts[parts.length - 1] += escaped ? text[++i] : text[i];
  }
  return parts;
}

function fill(replacement: Replacement, text: string, start: number, end: number): string {
  return replacement.length === 1 ? replacement[0] : replacement.join(text.slice(start, end));
}

export function replacePrefix(text: string, glob: Glob, replacement: Replacement): string {
  const end = glob.prefixEnd(text, true);
  return end < 0 ? text : fill(replacement, text, 0, end) + pieceOf(text, end, text.length);
}

export function replaceSuffix(text: string, glob: Glob, replacement: Replacement): string {
  const start = glob.suffixStart(text, true);
  return start < 0 ? text : pieceOf(text, 0, start) + fill(replacement, text, start, text.length);
}

export function replaceFirst(text: string, glob: Glob, replacement: Replacement): string {
  const start = glob.find(text, 0, []);
  if (start < 0) return text;
  const end = glob.foundEnd;
  return (
    pieceOf(text, 0, start) + fill(replacement, text, start, end) + pieceOf(text, end, text.length)
  );
}

export function replaceAll(text: string, glob: Glob, by: Replacement, utf8: boolean): string {
  const result = new TextBuilder();
  const deadEnds: DeadEnds = [];
  let at = 0;
  do {
    const start = glob.find(text, at, deadEnds);
    if (start < 0) break;
    const end = glob.foundEnd;
    result.add(text.slice(at, start) + fill(by, text, start, end));
    // After an empty match, step over one character.
    at = end > start || end === text.length ? end : end + (utf8 ? charLength(text, end) : 1);
    if (at > end) result.add(text.slice(end, at));
  } while (at < text.length);
  return result.text + text.slice(at);
}

function toggleCase(char: string, utf8: boolean): string {
  const upper = upperCase(char, utf8);
  return upper === char ? lowerCase(char, utf8) : upper;
}

/** `^`, `,` or `~`, doubled for every character. `glob` picks the characters; null is all. */
export function convertCase(text: string, op: string, glob: Glob | null, utf8: boolean): string {
  const convert = op[0] === '^' ? upperCase : op[0] === ',' ? lowerCase : toggleCase;
  if (glob === null && op.length === 2 && op !== '~~') return convert(text, utf8);
  const end = op.length === 2 ? text.length : Math.min(firstCharLength(text, utf8), text.length);
  let result = '';
  for (let at = 0, length; at < end; at += length) {
    length = utf8 ? charLength(text, at) : 1;
    const char = text.slice(at, at + length);
    result += glob === null || glob.matches(char) ? convert(char, utf8) : char;
  }
  return result + text.slice(end);
}
