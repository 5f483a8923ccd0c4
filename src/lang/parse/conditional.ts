import type { Cond, CondCommand } from '../syntax/commands.ts';
import type { Word } from '../syntax/words.ts';
import { Char, isDigit } from './chars.ts';
import { ParseError } from './error.ts';
import { acceptLogical, skipLines } from './lists.ts';
import { restrict } from './restrictions.ts';
import type { Scanner } from './scanner.ts';
import { WordMode } from './modes.ts';
import { readShellWord } from './words.ts';

export const unaryOperator = /^-[a-hknoprstuvwxzGLNORS]$/;
export const binaryOperator = /^(=[=~]?|!=|-(eq|ne|lt|le|gt|ge|nt|ot|ef))$/;

/** `[[ … ]]` */
export function parseConditional(s: Scanner): CondCommand {
  const start = s.pos;
  s.takePlain('keyword');
  restrict(s, 'no_parse_dbracket', start);
  try {
    const expr = parseLogic(s, '||');
    s.expectKeyword(']]', '[[', start);
    return { kind: 'cond-command', start, end: s.pos, expr };
  } catch (error) {
    if (error instanceof ParseError) error.inConditional = !error.incomplete;
    throw error;
  }
}

function parseLogic(s: Scanner, op: '&&' | '||'): Cond {
  let left = parseSide(s, op);
  while (acceptLogical(s, op.charCodeAt(0))) {
    const right = parseSide(s, op);
    left = { kind: 'cond-logic', start: left.start, end: right.end, op, left, right };
  }
  return left;
}

function parseSide(s: Scanner, op: '&&' | '||'): Cond {
  return op === '||' ? parseLogic(s, '&&') : parseTerm(s);
}

function parseTerm(s: Scanner): Cond {
  s.enter();
  const term = skipLines(s) === Char.LeftParen ? parseGroup(s) : parseTest(s);
  if (term.kind !== 'cond-word' && term.kind !== 'cond-not') skipLines(s);
  s.leave();
  return term;
}

function parseGroup(s: Scanner): Cond {
  const start = s.pos;
  s.take(1, 'operator');
  const inner = parseLogic(s, '||');
  if (s.peek() !== Char.RightParen) throw s.missing(')', '(', start);
  s.take(1, 'operator');
  return { kind: 'cond-group', start, end: s.pos, inner };
}

function parseTest(s: Scanner): Cond {
  const start = s.pos;
  const first = s.plainWord();
  if (first === '!') {
    s.takePlain('operator');
    const operand = parseTerm(s);
    return { kind: 'cond-not', start, end: operand.end, operand };
  }
  if (first.length === 2 && unaryOperator.test(first)) {
    s.takePlain('operator');
    const operand = readOperand(s, first);
    return { kind: 'cond-unary', start, end: operand.end, op: first, operand };
  }
  const left = readOperand(s, '');
  const op = acceptBinaryOperator(s);
  if (op === null) return { kind: 'cond-word', start, end: left.end, word: left };
  const right = readOperand(s, op);
  return { kind: 'cond-binary', start, end: right.end, op, left, right };
}

function acceptBinaryOperator(s: Scanner): string | null {
  const code = s.skipBlanks();
  if (code === Char.Less || code === Char.Greater) {
    s.take(1, 'operator');
    return String.fromCharCode(code);
  }
  const op = s.plainWord();
  if (!binaryOperator.test(op)) return null;
  s.takePlain('operator');
  return op;
}

function readOperand(s: Scanner, op: string): Word {
  const { extglob } = s;
  s.extglob ||= op.endsWith('=');
  const code = s.skipBlanks();
  const isRegex = op === '=~';
  const startsRegex = isRegex && (code === Char.LeftParen || code === Char.Bar);
  if (!startsRegex && (s.endsWord(code) || s.plainWord() === ']]' || seesDescriptor(s))) {
    throw s.unexpected(op === '' ? 'a test' : `an operand after '${op}'`);
  }
  const word = readShellWord(s, isRegex ? WordMode.Regex : WordMode.Argument);
  s.extglob = extglob;
  return word;
}

/** Even here, bash reads `3<` as the start of a redirect. */
function seesDescriptor(s: Scanner): boolean {
  return isDigit(s.peek()) && s.match(/\d+[<>]/y) !== null;
}
