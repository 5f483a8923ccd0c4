import type { Arith, WordPart } from '../syntax/words.ts';
import { Char, Class } from './chars.ts';
import { addLiteral, addText, Quoting, readDoubleQuoted, readQuotedPart } from './quotes.ts';
import type { Scanner } from './scanner.ts';
import { shortList } from './short-list.ts';
import { readBackquoted } from './substitutions.ts';

/**
 * Reads `(( … ))` if it starts here. As in bash, it does only if the second `(` is closed by `))`:
 * `((a); b)` is two subshells.
 */
export function acceptDoubleParens(s: Scanner): Arith | null {
  const start = s.pos++;
  if (s.accept(Char.LeftParen) && !s.notArithmetic?.has(start)) {
    s.mark('operator', start);
    const expr = readArith(s, Char.RightParen);
    if (s.peek() === Char.End) throw s.unclosed('((', start, '))');
    const close = s.pos++;
    if (s.accept(Char.RightParen)) {
      s.mark('operator', close);
      return expr;
    }
    (s.notArithmetic ??= new Set()).add(start);
  }
  s.rewind(start);
  return null;
}

/** Single quotes hide an expansion only within a subscript, which may be a key. */
const quotedKey = /'[^'\n]*'/y;
const quotedText = /'[^'$`\n]*'/y;

/** Reads up to an unmatched `closer`, a `separator` outside parentheses, or the end of input. */
export function readArith(s: Scanner, closer: Char, separator: Char = Char.End): Arith {
  const start = s.pos;
  const parts = shortList<WordPart>();
  const inBrackets = closer === Char.RightBracket;
  const [open, close] = inBrackets ? [Char.LeftBracket, closer] : [Char.LeftParen, Char.RightParen];
  let depth = 0;
  // A slice's `:` is not the one of `a ? b : c`.
  let questions = 0;
  let brackets = 0;
  s.enter();
  for (let code: Char; (code = addText(s, parts, Class.Enclosed)) !== Char.End;) {
    if (code === closer && (depth === 0 || closer !== close)) break;
    if (code === separator && depth === 0 && (code !== Char.Colon || questions-- === 0)) break;
    if (code === open) depth++;
    else if (code === close) depth--;
    else if (code === Char.Question && depth === 0) questions++;

    if (code === Char.LeftBracket) brackets++;
    else if (code === Char.RightBracket) brackets--;
    if (code === Char.DoubleQuote) parts.push(readDoubleQuoted(s, s.pos));
    else if (code === Char.Dollar && s.ahead(1) === Char.DoubleQuote)
      parts.push(readDoubleQuoted(s, s.pos++));
    else if (code === Char.Quote)
      addLiteral(s, parts, s.match(brackets > 0 ? quotedKey : quotedText)?.length ?? 1);
    else if (code === Char.Backquote) parts.push(readBackquoted(s, Quoting.None));
    else if ((s.classes[code] & Class.Active) !== 0) readQuotedPart(s, parts, code, Quoting.Double);
    else addLiteral(s, parts, 1);
  }
  s.leave();
  s.mark('code', start);
  return { kind: 'arith', start, end: s.pos, parts };
}
