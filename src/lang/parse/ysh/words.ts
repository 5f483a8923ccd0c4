import type { Word, WordPart } from '../../syntax/words.ts';
import type { Expr, ExprSub, Splice } from '../../syntax/ysh.ts';
import { Char } from '../chars.ts';
import { readDoubleQuoted } from '../quotes.ts';
import { restrict } from '../restrictions.ts';
import type { Scanner } from '../scanner.ts';
import { readCommandSub } from '../substitutions.ts';
import type { WordMode } from '../modes.ts';
import { readRestOfWord, readShellWord } from '../words.ts';
import { parseTuple } from './expressions.ts';
import { acceptOlderCall } from './older.ts';
import { acceptString, withTag } from './strings.ts';
import { Tokens } from './tokens.ts';

/** A word, with the forms and the limits that YSH's options add. */
export function readWord(s: Scanner, mode: WordMode): Word {
  const start = s.pos;
  const whole = acceptOlderCall(s) ?? acceptSplice(s) ?? acceptString(s, 'word');
  if (whole !== null) {
    if (!s.endsWord(s.peekJoined())) throw s.unexpected('the end of the word');
    s.mark('word', start, whole.end);
    return { kind: 'word', start, end: whole.end, parts: [whole] };
  }
  if (!s.options.no_parse_word_join) return readShellWord(s, mode);
  // Only where strings cannot be joined to text is it clear that the text is a tag.
  if (s.sees('$"')) s.pos++;
  const word =
    s.peek() === Char.DoubleQuote
      ? readRestOfWord(s, start, [withTag(s, readDoubleQuoted(s, start))], mode)
      : readShellWord(s, mode);
  if (joinsStrings(word.parts)) restrict(s, 'no_parse_word_join', start, 17);
  return word;
}

/** A string may follow only `name=`, `--flag=` or a tilde; an empty one may start any word. */
function joinsStrings(parts: WordPart[]): boolean {
  if (parts.length < 2 || !parts.some(({ kind }) => kind.endsWith('-quoted'))) return false;
  const [first] = parts;
  if (first.kind === 'single-quoted') return first.text !== '';
  if (first.kind !== 'literal') return true;
  return first.text[0] !== '~' && !(parts.length === 2 && first.text.endsWith('='));
}

function acceptSplice(s: Scanner): WordPart | null {
  const start = s.pos;
  if (s.peek() !== Char.At || !s.options.parse_at) return null;
  if (s.sees('@[')) return readSplicedExpr(s);
  if (s.sees('@(')) {
    s.pos += 2;
    return readCommandSub(s, start, '@(');
  }
  const name = s.match(/@[A-Za-z_]\w*/y)?.slice(1);
  if (name === undefined) {
    if (!s.options.parse_at_all) return null;
    throw s.error('a word that starts with @ must be a splice', start, 'quote the word');
  }
  s.take(name.length + 1, 'variable');
  const end = s.pos;
  return { kind: 'splice', start, end, expr: { kind: 'name', start: start + 1, end, name } };
}

/** `@[expr]` */
export function readSplicedExpr(s: Scanner): Splice {
  const start = s.pos++;
  const expr = readBracketed(s, start);
  return { kind: 'splice', start, end: s.pos, expr };
}

/** `$[expr]`, from its bracket; `start` is the offset of the `$`. */
export function readExprSub(s: Scanner, start: number): ExprSub {
  const expr = readBracketed(s, start);
  return { kind: 'expr-sub', start, end: s.pos, expr };
}

function readBracketed(s: Scanner, start: number): Expr {
  const t = new Tokens(s);
  s.mark('operator', start);
  const expr = t.enclosed('[', ']', () => parseTuple(t));
  s.mark('code', start);
  return expr;
}
