/** Parsers for the pieces of syntax that a running script supplies as text. */

import type { List } from '../syntax/commands.ts';
import type { ArrayLiteral, Word, WordPart } from '../syntax/words.ts';
import type { Expr } from '../syntax/ysh.ts';
import type { Source } from '../text/source.ts';
import { Char, Class } from './chars.ts';
import type { ParseContext } from './context.ts';
import type { ParseError } from './error.ts';
import { skipLines } from './lists.ts';
import { WordMode } from './modes.ts';
import { explained, Parser } from './parser.ts';
import { addLiteral, addText, readTemplate, readUnquotedPart } from './quotes.ts';
import { Scanner } from './scanner.ts';
import { parseAll } from './substitutions.ts';
import { arrayOf, readWordsInParens } from './words.ts';
import defer * as ysh from './ysh/grammar.ts';

function parseWhole<T>(source: Source, context: ParseContext, parse: (s: Scanner) => T): T {
  const s = new Scanner(new Parser(source, context), source);
  try {
    const result = parse(s);
    if (skipLines(s) !== Char.End) throw s.unexpected();
    return result;
  } catch (error) {
    throw explained(s, error);
  }
}

/** Text that is expanded like the body of a here-document, such as a prompt. */
export function parseTemplate(source: Source, context: ParseContext): Word {
  const parts = parseWhole(source, context, readTemplate);
  return { kind: 'word', start: 0, end: source.text.length, parts };
}

/** What stands between the brackets of `name[…]`. */
export function parseSubscript(source: Source, context: ParseContext): Word {
  return parseWhole(source, context, readWholeWord);
}

/** `(…)`, as in `declare -a 'x=(1 2)'`. */
export function parseArrayLiteral(source: Source, context: ParseContext): ArrayLiteral {
  return parseWhole(source, context, (s) => {
    if (s.peek() !== Char.LeftParen) throw s.unexpected("'('");
    return arrayOf(readWordsInParens(s, WordMode.ArrayItem), 0, s.pos);
  });
}

/** A YSH expression. */
export function parseExpression(source: Source, context: ParseContext): Expr {
  return parseWhole(source, context, ysh.parseLoneExpression);
}

/** A word in which operators are text. */
function readWholeWord(s: Scanner): Word {
  const start = s.pos;
  const parts: WordPart[] = [];
  for (let code: Char; (code = addText(s, parts, Class.Unquoted)) !== Char.End;) {
    if ((s.classes[code] & Class.Meta) !== 0) addLiteral(s, parts, 1);
    else readUnquotedPart(s, parts, code);
  }
  return { kind: 'word', start, end: s.pos, parts };
}

/** Parses the text of a substitution again, with the aliases that there are now. */
export function parseWithAliases(source: Source, context: ParseContext): List | ParseError {
  const s = new Scanner(new Parser(source, context), source);
  s.expandsAliases = true;
  return parseAll(s);
}
