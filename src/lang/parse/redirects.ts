import type { Redirect, RedirectOp } from '../syntax/commands.ts';
import type { Word } from '../syntax/words.ts';
import { Char, Class, isDigit } from './chars.ts';
import { WordMode } from './modes.ts';
import type { Scanner } from './scanner.ts';
import { literalWord, readShellWord, readWord } from './words.ts';

const descriptorVariable = /^\{([A-Za-z_]\w*(?:\[.+\])?)\}$/;
const maxDescriptor = 0x7fffffff;

/** Parses a redirect if one starts here, at the byte `code`. */
export function acceptRedirect(s: Scanner, code: Char): Redirect | null {
  const start = s.pos;
  let fd: number | string | null = null;
  if (isDigit(code) || code === Char.LeftBrace) {
    if ((fd = acceptDescriptor(s)) === null) return null;
  } else if (code === Char.Ampersand) {
    if (s.ahead(1) !== Char.Greater) return null;
  } else if ((code !== Char.Less && code !== Char.Greater) || !s.endsWord(code)) return null;

  let op = readOperator(s);
  s.mark('redirect', start);
  if (op === '<<' && s.yshWords && s.session.yshGrammar.isOlderHereString(s)) op = '<<<';
  const target = readTarget(s, op);
  const redirect: Redirect = { kind: 'redirect', start, end: s.pos, op, fd, target, hereDoc: null };
  if (op === '<<' || op === '<<-') s.hereDocs.push(redirect);
  else if (op === '<<<' && s.options.parse_triple_quote) {
    redirect.addsNoNewline = /^[rub$]?('''|""")/.test(s.since(target.start));
  }
  return redirect;
}

function acceptDescriptor(s: Scanner): number | string | null {
  if (s.plainWord() !== '' && (s.plainClasses & Class.Doubtful) === 0) return null;
  const word = s.plainWord() || (s.match(/\{\w+\[[^\s<>]+\]\}(?=[<>])/y) ?? '');
  const end = s.plainWord() === '' ? s.pos + word.length : s.plainEnd;
  const next = s.ahead(end - s.pos);
  if (next !== Char.Less && next !== Char.Greater) return null;
  if (word.length === 1 && isDigit(word.charCodeAt(0))) {
    s.pos = end;
    return word.charCodeAt(0) - 0x30;
  }
  const isNumber = /^\d+$/.test(word) && Number(word) <= maxDescriptor;
  const fd = isNumber ? Number(word) : (descriptorVariable.exec(word)?.[1] ?? null);
  if (fd !== null) s.pos = end;
  return fd;
}

function readOperator(s: Scanner): RedirectOp {
  if (s.accept(Char.Ampersand)) {
    s.pos++;
    return s.accept(Char.Greater) ? '&>>' : '&>';
  }
  if (s.accept(Char.Greater)) {
    if (s.accept(Char.Greater)) return '>>';
    if (s.accept(Char.Ampersand)) return '>&';
    return s.accept(Char.Bar) ? '>|' : '>';
  }
  s.pos++;
  if (s.accept(Char.Ampersand)) return '<&';
  if (s.accept(Char.Greater)) return '<>';
  if (!s.accept(Char.Less)) return '<';
  if (s.accept(Char.Less)) return '<<<';
  return s.accept(Char.Minus) ? '<<-' : '<<';
}

function readTarget(s: Scanner, op: RedirectOp): Word {
  const code = s.skipBlanks();
  if (code === Char.Minus && (op === '<&' || op === '>&')) {
    s.take(1, 'word');
    return literalWord('-', s.pos - 1, s.pos);
  }
  const isDelimiter = (op === '<<' || op === '<<-') && !s.endsWord(code);
  if (isDelimiter) return readShellWord(s, WordMode.Argument);
  if (s.endsWord(code)) throw s.unexpected(`a word after '${op}'`);
  return readWord(s);
}
