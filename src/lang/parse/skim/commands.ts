import { Char, Class } from '../chars.ts';
import { Role } from '../reserved.ts';
import { skimConditional } from './conditional.ts';
import { skimRedirects, skimSimple } from './simple.ts';
import type { Skimmer } from './skimmer.ts';
import { skimArithmetic, skimDoubleParens, skimWord } from './words.ts';

/** A smaller branch costs less to parse than to put off. */
const smallestBranch = 120;

/** The commands up to the first newline that can end one, and their here-document. */
export function skimLine(k: Skimmer): boolean {
  while (k.skipBlanks() !== Char.Newline) {
    if (!skimChain(k) || (!acceptSeparator(k) && k.peek() !== Char.Newline)) return false;
  }
  return k.passNewline();
}

/** Gives how many commands come before a token that cannot start one, or -1 to give up. */
export function skimList(k: Skimmer): number {
  if (!k.enter()) return -1;
  let count = 0;
  for (let code = k.skipLines(); !endsList(k, code); code = k.skipLines()) {
    if (!skimChain(k)) return -1;
    count++;
    if (!acceptSeparator(k) && k.peek() !== Char.Newline) break;
  }
  k.leave();
  return count;
}

/** Like `skimList`, for a branch of `if` or `case`. */
export function skimBranch(k: Skimmer): number {
  const start = k.at;
  const startsAtRest = !k.awaitsHereDoc();
  const count = skimList(k);
  const isWhole = count > 0 && startsAtRest && !k.awaitsHereDoc();
  if (isWhole && k.at - start >= smallestBranch && seesEndOfBranch(k))
    (k.branchEnds ??= new Map<number, number>()).set(start, k.at);
  return count;
}

function seesEndOfBranch(k: Skimmer): boolean {
  if (k.peek() !== Char.Semicolon) return k.role() === Role.Closer;
  return k.peek(1) === Char.Semicolon || k.peek(1) === Char.Ampersand;
}

function endsList(k: Skimmer, code: Char): boolean {
  return code === Char.RightParen || code === Char.Semicolon || k.role() === Role.Closer;
}

function acceptSeparator(k: Skimmer): boolean {
  const next = k.peek(1);
  if (next === Char.Semicolon || next === Char.Ampersand) return false;
  return k.accept(Char.Semicolon) || k.accept(Char.Ampersand);
}

/** Commands that are joined by `&&`, `||` and `|`, and the blanks after them. */
function skimChain(k: Skimmer): boolean {
  for (let startsPipeline = true; ; k.skipLines()) {
    if (startsPipeline && k.acceptKeyword('!')) k.skipBlanks();
    if (!skimCommand(k)) return false;
    k.skipBlanks();
    startsPipeline = k.acceptDoubled(Char.Ampersand) || k.acceptDoubled(Char.Bar);
    if (!startsPipeline && !k.accept(Char.Bar)) return true;
    if (!startsPipeline) k.accept(Char.Ampersand);
  }
}

function skimCommand(k: Skimmer): boolean {
  if (k.role() === Role.None && k.peek() !== Char.LeftParen) return skimSimple(k);
  if (!k.acceptKeyword('function')) return skimCompound(k);
  k.skipBlanks();
  if (!skimWord(k)) return false;
  k.skipBlanks();
  return (!k.accept(Char.LeftParen) || k.accept(Char.RightParen)) && skimFunctionBody(k);
}

export function skimFunctionBody(k: Skimmer): boolean {
  k.skipLines();
  return skimCompound(k);
}

function skimCompound(k: Skimmer): boolean {
  return skimBareCompound(k) && skimRedirects(k);
}

export function skimBareCompound(k: Skimmer): boolean {
  if (k.peek() === Char.LeftParen) return skimParenthesized(k);
  if (k.role() !== Role.Compound) return false;
  const { keyword } = k;
  k.at += keyword.length;
  switch (keyword) {
    case '{':
      return skimUpTo(k, '}');
    case '[[':
      return skimConditional(k);
    case 'if':
      return skimIf(k);
    case 'while':
    case 'until':
      return skimUpTo(k, 'do') && skimUpTo(k, 'done');
    case 'for':
      return skimLoopHeader(k) && skimLoopBody(k);
    default:
      return keyword === 'case' && skimCase(k);
  }
}

function skimUpTo(k: Skimmer, keyword: string): boolean {
  return skimList(k) > 0 && k.acceptKeyword(keyword);
}

function skimParenthesized(k: Skimmer): boolean {
  if (k.peek(1) === Char.LeftParen) return skimDoubleParens(k);
  k.at++;
  return skimList(k) > 0 && k.accept(Char.RightParen);
}

function skimIf(k: Skimmer): boolean {
  do {
    if (!skimUpTo(k, 'then') || skimBranch(k) <= 0) return false;
  } while (k.acceptKeyword('elif'));
  return (!k.acceptKeyword('else') || skimBranch(k) > 0) && k.acceptKeyword('fi');
}

function skimLoopHeader(k: Skimmer): boolean {
  k.skipBlanks();
  if (k.acceptDoubled(Char.LeftParen)) return skimClause(k) && skimClause(k) && skimLastClause(k);
  const start = k.at;
  k.skipUntil(Class.NotName);
  if (k.at === start || !k.endsWord()) return false;
  k.skipBlanks();
  if (!k.acceptKeyword('in')) return true;
  for (k.skipBlanks(); !k.endsWord(); k.skipBlanks()) {
    if (!skimWord(k)) return false;
  }
  return true;
}

function skimClause(k: Skimmer): boolean {
  return skimArithmetic(k, Char.RightParen) && k.accept(Char.Semicolon);
}

function skimLastClause(k: Skimmer): boolean {
  return skimArithmetic(k, Char.RightParen) && k.acceptDoubled(Char.RightParen);
}

function skimLoopBody(k: Skimmer): boolean {
  k.skipBlanks();
  k.accept(Char.Semicolon);
  k.skipLines();
  if (k.acceptKeyword('{')) return skimUpTo(k, '}');
  return k.acceptKeyword('do') && skimUpTo(k, 'done');
}

function skimCase(k: Skimmer): boolean {
  k.skipBlanks();
  if (!skimWord(k)) return false;
  k.skipLines();
  if (!k.acceptKeyword('in')) return false;
  for (k.skipLines(); !k.acceptKeyword('esac'); k.skipLines()) {
    if (k.role() === Role.Other || !skimPatterns(k) || skimBranch(k) < 0) return false;
    if (!k.accept(Char.Semicolon)) return k.acceptKeyword('esac');
    const isDouble = k.accept(Char.Semicolon);
    if (!k.accept(Char.Ampersand) && !isDouble) return false;
  }
  return true;
}

function skimPatterns(k: Skimmer): boolean {
  k.accept(Char.LeftParen);
  do {
    k.skipBlanks();
    if (!skimWord(k)) return false;
    k.skipBlanks();
  } while (k.accept(Char.Bar));
  return k.accept(Char.RightParen);
}
