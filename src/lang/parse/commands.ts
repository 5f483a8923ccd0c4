import type { Command, Coproc, FunctionDef, Redirect } from '../syntax/commands.ts';
import type { Word } from '../syntax/words.ts';
import { expandAliases } from './aliases.ts';
import { parseCase } from './case.ts';
import { Char } from './chars.ts';
import { parseGroup, parseIf, parseParenthesized, parseWhile } from './compound.ts';
import { parseConditional } from './conditional.ts';
import { parseFor } from './for.ts';
import { skipToCommand } from './lists.ts';
import { parseDefinition } from './outline.ts';
import { acceptRedirect } from './redirects.ts';
import { Role } from './reserved.ts';
import type { Scanner } from './scanner.ts';
import { shortList } from './short-list.ts';
import { parseSimple } from './simple.ts';
import { expectWord } from './words.ts';
import { isYshKeyword } from './ysh-keywords.ts';

/** One stage of a pipeline. */
export function parseCommand(s: Scanner): Command {
  const role = s.role();
  if (role === Role.Compound || s.peek() === Char.LeftParen) return parseCompound(s);
  if (role === Role.None) return parseSimple(s);
  const word = s.plainWord();
  if (role === Role.Ysh && s.ysh && isYshKeyword(s, word))
    return s.session.yshGrammar.parseStatement(s, word);
  // After a pipe, `time` is an ordinary name.
  if (role === Role.Ysh || word === 'time') return parseSimple(s);
  if (word === 'function') return parseFunctionKeyword(s);
  if (word === 'coproc') return parseCoproc(s);
  throw s.unexpected();
}

function seesCompound(s: Scanner): boolean {
  return s.peek() === Char.LeftParen || s.role() === Role.Compound;
}

export function parseCompound(s: Scanner): Command {
  const command = parseBareCompound(s);
  s.skipBlanks();
  // A keyword could come next, and so an alias can: `try { … } catch { … }` is built on this.
  expandAliases(s);
  let redirect = acceptRedirect(s, s.peek());
  if (redirect === null) return command;
  const redirects = shortList<Redirect>();
  for (; redirect !== null; redirect = acceptRedirect(s, s.skipBlanks())) redirects.push(redirect);
  const { end } = redirects[redirects.length - 1];
  return { kind: 'redirected', start: command.start, end, command, redirects };
}

function parseBareCompound(s: Scanner): Command {
  const word = s.plainWord();
  switch (word) {
    case '{':
      return parseGroup(s);
    case '[[':
      return parseConditional(s);
    case 'if':
      return parseIf(s);
    case 'while':
    case 'until':
      return parseWhile(s, word);
    case 'for':
    case 'select':
      return parseFor(s, word);
    case 'case':
      return parseCase(s);
    default:
      return parseParenthesized(s);
  }
}

/** Consumes the `()` of a function definition if it is next. */
export function acceptEmptyParens(s: Scanner): boolean {
  const start = s.pos++;
  const found = s.skipBlanks() === Char.RightParen;
  if (found) s.mark('operator', start, ++s.pos);
  else s.moveTo(start);
  return found;
}

export function parseFunctionBody(s: Scanner, start: number, name: Word): FunctionDef {
  s.mark('function', name.start, name.end);
  if (s.scope !== null) s.session.yshGrammar.checkShellFunction(s, name);
  skipToCommand(s);
  if (!seesCompound(s)) throw s.unexpected("a function body such as '{ ... }'");
  return parseDefinition(s, start, name);
}

function parseFunctionKeyword(s: Scanner): FunctionDef {
  const start = s.pos;
  s.takePlain('keyword');
  const name = expectWord(s, 'a function name');
  if (s.skipBlanks() === Char.LeftParen) acceptEmptyParens(s);
  return parseFunctionBody(s, start, name);
}

function parseCoproc(s: Scanner): Coproc {
  const start = s.pos;
  s.takePlain('keyword');
  s.skipBlanks();
  expandAliases(s);
  const name = acceptCoprocName(s);
  const body = seesCompound(s) ? parseCompound(s) : parseSimple(s);
  return { kind: 'coproc', start, end: body.end, name, body };
}

/** A word names the coprocess only if a compound command follows it. */
function acceptCoprocName(s: Scanner): Word | null {
  if (seesCompound(s) || s.match(/[^\s;&|<>()=]+[ \t]*[({[a-z]/y) === null) return null;
  const name = expectWord(s, 'a command');
  s.skipBlanks();
  if (seesCompound(s)) return name;
  s.rewind(name.start);
  return null;
}
