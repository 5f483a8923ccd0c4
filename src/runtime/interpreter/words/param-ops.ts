import type { Param, ParamOp } from '../../../lang/syntax/words.ts';
import { lengthOf } from '../../expand/characters.ts';
import * as strings from '../../expand/string-ops.ts';
import type { Locale } from '../../state/locale.ts';
import { AssocArray } from '../../value/assoc-array.ts';
import { add, type Int } from '../../value/int.ts';
import { ShellArray } from '../../value/shell-array.ts';
import { compileArith } from '../arith/arith.ts';
import type { Compiler } from '../compiler.ts';
import { Pattern, PatternUse } from './patterns.ts';
import { compileWord, escapedText } from './words.ts';

/** Expands the operator's own words, once, and gives what it does to each string. */
export type Operation = () => (text: string) => string;

type OpOf<Kind> = Extract<ParamOp, { kind: Kind }>;

function compileStrip(c: Compiler, { op, pattern: word }: OpOf<'strip'>): Operation {
  const pattern = new Pattern(c, word, PatternUse.strip);
  const strip = op.startsWith('#') ? strings.stripPrefix : strings.stripSuffix;
  return () => {
    const glob = pattern.get();
    return (text) => strip(text, glob, op.length === 2);
  };
}

const replacers = {
  '/': strings.replaceFirst,
  '//': strings.replaceAll,
  '/#': strings.replacePrefix,
  '/%': strings.replaceSuffix,
};

function compileReplacement(c: Compiler, op: OpOf<'replace'>): () => strings.Replacement {
  if (op.replacement === null) return () => [''];
  const piece = compileWord(c, op.replacement);
  const escaped = escapedText(c, piece, strings.escapeReplacement);
  const { options } = c.shell;
  return () => (options.patsub_replacement ? strings.parseReplacement(escaped()) : [piece.text()]);
}

/** bash works out the length of a pattern that has no star, and takes `[^]]` for two characters. */
function isMismeasured(pattern: string): boolean {
  return pattern.includes(']]') && /(?<!\\)\[[!^]\]/.test(pattern) && !/[*(]/.test(pattern);
}

function compileReplace(c: Compiler, op: OpOf<'replace'>): Operation {
  const pattern = new Pattern(c, op.pattern, PatternUse.match);
  const replacement = compileReplacement(c, op);
  const first = op.pattern.parts.at(0)?.kind;
  const mayBeAnchored = first === 'param' || first === 'command-sub';
  return () => {
    let glob = pattern.get();
    let { text: source } = pattern;
    let kind = op.op;
    // The anchor may come out of a variable.
    if (kind === '/' && mayBeAnchored && (source[0] === '#' || source[0] === '%')) {
      kind = `/${source[0] === '#' ? '#' : '%'}`;
      source = source.slice(1);
      glob = c.shell.caches.patterns.glob(source, c.shell.modes.matching);
    }
    const matchesNothing = source === '' ? kind === '/' || kind === '//' : isMismeasured(source);
    const [replace, by] = [replacers[kind], replacement()];
    return (text) => (matchesNothing ? text : replace(text, glob, by, c.shell.locale.utf8));
  };
}

function compileCase(c: Compiler, { op, pattern: word }: OpOf<'case'>): Operation {
  const pattern = word.parts.length === 0 ? null : new Pattern(c, word, PatternUse.strip);
  const isQuoted = word.parts.some((part) => part.kind.endsWith('quoted'));
  return () => {
    const glob = pattern?.get() ?? null;
    const picks = pattern?.text === '' && !isQuoted ? null : glob;
    return (text) => strings.convertCase(text, op, picks, c.shell.locale.utf8);
  };
}

/** Gives null if the offset lies outside the text. The length is then not evaluated. */
function sliceText(
  text: string,
  start: Int,
  length: (() => Int) | null,
  locale: Locale,
): string | null {
  if (Math.abs(Number(start)) > lengthOf(text, locale)) return null;
  return strings.substring(text, start, length?.() ?? null, locale);
}

function compileSubstring(c: Compiler, op: OpOf<'slice'>): Operation {
  const offset = compileArith(c, op.offset.parts);
  const length = op.length && compileArith(c, op.length.parts);
  return () => (text) =>
    sliceText(strings.checkedText(c.shell, text), offset(), length, c.shell.locale) ?? '';
}

export function compileOperation(
  c: Compiler,
  op: OpOf<'strip' | 'replace' | 'case' | 'slice'>,
): Operation {
  switch (op.kind) {
    case 'strip':
      return compileStrip(c, op);
    case 'replace':
      return compileReplace(c, op);
    case 'case':
      return compileCase(c, op);
    case 'slice':
      return compileSubstring(c, op);
  }
}

/** `${@:offset:length}` and `${a[@]:offset:length}`. For an array the offset is an index. */
export function compileListSlice(c: Compiler, param: Param, op: OpOf<'slice'>): () => string[] {
  const { shell } = c;
  const offset = compileArith(c, op.offset.parts);
  const length = op.length && compileArith(c, op.length.parts);
  const read = param.subscript === null ? null : c.scope.reader(param.name);
  const limit = (): number => {
    const count = length?.() ?? Infinity;
    return count < 0 ? strings.negativeLength(count) : Number(count);
  };
  if (read === null) {
    return () => {
      const { args, shifted } = shell.params;
      const given = Number(offset());
      const start = given < 0 ? given + args.length - shifted + 1 : given;
      if (start < 0 || start > args.length - shifted + 1) return [];
      if (start === 0) return [shell.params.zero, ...shell.params.list()].slice(0, limit());
      return args.slice(shifted + start - 1, shifted + start - 1 + limit());
    };
  }
  return () => {
    const value = shell.vars.valueOf(read());
    if (typeof value === 'string' || typeof value === 'number') {
      const slice = sliceText(`${value}`, offset(), length, shell.locale);
      return slice === null ? [] : [slice];
    }
    const array = value instanceof ShellArray ? value : ShellArray.of(shell.vars.listOf(value));
    if (array.end === 0) return [];
    const given = offset();
    const start = given < 0 ? add(given, array.end) : given;
    // bash counts the values of an associative array from 1.
    const first = value instanceof AssocArray && given > 0 ? add(start, -1) : start;
    return first < 0 || first >= array.end ? [] : array.values(first, limit());
  };
}
