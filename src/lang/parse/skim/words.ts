import { Char, Class, isNameChar, isNameStart } from '../chars.ts';
import { skimList } from './commands.ts';
import { isIn, nul, type Skimmer } from './skimmer.ts';

/** A word that is not empty. With `isRegex`, parentheses and `|` are text, as after `=~`. */
export function skimWord(k: Skimmer, isRegex: boolean = false): boolean {
  const start = k.at;
  for (;;) {
    const textStart = k.at;
    const code = k.skipUntil(Class.Unquoted);
    if (code === Char.LeftParen) {
      const isExtglob = k.extglob && k.at > textStart && isIn(k.peek(-1), Class.Extglob);
      if (!isRegex && !isExtglob) return k.at > start;
      if (!skimBracketed(k, Char.LeftParen, Char.RightParen)) return false;
    } else if (code === Char.Bar && isRegex) k.at++;
    else if (k.endsWord()) return k.at > start;
    else if (!skimPart(k, code)) return false;
  }
}

/**
 * Passes a subscript if there is one. The parser lets it hold blanks in some places and not in
 * others, so where that is in doubt this takes only one that ends the same way in both.
 */
export function skimSubscript(k: Skimmer, mayHoldBlanks: boolean): boolean {
  if (k.peek() !== Char.LeftBracket) return true;
  return skimBracketed(k, Char.LeftBracket, Char.RightBracket, mayHoldBlanks ? 0 : Class.Meta);
}

function skimBracketed(k: Skimmer, open: Char, close: Char, refused: number = 0): boolean {
  for (let depth = 0; ;) {
    const code = k.skipUntil(Class.Enclosed | refused);
    if (isIn(code, refused) || (open === Char.LeftBracket && code === Char.RightBrace))
      return false;
    if (isIn(code, Class.Bracket)) k.at++;
    else if (!skimPart(k, code)) return false;
    if (code === open) depth++;
    else if (code === close && --depth === 0) return true;
  }
}

/** What starts with the special byte `code`, outside quotes. */
function skimPart(k: Skimmer, code: Char): boolean {
  switch (code) {
    case Char.Quote:
      return skimSingleQuoted(k);
    case Char.DoubleQuote:
      return skimDoubleQuoted(k);
    case Char.Less:
    case Char.Greater:
      k.at++;
      return k.accept(Char.LeftParen) && skimSubList(k);
    case Char.Backslash:
      return k.peek(1) !== Char.Newline && skimEscape(k);
    case Char.Dollar:
      return k.peek(1) === Char.Quote ? skimAnsiQuoted(k) : skimDollar(k, false);
    default:
      return code === Char.Backquote && skimBackquoted(k);
  }
}

/** What starts with the special byte `code`, inside double quotes. */
function skimQuotedPart(k: Skimmer, code: Char): boolean {
  if (code === Char.Dollar) return skimDollar(k, true);
  if (code === Char.DoubleQuote) return skimDoubleQuoted(k);
  if (code === Char.Backslash) return skimEscape(k);
  return code === Char.Backquote && skimBackquoted(k);
}

function skimEscape(k: Skimmer): boolean {
  k.at += 2;
  return k.at < k.text.length;
}

function skimSingleQuoted(k: Skimmer): boolean {
  k.at++;
  k.skipUntil(Class.Quote);
  return k.accept(Char.Quote);
}

function skimDoubleQuoted(k: Skimmer): boolean {
  k.at++;
  for (let code: Char; (code = k.skipUntil(Class.Active)) !== Char.DoubleQuote;) {
    if (!skimQuotedPart(k, code)) return false;
  }
  k.at++;
  return true;
}

/** Passes text up to and including `closer`, in which only a backslash is special. */
function skimEscapedText(k: Skimmer, closer: Char): boolean {
  for (let code: Char; (code = k.skipUntil(Class.Active | Class.Quote)) !== closer;) {
    if (code === nul) return false;
    k.at += code === Char.Backslash ? 2 : 1;
  }
  k.at++;
  return true;
}

function skimAnsiQuoted(k: Skimmer): boolean {
  k.at += 2;
  return skimEscapedText(k, Char.Quote);
}

/** A fault between backquotes is no syntax error, but a here-document there may cause a warning. */
function skimBackquoted(k: Skimmer): boolean {
  const start = k.at++;
  return skimEscapedText(k, Char.Backquote) && !/<[<\\]/.test(k.text.slice(start, k.at));
}

function skimDollar(k: Skimmer, isQuoted: boolean): boolean {
  k.at++;
  const code = k.peek();
  if (code === Char.LeftBrace) return k.enter() && skimBraced(k, isQuoted) && k.leave();
  if (code === Char.LeftParen) {
    if (k.peek(1) === Char.LeftParen) return skimDoubleParens(k);
    k.at++;
    return skimSubList(k);
  }
  if (isIn(code, Class.Special)) k.at++;
  if (code === Char.Backslash) return k.peek(1) !== Char.Newline;
  return code !== Char.LeftBracket;
}

function skimSubList(k: Skimmer): boolean {
  return !k.awaitsHereDoc() && skimList(k) >= 0 && !k.awaitsHereDoc() && k.accept(Char.RightParen);
}

/** `${…}`, from its brace. */
function skimBraced(k: Skimmer, isQuoted: boolean): boolean {
  k.at++;
  const isLength = k.peek() === Char.Hash;
  if (isLength || k.peek() === Char.Bang) k.at++;
  const first = k.peek();
  if (isNameChar(first)) k.skipUntil(isNameStart(first) ? Class.NotName : Class.NotDigit);
  else if (k.peek(-1) !== Char.LeftBrace) return k.accept(Char.RightBrace);
  else if (isIn(first, Class.Special) && first !== Char.Dollar) k.at++;
  else return false;
  const isEmptySubscript = k.peek() === Char.LeftBracket && k.peek(1) === Char.RightBracket;
  if (isEmptySubscript || (isNameStart(first) && !skimSubscript(k, true))) return false;
  return k.accept(Char.RightBrace) || (!isLength && skimOperation(k, isQuoted));
}

function skimOperation(k: Skimmer, isQuoted: boolean): boolean {
  const hasColon = k.accept(Char.Colon);
  const operator = String.fromCharCode(k.peek());
  if ('-=?+@*'.includes(operator)) return skimOperand(k, isQuoted);
  if (hasColon) return skimArithmetic(k, Char.RightBrace) && k.accept(Char.RightBrace);
  // Quotes work in a pattern even if the whole is in double quotes.
  return '#%/^,'.includes(operator) && skimOperand(k, false);
}

function skimOperand(k: Skimmer, isQuoted: boolean): boolean {
  for (let code: Char; (code = k.skipUntil(Class.Enclosed)) !== Char.RightBrace;) {
    if ((code === Char.Less || code === Char.Greater) && !k.endsWord()) return false;
    if (isIn(code, Class.Bracket)) k.at++;
    else if (!(isQuoted ? skimQuotedPart(k, code) : skimPart(k, code))) return false;
  }
  k.at++;
  return true;
}

/** Advances to an unmatched `closer`, or to a `;`. */
export function skimArithmetic(k: Skimmer, closer: Char): boolean {
  for (let depth = 0; ;) {
    const code = k.skipUntil(Class.Enclosed | Class.Meta);
    if (code === closer && depth === 0) return true;
    if (code === Char.Semicolon || code === Char.RightBrace) return depth === 0;
    if (code === Char.LeftParen) depth++;
    else if (code === Char.RightParen && --depth < 0) return false;
    if (isIn(code, Class.Bracket | Class.Meta)) k.at++;
    else if (!skimQuotedPart(k, code)) return false;
  }
}

/** `(( … ))`, from its first parenthesis. */
export function skimDoubleParens(k: Skimmer): boolean {
  k.at += 2;
  if (!k.enter() || !skimArithmetic(k, Char.RightParen)) return false;
  return k.acceptDoubled(Char.RightParen) && k.leave();
}
