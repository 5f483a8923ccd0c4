/** Functions that read the shell's own state. */

import { pieceOf } from '../../../lang/text/piece.ts';
import { CharClass, type Splitter } from '../../state/splitter.ts';
import type { Match } from '../../value/eggex.ts';
import { exprError } from '../../value/expr-error.ts';
import { ShellArray } from '../../value/shell-array.ts';
import type { Value } from '../../value/value.ts';
import defer * as hay from '../builtins/hay.ts';
import type { Ysh } from '../core/interpreter.ts';
import { globFiles } from './io.ts';
import { any, changing, native, type NativeTable, optional, str } from './native.ts';
import { block } from './reflection.ts';

function lastMatch({ match }: Ysh): Match {
  if (match !== null) return match;
  throw exprError(
    'there is no match: the last ~ failed, or there has been none',
    undefined,
    'only ~ keeps its match, and !~ does not',
  );
}

/** `[[ =~ ]]` leaves its groups only in BASH_REMATCH, which `~` otherwise keeps equal to its own. */
function groupsOfConditional({ match, vars }: Ysh): string[] | null {
  const { value } = vars.find('BASH_REMATCH');
  if (!(value instanceof ShellArray)) return null;
  const [texts, own] = [value.values(), match?.texts() ?? []];
  return texts.length === own.length && texts.every((text, i) => text === own[i]) ? null : texts;
}

function groupOfLastMatch(name: Value, ysh: Ysh): Value {
  const texts = ysh.shell.options.no_parse_dbracket ? null : groupsOfConditional(ysh);
  if (texts === null) return lastMatch(ysh).group(name);
  if (typeof name === 'number' && name >= 0 && name < texts.length) return texts[name];
  throw exprError(texts.length === 0 ? 'the last =~ failed' : 'the last =~ has no such group');
}

function afterWhite(text: string, from: number, classes: ArrayLike<CharClass>): number {
  let at = from;
  while (at < text.length && classes[text.charCodeAt(at)] === CharClass.White) at++;
  return at;
}

/** The engine's search is several times as fast as a loop over the bytes. */
function splitAtSpaces(text: string): string[] {
  const fields: string[] = [];
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = text.indexOf(' ', start);
    if (end < 0) end = text.length;
    if (end > start) fields[fields.length] = pieceOf(text, start, end);
  }
  return fields;
}

/** White space around a delimiter belongs to it, and a final delimiter starts no field. */
function splitAtIfs(text: string, splitter: Splitter): string[] {
  if (splitter.ifs === ' \t\n' && !text.includes('\t') && !text.includes('\n'))
    return splitAtSpaces(text);
  const { classes } = splitter;
  const { length } = text;
  const fields: string[] = [];
  for (let at = afterWhite(text, 0, classes); at < length;) {
    const start = at;
    let delimiter = 0;
    for (; at < length; at++) {
      const kind: CharClass = classes[text.charCodeAt(at)];
      if (kind === CharClass.White) break;
      if (kind !== CharClass.Plain && (delimiter = splitter.delimiterAt(text, at)) > 0) break;
    }
    fields[fields.length] = pieceOf(text, start, at);
    if (delimiter === 0) {
      at = afterWhite(text, at, classes);
      delimiter = at < length ? splitter.delimiterAt(text, at) : 0;
    }
    if (delimiter > 0) at = afterWhite(text, at + delimiter, classes);
  }
  return fields;
}

const group = [any('group')] as const;

const shSplit = native(
  "split as the shell's words do, at $IFS or at these characters",
  [str('text'), optional(str('ifs'), null)],
  (text, ifs, { shell }) =>
    splitAtIfs(text, ifs === null ? shell.splitter() : shell.splitters.of(ifs, true)),
);

const lastGroup = native('like Match.group(), for the last ~', group, groupOfLastMatch);

const readers: NativeTable = {
  shSplit,
  split: { ...shSplit, summary: 'the older name of shSplit(); Str.split() is simpler' },
  _group: lastGroup,
  _match: { ...lastGroup, summary: 'the older name of _group()' },
  _start: native('like Match.start(), for the last ~', group, (name, ysh) =>
    lastMatch(ysh).start(name),
  ),
  _end: native('like Match.end(), for the last ~', group, (name, ysh) => lastMatch(ysh).end(name)),
};

export const shellFunctions: NativeTable = {
  ...changing('nothing', readers),
  glob: native('the older name of io.glob()', [str('pattern')], (pattern, ysh) =>
    globFiles(ysh, pattern, true),
  ),

  _hay: native('give the Hay nodes so far', [], (ysh) => hay.hayOf(ysh).result),
  parseHay: native('parse a file of Hay into a Command', [str('path')], (path, ysh) =>
    hay.parseHay(ysh, path),
  ),
  evalHay: native(
    'run a Command that can only make Hay nodes, and give them',
    [block('code')],
    (code, ysh) => hay.evalHay(ysh, code),
  ),
};
