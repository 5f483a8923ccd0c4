/** The methods of Str and Match. */

import { startBefore } from '../../../lang/pattern/char-set.ts';
import { apartFrom, pieceOf, tailOf } from '../../../lang/text/piece.ts';
import { joined, replaceShort, splitShort } from '../../../lang/text/primitives.ts';
import { charLength, lowerCase, upperCase } from '../../../lang/text/utf8.ts';
import { Eggex, Match, toEggex } from '../../value/eggex.ts';
import { exprError, wrongType } from '../../value/expr-error.ts';
import type { Dict, List } from '../../value/value.ts';
import { ExprValue } from '../core/code.ts';
import type { Ysh } from '../core/interpreter.ts';
import {
  any,
  instanceParam,
  int,
  named,
  native,
  type Native,
  type NativeTable,
  optional,
  paramType,
  str,
} from './native.ts';

type Pattern = string | Eggex;

const self = str('self');
const match = instanceParam('a Match', Match)('self');
export const pattern = paramType(
  'a Str or an Eggex',
  (value) => typeof value === 'string' || value instanceof Eggex,
);
const template = paramType(
  'a Str or an Expr',
  (value) => typeof value === 'string' || value instanceof ExprValue,
);

function isBlank(byte: number): boolean {
  return byte === 0x20 || (byte >= 9 && byte <= 13);
}

const spacesBeyondAscii = new Set(['\xc2\xa0', '\xef\xbb\xbf']);

/** The length of the character at `at` if it is white space, and otherwise 0. */
function spaceAt(text: string, at: number): number {
  const byte = text.charCodeAt(at);
  if (byte < 0x80) return isBlank(byte) ? 1 : 0;
  const length = charLength(text, at);
  if (length === 1) throw exprError(`invalid UTF-8 at byte ${at}`);
  return spacesBeyondAscii.has(text.slice(at, at + length)) ? length : 0;
}

/** Where the text's prefix ends; -1 if it has none such. Null stands for white space. */
function prefixEnd(text: string, prefix: Pattern | null): number {
  if (typeof prefix === 'string') return text.startsWith(prefix) ? prefix.length : -1;
  if (prefix !== null) return prefix.match(text, 0, 'start')?.to ?? -1;
  let at = 0;
  for (let length = 1; at < text.length && length > 0; at += length) length = spaceAt(text, at);
  return at;
}

function suffixStart(text: string, suffix: Pattern | null): number {
  if (typeof suffix === 'string')
    return suffix === '' || tailOf(text, suffix.length) === suffix
      ? text.length - suffix.length
      : -1;
  if (suffix !== null) return suffix.match(text, 0, 'end')?.from ?? -1;
  let end = text.length;
  while (end > 0) {
    const start = text.charCodeAt(end - 1) < 0x80 ? end - 1 : startBefore(text, end, true);
    if (spaceAt(text, start) === 0) break;
    end = start;
  }
  return end;
}

/** Gives undefined unless the trimming stops at ASCII on both sides. */
function trimAscii(text: string, atStart: boolean, atEnd: boolean): string | undefined {
  let start = 0;
  let end = text.length;
  while (atStart && start < end && isBlank(text.charCodeAt(start))) start++;
  while (atEnd && end > start && isBlank(text.charCodeAt(end - 1))) end--;
  if (start < end && (text.charCodeAt(start) | text.charCodeAt(end - 1)) > 0x7f) return undefined;
  return end - start === text.length ? text : pieceOf(text, start, end);
}

function trimmer(where: string, atStart: boolean, atEnd: boolean): Native {
  const summary = `remove white space, or a pattern, from ${where}`;
  return native(summary, [self, optional(pattern('pattern'), null)], (text, affix) => {
    const ascii = affix === null ? trimAscii(text, atStart, atEnd) : undefined;
    if (ascii !== undefined) return ascii;
    const start = atStart ? prefixEnd(text, affix) : 0;
    const end = atEnd ? suffixStart(text, affix) : -1;
    return pieceOf(text, start < 0 ? 0 : start, end < 0 ? text.length : end);
  });
}

function finder(which: string, find: (slice: string, part: string) => number): Native {
  return native(
    `give the ${which} position of a substring, or -1`,
    [self, str('part'), named(int('start'), 0), named(int('end'), null)],
    (text, part, start, end) => {
      const from = start < 0 ? Math.max(0, start + text.length) : start;
      const to = end === null ? text.length : end < 0 ? Math.max(0, end + text.length) : end;
      const at = from > Math.min(to, text.length) ? -1 : find(text.slice(from, to), part);
      return at < 0 ? at : at + from;
    },
  );
}

/** The next match, which must not be empty or there would be no end to them. */
function nextMatch(text: string, eggex: Eggex, from: number): Match | null {
  if (from === 0 && text.includes('\0')) throw exprError('an eggex cannot search past a NUL byte');
  const found = eggex.match(text, from);
  if (found === null || found.to > found.from) return found;
  throw exprError('this eggex matches the empty string');
}

function findAll(text: string, regex: Pattern, ysh: Ysh): List {
  const eggex = toEggex(regex, ysh.regexes);
  const matches: List = [];
  for (let from = 0; from < text.length;) {
    const found = nextMatch(text, eggex, from);
    if (found === null) break;
    matches[matches.length] = found;
    from = found.to;
  }
  return matches;
}

function splitAtText(text: string, separator: string, count: number): string[] {
  return splitShort(text, separator, count, -1) ?? splitLongText(text, separator, count);
}

function splitLongText(text: string, separator: string, count: number): string[] {
  const pieces = text.split(separator);
  if (count >= 0 && count < pieces.length) pieces.push(pieces.splice(count).join(separator));
  for (let i = 0; i < pieces.length; i++) pieces[i] = apartFrom(text, pieces[i]);
  return pieces;
}

function piecesBetween(text: string, spans: number[]): string[] {
  const pieces: string[] = [];
  for (let i = 0; i <= spans.length; i += 2) {
    const start = i > 0 ? spans[i - 1] : 0;
    const end = i < spans.length ? spans[i] : text.length;
    pieces[i >> 1] = pieceOf(text, start, end);
  }
  return pieces;
}

export function split(text: string, separator: Pattern, count: number): string[] {
  if (separator === '') throw exprError('the separator of split() cannot be empty');
  if (text === '') return [];
  if (typeof separator === 'string') return splitAtText(text, separator, count);
  const spans = count < 0 && !text.includes('\0') ? separator.spansQuickly(text) : undefined;
  if (spans !== undefined) return piecesBetween(text, spans);
  const pieces: string[] = [];
  let from = 0;
  while (pieces.length !== count && from < text.length) {
    const found = nextMatch(text, separator, from);
    if (found === null) break;
    pieces[pieces.length] = pieceOf(text, from, found.from);
    from = found.to;
  }
  pieces[pieces.length] = pieceOf(text, from, text.length);
  return pieces;
}

function expand(
  expr: ExprValue,
  whole: string,
  groups: string[],
  vars: Dict | null,
  ysh: Ysh,
): string {
  const value = ysh.withArguments(whole, groups, () => expr.evaluate(vars));
  if (typeof value === 'string') return value;
  throw wrongType('a replacement', 'a Str', value);
}

function replaceString(text: string, old: string, replacement: string, count: number): string {
  let result = '';
  let from = 0;
  for (let done = 0, at = text.indexOf(old); at >= 0 && done !== count; done++) {
    result += text.slice(from, at) + replacement;
    from = at + old.length;
    if (old !== '') at = text.indexOf(old, from);
    else at = at < text.length ? at + charLength(text, at) : -1;
  }
  return result + text.slice(from);
}

function replace(
  text: string,
  old: Pattern,
  replacement: string | ExprValue,
  count: number,
  ysh: Ysh,
): string {
  const isFixed = typeof replacement === 'string';
  if (typeof old === 'string') {
    const fixed = isFixed ? replacement : expand(replacement, old, [], null, ysh);
    const short = count < 0 ? replaceShort(text, old, fixed) : undefined;
    return short ?? replaceString(text, old, fixed, count);
  }
  const isPlain = isFixed && count < 0 && !text.includes('\0');
  const quick = isPlain ? old.replaceQuickly(text, replacement) : undefined;
  if (quick !== undefined) return quick;
  let result = '';
  let from = 0;
  for (let done = 0; done !== count && (from < text.length || done === 0); done++) {
    const found = nextMatch(text, old, from);
    if (found === null) break;
    const piece = isFixed
      ? replacement
      : expand(replacement, found.whole, found.groupTexts(), found.groupDict(), ysh);
    result = joined(result, text.slice(from, found.from), piece);
    from = found.to;
  }
  return from === 0 ? text : joined(result, text.slice(from));
}

function lines(text: string, eol: string): List {
  if (eol === '') throw exprError('the eol of lines() cannot be empty');
  const pieces = splitAtText(text, eol, -1);
  if (pieces[pieces.length - 1] === '') pieces.pop();
  return pieces;
}

function searcher(summary: string, anchor: 'anywhere' | 'start'): Native {
  return native(summary, [self, pattern('regex'), named(int('pos'), 0)], (text, regex, pos, ysh) =>
    pos > text.length ? null : toEggex(regex, ysh.regexes).match(text, pos < 0 ? 0 : pos, anchor),
  );
}

export const stringMethods: NativeTable = {
  find: finder('first', (slice, part) => slice.indexOf(part)),
  findLast: finder('last', (slice, part) => slice.lastIndexOf(part)),
  contains: native('say whether a substring occurs', [self, str('part')], (text, part) =>
    text.includes(part),
  ),
  startsWith: native(
    'say whether the string starts with a pattern',
    [self, pattern('prefix')],
    (text, prefix) => prefixEnd(text, prefix) >= 0,
  ),
  endsWith: native(
    'say whether the string ends with a pattern',
    [self, pattern('suffix')],
    (text, suffix) => suffixStart(text, suffix) >= 0,
  ),
  trim: trimmer('both ends', true, true),
  trimStart: trimmer('the start', true, false),
  trimEnd: trimmer('the end', false, true),
  upper: native('convert to upper case', [self], (text) => upperCase(text, true)),
  lower: native('convert to lower case', [self], (text) => lowerCase(text, true)),
  replace: native(
    'replace a pattern with a string, or with a template such as ^"[$1]"',
    [self, pattern('old'), template('new'), named(int('count'), -1)],
    replace,
  ),
  split: native(
    'split at a separator, at most count times',
    [self, pattern('separator'), named(int('count'), -1)],
    split,
  ),
  lines: native('split into lines', [self, named(str('eol'), '\n')], lines),
  search: searcher('give the first Match of a regex, or null', 'anywhere'),
  findAll: native(
    'list each Match of a regex, from left to right',
    [self, pattern('regex')],
    findAll,
  ),
  leftMatch: searcher('give the Match of a regex that starts at pos, or null', 'start'),
};

export const matchMethods: NativeTable = {
  group: native('give what a group matched, by number or name', [match, any('group')], (m, group) =>
    m.group(group),
  ),
  start: native('give the position of a group', [match, any('group')], (m, group) =>
    m.start(group),
  ),
  end: native('give the position after a group', [match, any('group')], (m, group) => m.end(group)),
  groups: native('list what each group matched', [match], (m) => m.groups()),
  groupDict: native('give the named groups as a Dict', [match], (m) => m.groupDict()),
};
