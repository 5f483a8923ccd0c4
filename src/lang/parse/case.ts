import type { CaseArm, Command } from '../syntax/commands.ts';
import type { Word } from '../syntax/words.ts';
import { Char } from './chars.ts';
import { restrictBareWord } from './for.ts';
import { parseList, skipLines } from './lists.ts';
import { outlineBranch } from './outline.ts';
import type { Scanner } from './scanner.ts';
import { shortList } from './short-list.ts';
import { expectWord } from './words.ts';

export function parseCase(s: Scanner): Command {
  const start = s.pos;
  s.takePlain('keyword');
  if (s.skipBlanks() === Char.LeftParen && s.ysh) return s.session.yshGrammar.parseCase(s, start);
  const subject = expectWord(s, 'a word');
  restrictBareWord(s, subject);
  skipLines(s);
  s.expectKeyword('in', 'case', start);
  const arms = shortList<CaseArm>();
  while (skipLines(s) !== Char.End && s.plainWord() !== 'esac') {
    const arm = parseArm(s);
    arms.push(arm);
    if (arm.terminator === null) break;
  }
  s.expectKeyword('esac', 'case', start);
  return { kind: 'case', start, end: s.pos, subject, arms };
}

function parseArm(s: Scanner): CaseArm {
  const start = s.pos;
  if (s.peek() === Char.LeftParen) s.take(1, 'operator');
  const patterns = readPatterns(s);
  if (s.peek() !== Char.RightParen) throw s.unexpected("')'");
  s.take(1, 'operator');
  const body = outlineBranch(s) ?? parseList(s);
  const terminator = acceptTerminator(s);
  const end = terminator === null ? body.end : s.pos;
  return { kind: 'case-arm', start, end, patterns, body, terminator };
}

function acceptTerminator(s: Scanner): CaseArm['terminator'] {
  if (s.peek() !== Char.Semicolon) return null;
  const start = s.pos++;
  const isDouble = s.accept(Char.Semicolon);
  const goesOn = s.accept(Char.Ampersand);
  s.mark('operator', start);
  return !isDouble ? ';&' : goesOn ? ';;&' : ';;';
}

/** `a | b | c` */
function readPatterns(s: Scanner): Word[] {
  const patterns = [expectWord(s, 'a pattern')];
  while (s.skipBlanks() === Char.Bar) {
    s.take(1, 'operator');
    patterns.push(expectWord(s, 'a pattern'));
  }
  return patterns;
}
