import type { Word } from '../../syntax/words.ts';
import type { Expr, WordList } from '../../syntax/ysh.ts';
import { Char, isDigit } from '../chars.ts';
import { skipLines } from '../lists.ts';
import { Quoting } from '../quotes.ts';
import type { Scanner } from '../scanner.ts';
import { acceptSubstitution, readCommandSub, readSubList } from '../substitutions.ts';
import { readWord } from '../words.ts';
import { parseDictLiteral, parseListLiteral } from './containers.ts';
import { parseEggex } from './eggex.ts';
import { parseTuple } from './expressions.ts';
import { parseNumber } from './numbers.ts';
import { inScope } from './scope.ts';
import { acceptString, readCharLiteral } from './strings.ts';
import type { Tokens } from './tokens.ts';
import { readExprSub, readSplicedExpr } from './words.ts';

const constants = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export function parseAtom(t: Tokens): Expr {
  const { s, start } = t;
  const token = t.peek();
  if (isDigit(token.charCodeAt(0))) return parseNumber(t);
  const string = acceptString(s, 'expression');
  if (string !== null) return t.passed(string);
  if (t.seesName()) return t.name();
  const value = constants.get(token);
  if (value !== undefined) {
    t.take(token, 'constant');
    return { kind: 'constant', start, end: t.end, value };
  }
  const atom = acceptBracketed(t, token[0]) ?? acceptSigil(t, token[0]);
  if (atom === null) throw t.unexpected('an expression');
  return atom;
}

function acceptBracketed(t: Tokens, opener: string): Expr | null {
  const { start } = t;
  switch (opener) {
    case '(': {
      const inner = t.enclosed('(', ')', () => (t.peek() === ')' ? null : parseTuple(t)));
      return inner ?? { kind: 'list-literal', start, end: t.end, items: [] };
    }
    case '[':
      return parseListLiteral(t);
    case '{':
      return parseDictLiteral(t);
    case '/':
      return parseEggex(t);
    default:
      return null;
  }
}

function acceptSigil(t: Tokens, sigil: string): Expr | null {
  const { s, start } = t;
  switch (sigil) {
    case '$':
      return t.passed(readDollar(s));
    case '\\':
      return t.passed(readCharLiteral(s));
    case '@':
      if (s.sees('@[')) return t.passed(readSplicedExpr(s));
      if (!s.sees('@(')) return null;
      s.pos += 2;
      return t.passed(readCommandSub(s, start, '@('));
    case ':':
      return s.sees(':|') ? t.passed(readWordList(s, ':|', '|')) : null;
    case '%':
      return s.sees('%(') ? t.passed(readWordList(s, '%(', ')')) : null;
    case '&': {
      t.take('&');
      const { name, end } = t.name();
      return { kind: 'place', start, end, name };
    }
    case '^':
      return acceptUnevaluated(t);
    default:
      return null;
  }
}

function readDollar(s: Scanner): Expr {
  const start = s.pos;
  if (s.sees('$[')) return readExprSub(s, s.pos++);
  const part = acceptSubstitution(s, Quoting.None);
  if (part?.kind === 'param' && !part.braced && /^[A-Za-z_]/.test(part.name)) {
    const hint = `write ${part.name}, or "$${part.name}" to make it a string`;
    throw s.error('a variable needs no $ in an expression', start, hint);
  }
  if (part?.kind === 'param' || part?.kind === 'command-sub') return part;
  if (part?.kind === 'single-quoted') return part;
  throw s.error('this substitution is not allowed in an expression', start);
}

function readWordList(s: Scanner, opener: string, closer: string): WordList {
  const start = s.pos;
  const words: Word[] = [];
  s.take(opener.length, 'operator');
  while (!s.endsWord(skipLines(s))) words.push(readWord(s));
  if (!s.sees(closer)) throw s.missing(closer, opener, start);
  s.take(1, 'operator');
  return { kind: 'word-list', start, end: s.pos, words };
}

/** `^(commands)`, `^[expr]` or `^"string"` */
function acceptUnevaluated(t: Tokens): Expr | null {
  const { s, start } = t;
  const next = s.ahead(1);
  if (next === Char.LeftParen) {
    s.pos += 2;
    const body = t.passed(inScope(s, 'block', [], () => readSubList(s, start, '^(')));
    return { kind: 'block-literal', start, end: t.end, body };
  }
  if (next !== Char.LeftBracket && next !== Char.DoubleQuote) return null;
  t.take('^');
  const expr = next === Char.DoubleQuote ? parseAtom(t) : t.enclosed('[', ']', () => parseTuple(t));
  return { kind: 'expr-literal', start, end: t.end, expr };
}
