import type { Command, Group, If, IfArm, List, While } from '../syntax/commands.ts';
import { acceptDoubleParens } from './arithmetic.ts';
import { Char } from './chars.ts';
import { parseBody, parseEnclosed, parseList } from './lists.ts';
import { outlineBranch } from './outline.ts';
import { restrict, restrictOldSyntax } from './restrictions.ts';
import type { Scanner } from './scanner.ts';
import { shortList } from './short-list.ts';

export function parseGroup(s: Scanner, parse: (s: Scanner) => List = parseBody): Group {
  const start = s.pos;
  s.take(1, 'keyword');
  const body = parseEnclosed(s, parse);
  if (s.peek() === Char.RightBrace && s.closer === Char.RightBrace) s.take(1, 'keyword');
  else s.expectKeyword('}', '{', start);
  return { kind: 'group', start, end: s.pos, body };
}

/** A subshell, or `(( … ))`. */
export function parseParenthesized(s: Scanner): Command {
  const start = s.pos;
  const expr = acceptDoubleParens(s);
  if (expr !== null) {
    restrict(s, 'no_parse_dparen', start, 14);
    return { kind: 'arith-command', start, end: s.pos, expr };
  }
  s.take(1, 'operator');
  restrictOldSyntax(s, start, 'write forkwait { ... }');
  const body = parseEnclosed(s, parseBody);
  if (s.peek() !== Char.RightParen) throw s.missing(')', '(', start);
  s.take(1, 'operator');
  return { kind: 'subshell', start, end: s.pos, body };
}

function parseCondition(s: Scanner): Command {
  if (s.skipBlanks() === Char.LeftParen && s.options.parse_paren) {
    const condition = s.session.yshGrammar.parseCondition(s);
    if (condition !== null) return condition;
  }
  const { inCondition } = s;
  s.inCondition = true;
  const condition = parseBody(s);
  s.inCondition = inCondition;
  return condition;
}

function seesBraceBody(s: Scanner, condition: Command): boolean {
  return (s.braces || condition.kind === 'expr-condition') && s.peek() === Char.LeftBrace;
}

export function parseIf(s: Scanner): If {
  const start = s.pos;
  const arms = shortList<IfArm>();
  let otherwise: List | null = null;
  let braces: boolean | undefined;
  let end: number;
  do {
    const armStart = s.pos;
    s.takePlain('keyword');
    const condition = parseCondition(s);
    braces ??= seesBraceBody(s, condition);
    if (!braces) s.expectKeyword('then', 'if', start);
    const body = parseBranch(s, braces);
    end = s.pos;
    arms.push({ kind: 'if-arm', start: armStart, end, condition, body });
    s.skipBlanks();
  } while (s.plainWord() === 'elif');
  if (s.acceptKeyword('else')) {
    otherwise = parseBranch(s, braces);
    end = s.pos;
  }
  if (!braces) s.expectKeyword('fi', 'if', start);
  return { kind: 'if', start, end: braces ? end : s.pos, arms, otherwise };
}

function parseBranch(s: Scanner, braces: boolean): List {
  return braces ? parseBraceBody(s) : (outlineBranch(s) ?? parseBody(s));
}

/** The body of one of YSH's constructs, which may be empty. */
export function parseBraceBody(s: Scanner): List {
  if (s.skipBlanks() !== Char.LeftBrace) throw s.unexpected("'{'");
  return parseGroup(s, parseList).body;
}

export function parseWhile(s: Scanner, keyword: 'while' | 'until'): While {
  const start = s.pos;
  s.takePlain('keyword');
  const condition = parseCondition(s);
  const body = seesBraceBody(s, condition) ? parseBraceBody(s) : parseDoDone(s, keyword, start);
  return { kind: 'while', start, end: s.pos, until: keyword === 'until', condition, body };
}

export function parseDoDone(s: Scanner, keyword: string, start: number): List {
  s.expectKeyword('do', keyword, start);
  const body = parseBody(s);
  s.expectKeyword('done', keyword, start);
  return body;
}
