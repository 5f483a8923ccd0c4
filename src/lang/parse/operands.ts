import type { DoubleQuoted, Word, WordPart } from '../syntax/words.ts';
import { Char, Class } from './chars.ts';
import {
  addLiteral,
  addText,
  closeString,
  Quoting,
  readAnsiQuoted,
  readBackslash,
  readQuotedPart,
  readUnquotedPart,
} from './quotes.ts';
import type { Scanner } from './scanner.ts';
import { shortList } from './short-list.ts';
import { readBackquoted } from './substitutions.ts';

/**
 * The pattern or replacement of `${x#…}` or `${x/…/…}`, up to the brace or `separator`. Quotes
 * work in it even if the whole is in double quotes. The first `skip` bytes are text.
 */
export function readPattern(s: Scanner, separator: Char = Char.End, skip: number = 0): Word {
  const start = s.pos;
  const parts = shortList<WordPart>();
  if (skip > 0) addLiteral(s, parts, skip);
  for (;;) {
    const code = addText(s, parts, Class.Enclosed);
    if (code === Char.RightBrace || code === separator || code === Char.End) break;
    if ((s.classes[code] & Class.Bracket) !== 0) addLiteral(s, parts, 1);
    else readUnquotedPart(s, parts, code);
  }
  return { kind: 'word', start, end: s.pos, parts };
}

/** The word of `${x:-…}` and its like, up to the brace. */
export function readOperand(s: Scanner, quoting: Quoting): Word {
  const start = s.pos;
  const parts = shortList<WordPart>();
  if (quoting === Quoting.None) readUnquoted(s, parts);
  else readQuoted(s, parts, quoting);
  s.mark('string', start);
  return { kind: 'word', start, end: s.pos, parts };
}

function readUnquoted(s: Scanner, parts: WordPart[]): void {
  for (let code: Char; (code = addText(s, parts, Class.Enclosed)) !== Char.RightBrace;) {
    if (code === Char.End) return;
    const isProcessSub = (code === Char.Less || code === Char.Greater) && !s.endsWord(code);
    if ((s.classes[code] & Class.Bracket) !== 0 && !isProcessSub) addLiteral(s, parts, 1);
    else readUnquotedPart(s, parts, code);
  }
}

/** Single quotes are text here, yet outside POSIX mode a pair of them still hides a brace. */
function readQuoted(s: Scanner, parts: WordPart[], quoting: Quoting): void {
  const decodes = quoting === Quoting.Double && s.options.extquote && !s.options.posix;
  for (let inQuotes = false; ;) {
    const code = addText(s, parts, Class.Enclosed);
    if (code === Char.End || (code === Char.RightBrace && !inQuotes)) return;
    if (code === Char.Quote && !s.options.posix) inQuotes = !inQuotes;
    const isDecoded = code === Char.Dollar && decodes && !inQuotes;

    if (code === Char.Backslash && inQuotes && s.ahead(1) === Char.Quote) addLiteral(s, parts, 1);
    else if (code === Char.Backslash) readBackslash(s, parts, '$`\\"}');
    else if (code === Char.DoubleQuote && inQuotes) s.pos++;
    else if (code === Char.DoubleQuote) parts.push(readInnerQuotes(s));
    else if (code === Char.Backquote) parts.push(readBackquoted(s, Quoting.None));
    else if (isDecoded && s.ahead(1) === Char.Quote) parts.push(readAnsiQuoted(s, s.pos++));
    else if (isDecoded && s.ahead(1) === Char.DoubleQuote) s.pos++;
    else if ((s.classes[code] & Class.Active) !== 0) readQuotedPart(s, parts, code, quoting);
    else addLiteral(s, parts, 1);
  }
}

/** In `"${x:-"…"}"`, bash lets a backslash quote any character. */
function readInnerQuotes(s: Scanner): DoubleQuoted {
  const start = s.pos++;
  const parts = shortList<WordPart>();
  let code: Char;
  while ((code = addText(s, parts, Class.Active)) !== Char.DoubleQuote && code !== Char.End) {
    if (code === Char.Backslash) readBackslash(s, parts, null);
    else readQuotedPart(s, parts, code, Quoting.Double);
  }
  closeString(s, code !== Char.End, start, '"', '"');
  return { kind: 'double-quoted', start, end: s.pos, parts, tag: null };
}
