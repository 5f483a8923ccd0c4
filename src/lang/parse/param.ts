import type { Param, ParamOp, Word, WordPart } from '../syntax/words.ts';
import type { Expr, ExprSub } from '../syntax/ysh.ts';
import { readArith } from './arithmetic.ts';
import { Char, Class, isDigit, isNameChar, isNameStart, shellClasses } from './chars.ts';
import { readOperand, readPattern } from './operands.ts';
import { readAnsiQuoted, type Quoting } from './quotes.ts';
import { restrict, restrictOldSyntax } from './restrictions.ts';
import type { Scanner } from './scanner.ts';
import { shortList } from './short-list.ts';
import { readUntilMatch } from './words.ts';

export function isSpecialParam(code: Char): boolean {
  return code > 0 && (shellClasses[code] & Class.Special) !== 0;
}

/** Reads up to a byte in `stops`, across line continuations. */
export function readName(s: Scanner, stops: Class): string {
  for (let name = ''; ;) {
    const start = s.pos;
    const code = s.skipUntil(stops);
    name += s.since(start);
    if (code !== Char.Backslash || s.ahead(1) !== Char.Newline) return name;
    const end = s.pos;
    if (isNameChar(s.peekJoined())) continue;
    s.moveTo(end);
    return name;
  }
}

/** `${…}`, from after its brace; `start` is the offset of the `$`. */
export function readBracedParam(s: Scanner, start: number, quoting: Quoting): WordPart {
  const field = s.ysh ? acceptFormattedField(s, start) : null;
  if (field !== null) return field;
  s.enter();
  const param = acceptParam(s, start, quoting);
  const isValid = param !== null && s.peekJoined() === Char.RightBrace;
  if (!isValid) readOperand(s, quoting);
  const isClosed = s.accept(Char.RightBrace);
  s.mark('variable', start);
  if (!isClosed) throw s.unclosed('${', start, '}');
  s.leave();
  if (isValid) {
    param.end = s.pos;
    return param;
  }
  if (s.session.context.dialect === 'ysh') {
    throw s.error(
      'bad substitution',
      start,
      'an expression is written $[...]; ${name %.2f} and ${name.field %.2f} format a value',
    );
  }
  return { kind: 'bad-substitution', start, end: s.pos };
}

/** bash decodes `$'…'` before it looks for the name. */
const quotedName = /\$'[A-Za-z_]\w*'/y;

function acceptParam(s: Scanner, start: number, quoting: Quoting): Param | null {
  const prefix = readPrefix(s);
  const code = s.peekJoined();
  let name: string;
  if (isNameChar(code)) name = readName(s, isDigit(code) ? Class.NotDigit : Class.NotName);
  else if (s.options.extquote && s.match(quotedName) !== null)
    name = readAnsiQuoted(s, s.pos++).text;
  else if (isSpecialParam(code) && !s.sees('${') && !s.sees('$(')) name = s.since(s.pos++);
  else return null;

  const param: Param = {
    kind: 'param',
    start,
    end: start,
    name,
    braced: true,
    prefix,
    subscript: null,
    op: null,
  };
  if (isNameStart(code) && s.accept(Char.LeftBracket)) {
    if ((param.subscript = acceptSubscript(s, start)) === null) return null;
  }
  if (s.peekJoined() === Char.RightBrace) return param;
  if (prefix === '#' || (name === '#' && s.match(/[+/%=]\}/y) !== null)) return null;
  const listsNames = prefix === '!' && isNameStart(code) && param.subscript === null;
  param.op = (listsNames ? acceptNamesOp(s) : null) ?? acceptOp(s, quoting);
  if (param.op?.kind === 'strip') restrictOldSyntax(s, start, 'use trimStart() or trimEnd()');
  return param.op === null ? null : param;
}

/** `#` and `!` are also names, as in `${#}`, `${#%0}` and `${!:-none}`. */
function readPrefix(s: Scanner): Param['prefix'] {
  const code = s.peekJoined();
  if (code !== Char.Hash && code !== Char.Bang) return '';
  const start = s.pos++;
  const next = s.peekJoined();
  if (code === Char.Hash) {
    if (isNameChar(next) || (isSpecialParam(next) && s.ahead(1) === Char.RightBrace)) return '#';
  } else if (isNameChar(next) || s.match(s.options.posix ? /[#@*]/y : /[#?@*]/y) !== null)
    return '!';
  s.moveTo(start);
  return '';
}

function acceptSubscript(s: Scanner, paramStart: number): Param['subscript'] {
  const start = s.pos;
  const all = s.sees('@]') ? '@' : s.sees('*]') ? '*' : null;
  if (all !== null) {
    s.pos += 2;
    restrictOldSyntax(s, paramStart, 'splice a List with @name');
    return all;
  }
  const parts = shortList<WordPart>();
  const limit = s.match(/[^\]\n]*\][^\n]*\}/y) === null ? Char.RightBrace : Char.End;
  if (!readUntilMatch(s, parts, '[', ']', limit) || s.pos === start) return null;
  return { kind: 'word', start, end: s.pos++, parts };
}

function acceptNamesOp(s: Scanner): ParamOp | null {
  const join = s.sees('@}') ? '@' : s.sees('*}') ? '*' : null;
  if (join === null) return null;
  s.pos++;
  return { kind: 'names', join };
}

function acceptOp(s: Scanner, quoting: Quoting): ParamOp | null {
  const code = s.peek();
  if (code === Char.End) return null;
  const char = s.since(s.pos++);
  switch (char) {
    case ':':
      return acceptColonOp(s, quoting);
    case '-':
    case '=':
    case '?':
    case '+':
      return { kind: 'test', op: char, colon: false, word: readOperand(s, quoting) };
    case '#':
    case '%':
      return { kind: 'strip', op: perhapsDoubled(s, char), pattern: readPattern(s) };
    case '^':
    case ',':
    case '~':
      return { kind: 'case', op: perhapsDoubled(s, char), pattern: readPattern(s) };
    case '/':
      return readReplace(s);
    case '@': {
      const letter = acceptLast(s, /[QEPAKakUuL](?=\})/y);
      return letter === null ? null : { kind: 'transform', letter };
    }
    default:
      s.pos--;
      return s.ysh ? acceptYshOp(s) : null;
  }
}

type Doubled<T extends string> = T extends unknown ? T | `${T}${T}` : never;

function perhapsDoubled<T extends string>(s: Scanner, char: T): Doubled<T> {
  return (s.accept(char.charCodeAt(0)) ? char + char : char) as Doubled<T>;
}

function acceptLast(s: Scanner, pattern: RegExp): string | null {
  const text = s.match(pattern);
  if (text !== null) s.pos += text.length;
  return text;
}

function acceptFormat(s: Scanner): string | null {
  return acceptLast(s, / +%[-+ #0-9.]*[A-Za-z](?=\})/y)?.trimStart() ?? null;
}

/** `${x|html}` and `${x %.2f}` */
function acceptYshOp(s: Scanner): ParamOp | null {
  const filter = acceptLast(s, /\|[A-Za-z_]\w*(?=\})/y);
  if (filter !== null) return { kind: 'filter', name: filter.slice(1) };
  const spec = acceptFormat(s);
  return spec === null ? null : { kind: 'format', spec };
}

/** `${item.price %.2f}`. No other expression can have a format, as `%` is also an operator. */
function acceptFormattedField(s: Scanner, start: number): ExprSub | null {
  const from = s.pos;
  const path = acceptLast(s, /[A-Za-z_]\w*(\.[A-Za-z_]\w*)+/y);
  const format = path === null ? null : acceptFormat(s);
  if (path === null || format === null) {
    s.pos = from;
    return null;
  }
  const [name, ...fields] = path.split('.');
  let expr: Expr = { kind: 'name', start: from, end: from + name.length, name };
  for (const field of fields) {
    const end: number = expr.end + 1 + field.length;
    expr = { kind: 'attribute', start: from, end, op: '.', object: expr, name: field };
  }
  s.pos++;
  s.mark('variable', start);
  return { kind: 'expr-sub', start, end: s.pos, expr, format };
}

function acceptColonOp(s: Scanner, quoting: Quoting): ParamOp | null {
  const code = s.peekJoined();
  const op = String.fromCharCode(code);
  if (op === '-' || op === '=' || op === '?' || op === '+') {
    s.pos++;
    return { kind: 'test', op, colon: true, word: readOperand(s, quoting) };
  }
  if (code === Char.RightBrace) return null;
  const offset = readArith(s, Char.RightBrace, Char.Colon);
  const length = s.accept(Char.Colon) ? readArith(s, Char.RightBrace) : null;
  if (length?.parts.length === 0) restrict(s, 'strict_parse_slice', length.start - 1);
  return { kind: 'slice', offset, length };
}

function readReplace(s: Scanner): ParamOp {
  const mode = String.fromCharCode(s.peekJoined());
  const op = mode === '/' || mode === '#' || mode === '%' ? (`/${mode}` as const) : '/';
  s.pos += op.length - 1;
  // The pattern of `//` is never empty, so `${x///}` deletes slashes.
  const pattern = readPattern(s, Char.Slash, op === '//' && s.peek() === Char.Slash ? 1 : 0);
  const replacement: Word | null = s.accept(Char.Slash) ? readPattern(s) : null;
  return { kind: 'replace', op, pattern, replacement };
}
