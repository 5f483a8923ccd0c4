import { asAssignment, splitAtEquals } from '../syntax/assignment.ts';
import type { ArrayItem, ArrayLiteral, Literal, Word, WordPart } from '../syntax/words.ts';
import { Char, Class, isNameStart } from './chars.ts';
import { skipLines } from './lists.ts';
import { WordMode } from './modes.ts';
import { addLiteral, addText, readDoubleQuoted, readUnquotedPart } from './quotes.ts';
import type { Scanner } from './scanner.ts';
import { shortList } from './short-list.ts';

export function literalWord(text: string, start: number, end: number): Word {
  return { kind: 'word', start, end, parts: [{ kind: 'literal', start, end, text }] };
}

export function expectWord(s: Scanner, expected: string): Word {
  if (s.endsWord(s.skipBlanks())) throw s.unexpected(expected);
  return readWord(s);
}

/** The word that starts here. */
export function readWord(s: Scanner, mode: WordMode = WordMode.Argument): Word {
  return s.yshWords ? s.session.yshGrammar.readWord(s, mode) : readShellWord(s, mode);
}

/** A word with none of the forms that YSH's options add. */
export function readShellWord(s: Scanner, mode: WordMode): Word {
  const start = s.pos;
  const plain = mode === WordMode.Regex ? '' : s.plainWord();
  const parts = mayHaveSubscript(s, mode) ? acceptSubscripted(s, mode) : null;
  if (parts !== null) return readRestOfWord(s, start, parts, mode);
  if (plain !== '') {
    s.takePlain('word');
    return literalWord(plain, start, s.pos);
  }
  // An array literal has just the size it needs, and most words have one part.
  const isQuoted = s.peek() === Char.DoubleQuote;
  return readRestOfWord(s, start, isQuoted ? [readDoubleQuoted(s, start)] : shortList(), mode);
}

export function readRestOfWord(s: Scanner, start: number, parts: WordPart[], mode: WordMode): Word {
  const word: Word = { kind: 'word', start, end: start, parts };
  for (;;) {
    const code = addText(s, parts, Class.Unquoted);
    if (code === Char.LeftParen) {
      if (!readParentheses(s, word, mode)) break;
    } else if (code === Char.Bar && mode === WordMode.Regex) addLiteral(s, parts, 1);
    else if (s.endsWord(code)) break;
    else readUnquotedPart(s, parts, code);
  }
  word.end = s.pos;
  s.mark('word', start);
  return word;
}

/** Reads the `name[…]` or `[…]` that starts a word, where its subscript may hold blanks. */
function acceptSubscripted(s: Scanner, mode: WordMode): WordPart[] | null {
  const start = s.pos;
  if (mode === WordMode.Assignment && !isNameStart(s.peek())) return null;
  const code = mode === WordMode.Assignment ? s.skipUntil(Class.NotName) : s.peek();
  const length = s.pos - start;
  s.moveTo(start);
  if (code !== Char.LeftBracket) return null;
  const parts = shortList<WordPart>();
  if (length > 0) addLiteral(s, parts, length);
  readBracketed(s, parts, '[', ']');
  return parts;
}

function mayHaveSubscript(s: Scanner, mode: WordMode): boolean {
  const allows = mode === WordMode.Assignment || mode === WordMode.ArrayItem;
  return allows && (s.plainClasses & Class.Assigning) !== 0;
}

/** Reads the parentheses that start here, if they belong to the word. */
function readParentheses(s: Scanner, word: Word, mode: WordMode): boolean {
  const { parts } = word;
  const last = parts.at(-1);
  const before = last?.kind === 'literal' ? last.text : '';
  // `$*(…)` and its like are extended globs too.
  const followsSpecial = last?.kind === 'param' && !last.braced && s.opensExtglob(last.name);
  if (mode === WordMode.Regex || s.opensExtglob(before) || followsSpecial) {
    readBracketed(s, parts, '(', ')');
    if (s.options.parse_at && mode !== WordMode.Regex) respellCommaGroups(parts);
    return true;
  }
  if (mode === WordMode.Argument || mode === WordMode.ArrayItem) return false;
  const value = before.endsWith('=') ? asAssignment(word)?.value : undefined;
  if (value?.kind !== 'word' || value.parts.length > 0) return false;

  const start = s.pos;
  const words = readWordsInParens(s, WordMode.ArrayItem);
  if (mode !== WordMode.ArrayAsText && s.endsWord(s.peek()))
    parts.push(arrayOf(words, start, s.pos));
  else s.lastLiteral = addAsText(parts, words, start, s.pos);
  return true;
}

/** Where `@(` starts a splice, a pattern may spell that group `,(`. */
function respellCommaGroups(parts: WordPart[]): void {
  for (const part of parts)
    if (part.kind === 'literal') part.text = part.text.replaceAll(',(', '@(');
}

/** Adds a bracket and all up to its match. Blanks and operators are text there. */
function readBracketed(s: Scanner, parts: WordPart[], opener: string, closer: string): void {
  const start = s.pos;
  addLiteral(s, parts, 1);
  if (!readUntilMatch(s, parts, opener, closer)) throw s.unclosed(opener, start, closer);
  addLiteral(s, parts, 1);
}

/** Adds the parts before the `closer` of an open bracket. False if `limit` or the end comes first. */
export function readUntilMatch(
  s: Scanner,
  parts: WordPart[],
  opener: string,
  closer: string,
  limit: Char = Char.End,
): boolean {
  for (let depth = 0; ;) {
    const code = addText(s, parts, Class.Enclosed);
    if (code === Char.End || code === limit) return false;
    if (code === opener.charCodeAt(0)) depth++;
    else if (code === closer.charCodeAt(0) && depth-- === 0) return true;
    if ((s.classes[code] & Class.Bracket) !== 0) addLiteral(s, parts, 1);
    else readUnquotedPart(s, parts, code);
  }
}

export function readWordsInParens(s: Scanner, mode: WordMode): Word[] {
  const start = s.pos;
  const words = shortList<Word>();
  s.take(1, 'operator');
  while (!s.endsWord(skipLines(s))) {
    words.push(s.peek() === Char.LeftBracket ? readShellWord(s, mode) : readWord(s, mode));
  }
  if (s.peek() !== Char.RightParen) {
    const error = s.missing(')', '(', start);
    error.dropsOnlyLine = !error.incomplete && s.depth === 0;
    throw error;
  }
  s.take(1, 'operator');
  return words;
}

export function arrayOf(words: Word[], start: number, end: number): ArrayLiteral {
  return { kind: 'array', start, end, items: words.map(itemOf) };
}

function itemOf(word: Word): ArrayItem {
  const { start, end } = word;
  const first = word.parts.at(0);
  const keyed = first?.kind === 'literal' && first.text[0] === '[' ? splitAtEquals(word, 0) : null;
  const { key, append, value } = keyed ?? { key: null, append: false, value: word };
  return { kind: 'array-item', start, end, key, append, value };
}

/** `a=(1 2)x` is a string to bash, with one space between the words. Gives the last part. */
function addAsText(parts: WordPart[], words: Word[], start: number, end: number): Literal | null {
  const add = (part: WordPart): void => {
    const last = parts[parts.length - 1];
    if (part.kind !== 'literal' || last.kind !== 'literal') parts.push(part);
    else parts[parts.length - 1] = { ...last, end: part.end, text: last.text + part.text };
  };
  add({ kind: 'literal', start, end: start + 1, text: '(' });
  words.forEach((word, index) => {
    if (index > 0) add({ kind: 'literal', start: word.start - 1, end: word.start, text: ' ' });
    word.parts.forEach(add);
  });
  add({ kind: 'literal', start: end - 1, end, text: ')' });
  const last = parts[parts.length - 1];
  return last.kind === 'literal' ? last : null;
}
