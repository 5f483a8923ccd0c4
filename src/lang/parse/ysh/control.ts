import type { ExprCondition, Expr, ForEach, YshCase, YshCaseArm } from '../../syntax/ysh.ts';
import { acceptDoubleParens } from '../arithmetic.ts';
import { Char } from '../chars.ts';
import { parseBraceBody } from '../compound.ts';
import { ParseError } from '../error.ts';
import { parseLoopBody, readLoopWords } from '../for.ts';
import { skipLines } from '../lists.ts';
import type { Scanner } from '../scanner.ts';
import { expectWord } from '../words.ts';
import { parseEggex } from './eggex.ts';
import { parseTuple } from './expressions.ts';
import { errorAt, inLoop } from './scope.ts';
import { Tokens } from './tokens.ts';

function parseInParens(s: Scanner): Expr {
  const t = new Tokens(s);
  return t.enclosed('(', ')', () => parseTuple(t));
}

/** The `(…)` after `if` or `while`, unless it is shell arithmetic. */
export function parseCondition(s: Scanner): ExprCondition | null {
  const start = s.pos;
  if (acceptDoubleParens(s) !== null) {
    s.rewind(start);
    return null;
  }
  const expr = parseInParens(s);
  const end = s.pos;
  if (s.skipBlanks() === Char.Semicolon) s.take(1, 'operator');
  skipLines(s);
  return { kind: 'expr-condition', start, end, expr };
}

/** A `for` loop, from its first name. */
export function parseForEach(s: Scanner, start: number): ForEach {
  const t = new Tokens(s);
  const names = [t.word('variable')];
  while (t.peek() !== 'in') {
    t.accept(',');
    names.push(t.word('variable'));
  }
  t.take();
  const iterable = s.skipBlanks() === Char.LeftParen ? parseInParens(s) : readLoopWords(s);
  const extra = names.at(Array.isArray(iterable) ? 2 : 3);
  if (extra !== undefined) throw errorAt(s, extra, 'too many loop variables');
  for (const { name } of names) s.scope?.loopVariables.add(name);
  const hasBraces = s.skipBlanks() === Char.LeftBrace;
  const body = inLoop(s, () => (hasBraces ? parseBraceBody(s) : parseLoopBody(s, 'for', start)));
  return { kind: 'for-each', start, end: s.pos, names, iterable, body };
}

/** `case (…) { … }`, from its parenthesis. */
export function parseCase(s: Scanner, start: number): YshCase {
  const subject = parseInParens(s);
  if (s.skipBlanks() !== Char.LeftBrace) throw s.unexpected("'{'");
  const open = s.pos;
  s.take(1, 'keyword');
  const arms: YshCaseArm[] = [];
  while (skipLines(s) !== Char.End && s.plainWord() !== '}') {
    const armStart = s.pos;
    const pattern = parsePattern(s);
    skipLines(s);
    const body = parseBraceBody(s);
    arms.push({ kind: 'ysh-case-arm', start: armStart, end: s.pos, pattern, body });
  }
  s.expectKeyword('}', '{', open);
  return { kind: 'ysh-case', start, end: s.pos, subject, arms };
}

function parsePattern(s: Scanner): YshCaseArm['pattern'] {
  if (s.peek() === Char.Slash) return parseEggexPattern(s);
  if (s.peek() !== Char.LeftParen) {
    return { kind: 'globs', words: alternatives(s, () => expectWord(s, 'a pattern')) };
  }
  const otherwise = s.match(/\([ \t]*else[ \t]*\)/y);
  if (otherwise === null) return { kind: 'values', exprs: alternatives(s, parseInParens) };
  s.take(otherwise.length, 'keyword');
  return { kind: 'else' };
}

function parseEggexPattern(s: Scanner): YshCaseArm['pattern'] {
  const mayBePath = s.match(/\/[\w*?.]/y) !== null;
  try {
    return parseEggex(new Tokens(s));
  } catch (error) {
    if (!mayBePath || !(error instanceof ParseError)) throw error;
    const hint = 'an arm that starts with / is an eggex; for a path, start with \\/';
    throw new ParseError(error.message, error.site, error.incomplete, hint);
  }
}

/** Patterns with `|` between them, on one line or several. */
function alternatives<T>(s: Scanner, parse: (s: Scanner) => T): T[] {
  const patterns = [parse(s)];
  while (skipLines(s) === Char.Bar) {
    s.take(1, 'operator');
    skipLines(s);
    patterns.push(parse(s));
  }
  return patterns;
}
