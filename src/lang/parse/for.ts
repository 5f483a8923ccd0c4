import type { Command, ForArith, List } from '../syntax/commands.ts';
import type { Arith, Word } from '../syntax/words.ts';
import { readArith } from './arithmetic.ts';
import { Char } from './chars.ts';
import { parseDoDone, parseGroup } from './compound.ts';
import { skipLines, skipToCommand } from './lists.ts';
import { restrict } from './restrictions.ts';
import type { Scanner } from './scanner.ts';
import { shortList } from './short-list.ts';
import { expectWord, readWord } from './words.ts';

/** Several names, or `in (`: neither has a meaning in bash. */
const yshHeader = /\w+[ \t]*,[\w, \t]+in[ \t]|\w+[ \t]+in[ \t]+\(/y;

export function parseFor(s: Scanner, kind: 'for' | 'select'): Command {
  const start = s.pos;
  s.takePlain('keyword');
  s.skipBlanks();
  if (kind === 'for' && s.sees('((')) return parseForArith(s, start);
  if (kind === 'for' && s.ysh && s.match(yshHeader) !== null)
    return s.session.yshGrammar.parseForEach(s, start);
  const variable = expectWord(s, 'a variable name');
  const name = s.since(variable.start);
  s.mark('variable', variable.start);
  const hasWords = skipLines(s) !== Char.Semicolon && s.acceptKeyword('in');
  const words = hasWords ? readLoopWords(s) : null;
  if (words !== null && kind === 'for' && s.braces && s.peek() === Char.LeftBrace) {
    s.rewind(variable.start);
    return s.session.yshGrammar.parseForEach(s, start);
  }
  const body = parseLoopBody(s, kind, start);
  return { kind, start, end: s.pos, name, words, body };
}

/** The words after `in`. */
export function readLoopWords(s: Scanner): Word[] {
  const words = shortList<Word>();
  while (!s.endsWord(s.skipBlanks()) && !(s.braces && s.plainWord() === '{')) {
    words.push(readWord(s));
  }
  if (words.length === 1) restrictBareWord(s, words[0]);
  return words;
}

/** `for x in list` and `case x in` were probably meant to name a variable. */
export function restrictBareWord(s: Scanner, word: Word): void {
  if (!s.options.no_parse_bare_word || !/^[A-Za-z_]\w*\s*$/.test(s.since(word.start))) return;
  s.moveTo(word.end);
  restrict(s, 'no_parse_bare_word', word.start);
}

export function parseLoopBody(s: Scanner, keyword: string, start: number): List {
  if (s.skipBlanks() === Char.Semicolon) s.take(1, 'operator');
  skipToCommand(s);
  return s.plainWord() === '{' ? parseGroup(s).body : parseDoDone(s, keyword, start);
}

function parseForArith(s: Scanner, start: number): ForArith {
  const open = s.pos;
  s.take(2, 'operator');
  restrict(s, 'no_parse_dparen', open, 14);
  const clause = (closer: string): Arith => {
    const expr = readArith(s, Char.RightParen, Char.Semicolon);
    if (!s.sees(closer)) throw s.missing(closer, '((', open);
    s.take(closer.length, 'operator');
    return expr;
  };
  const init = clause(';');
  const test = clause(';');
  const step = clause('))');
  const body = parseLoopBody(s, 'for', start);
  return { kind: 'for-arith', start, end: s.pos, init, test, step, body };
}
