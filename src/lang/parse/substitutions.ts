import type { List } from '../syntax/commands.ts';
import type { CommandSub, ProcessSub, WordPart } from '../syntax/words.ts';
import { Source } from '../text/source.ts';
import { acceptDoubleParens, readArith } from './arithmetic.ts';
import { Char, Class, isDigit, isNameStart } from './chars.ts';
import { hasAliases } from './context.ts';
import { ParseError } from './error.ts';
import { readHereDocs } from './here-doc.ts';
import { parseEnclosed, parseList } from './lists.ts';
import { isSpecialParam, readBracedParam, readName } from './param.ts';
import { addLiteral, Quoting, readAnsiQuoted, readDoubleQuoted } from './quotes.ts';
import { restrict, restrictOldSyntax } from './restrictions.ts';
import { Scanner } from './scanner.ts';

/** Adds the substitution that starts here, or a `$` that stands for itself. */
export function readDollar(s: Scanner, parts: WordPart[], quoting: Quoting): void {
  const start = s.pos;
  const part = acceptSubstitution(s, quoting);
  if (part !== null) parts.push(part);
  else {
    addLiteral(s, parts, 1);
    restrict(s, 'no_parse_dollar', start);
  }
}

export function acceptSubstitution(s: Scanner, quoting: Quoting): WordPart | null {
  const start = s.pos++;
  const code = s.peekJoined();
  if (isNameStart(code)) return bareParam(s, start, readName(s, Class.NotName));
  switch (code) {
    case Char.LeftBrace:
      return readBraced(s, start, quoting);
    case Char.LeftParen:
      return readParenthesized(s, start);
    case Char.LeftBracket:
      return s.options.parse_ysh_expr_sub
        ? s.session.yshGrammar.readExprSub(s, start)
        : readOldArith(s, start);
    case Char.Quote:
      if (quoting === Quoting.None) return readAnsiQuoted(s, start);
      break;
    case Char.DoubleQuote:
      if (quoting === Quoting.None) return readDoubleQuoted(s, start);
      break;
    default:
      if (!isDigit(code) && !isSpecialParam(code)) break;
      s.pos++;
      if (code === Char.Dollar) restrictOldSyntax(s, start, 'write $BASHPID');
      return bareParam(s, start, String.fromCharCode(code));
  }
  s.moveTo(start);
  return null;
}

function bareParam(s: Scanner, start: number, name: string): WordPart {
  const end = s.pos;
  s.mark('variable', start);
  return { kind: 'param', start, end, name, braced: false, prefix: '', subscript: null, op: null };
}

function readBraced(s: Scanner, start: number, quoting: Quoting): WordPart {
  s.pos++;
  const code = s.peekJoined();
  if (code === Char.Bar) {
    s.pos++;
    return readCommandSub(s, start, '${|');
  }
  const isBlank = code === Char.Space || code === Char.Tab || code === Char.Newline;
  // What looks like `${ name }` is left to fail as bash 5.2 fails it: only when it is expanded.
  if (isBlank && s.match(/[^\n;&}]*\}/y) === null) return readCommandSub(s, start, '${');
  return readBracedParam(s, start, quoting);
}

function readParenthesized(s: Scanner, start: number): WordPart {
  const expr = acceptDoubleParens(s);
  if (expr === null) {
    s.pos++;
    return readCommandSub(s, start, '$(');
  }
  s.mark('operator', start, start + 1);
  restrict(s, 'no_parse_sh_arith', start);
  return { kind: 'arith-sub', start, end: s.pos, expr };
}

/** `$[1 + 2]` */
function readOldArith(s: Scanner, start: number): WordPart {
  s.mark('operator', start, ++s.pos);
  const expr = readArith(s, Char.RightBracket);
  if (s.peek() !== Char.RightBracket) throw s.unclosed('$[', start, ']');
  s.take(1, 'operator');
  return { kind: 'arith-sub', start, end: s.pos, expr };
}

/** A command substitution whose opener, from `start`, has been consumed. */
export function readCommandSub(s: Scanner, start: number, open: CommandSub['open']): CommandSub {
  const from = s.pos;
  const body = readSubList(s, start, open);
  const sub: CommandSub = { kind: 'command-sub', start, end: s.pos, open, body, source: null };
  if (hasAliases(s.session.context) && !s.expandsAliases && s.options.posix)
    parseApart(s, sub, s.since(from).slice(0, -1));
  return sub;
}

export function readProcessSub(s: Scanner): ProcessSub {
  const start = s.pos;
  const open = s.peek() === Char.Less ? '<(' : '>(';
  s.pos++;
  s.accept(Char.LeftParen);
  const body = readSubList(s, start, open);
  return { kind: 'process-sub', start, end: s.pos, open, body };
}

function parseUpTo(s: Scanner, close: string, opener: string, start: number): List {
  const from = s.pos;
  try {
    const body = parseEnclosed(s, parseList);
    s.mark('code', from);
    if (s.peek() !== s.closer) throw s.missing(close, opener, start);
    return body;
  } catch (error) {
    if (error instanceof ParseError) error.inSubstitution = !error.incomplete;
    throw error;
  }
}

/** The commands after `opener`, and the bracket that closes them. */
export function readSubList(s: Scanner, start: number, opener: string): List {
  const { closer, hereDocs, expandsAliases } = s;
  const close = opener[1] === '(' ? ')' : '}';
  s.mark('operator', start);
  s.closer = close.charCodeAt(0);
  s.hereDocs = [];
  // Outside POSIX mode, the aliases in a substitution are expanded when it runs.
  s.expandsAliases &&= s.options.posix || close === '}';
  const body = parseUpTo(s, close, opener, start);
  s.expandsAliases = expandsAliases;
  s.take(1, 'operator');
  s.closer = closer;
  s.hereDocs = s.hereDocs.length > 0 ? [...hereDocs, ...s.hereDocs] : hereDocs;
  return body;
}

export function readBackquoted(s: Scanner, quoting: Quoting): CommandSub {
  const start = s.pos;
  s.take(1, 'operator');
  restrict(s, 'no_parse_backticks', start, 18);
  for (let code: Char; (code = s.skipUntil(Class.Active)) !== Char.Backquote;) {
    if (code === Char.End) throw s.unclosed('`', start, '`');
    s.pos += code === Char.Backslash && s.ahead(1) !== Char.End ? 2 : 1;
  }
  const written = s.since(start + 1);
  const escape = quoting === Quoting.Double ? /\\(?:([$`\\"])|\n)/g : /\\(?:([$`\\])|\n)/g;
  const text = written.replace(escape, '$1');
  const end = s.pos + 1;
  const body: List = { kind: 'list', start, end, commands: [] };
  const sub: CommandSub = { kind: 'command-sub', start, end, open: '`', body, source: null };
  if (text === written) sub.body = parseAll(s.within(text, start + 1));
  else parseApart(s, sub, text);
  s.mark('code', start + 1);
  s.take(1, 'operator');
  return sub;
}

/** Gives the substitution a source of its own, as its text is not quite what the file holds. */
function parseApart(s: Scanner, sub: CommandSub, text: string): void {
  sub.source = new Source(s.source.name, text, s.source.lineAt(sub.start));
  const inner = new Scanner(s.session, sub.source);
  inner.depth = s.depth;
  inner.expandsAliases = hasAliases(s.session.context) && sub.open !== '`';
  sub.body = parseAll(inner);
}

export function parseAll(s: Scanner): List | ParseError {
  try {
    const body = parseList(s);
    if (s.peek() !== Char.End) return s.unexpected();
    readHereDocs(s);
    return body;
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
}
