import type { DoubleQuoted, SingleQuoted, WordPart } from '../syntax/words.ts';
import { decodeEscapes } from '../text/escapes.ts';
import { Char, Class } from './chars.ts';
import { restrict } from './restrictions.ts';
import type { Scanner } from './scanner.ts';
import { shortList } from './short-list.ts';
import { readBackquoted, readDollar, readProcessSub } from './substitutions.ts';

/** What surrounds a substitution, which decides what quotes and backslashes mean inside it. */
export const enum Quoting {
  None,
  Double,
  HereDoc,
}

/** `<<-` removes tabs even inside the substitutions of its body. */
function textSince(s: Scanner, start: number): string {
  return s.stripsTabs ? s.since(start).replace(/\n\t+/g, '\n') : s.since(start);
}

function append(s: Scanner, parts: WordPart[], start: number): void {
  const text = textSince(s, start);
  const last = s.lastLiteral;
  if (parts.length > 0 && parts[parts.length - 1] === last) {
    last.text += text;
    last.end = s.pos;
  } else {
    s.lastLiteral = { kind: 'literal', start, end: s.pos, text };
    parts.push(s.lastLiteral);
  }
}

/** Adds the text before the first byte of a class in `stops`, and returns that byte. */
export function addText(s: Scanner, parts: WordPart[], stops: Class): Char {
  const start = s.pos;
  const code = s.skipUntil(stops);
  if (s.pos > start) append(s, parts, start);
  return code;
}

/** Adds the next bytes as text, whatever they are. */
export function addLiteral(s: Scanner, parts: WordPart[], length: number): void {
  s.pos += length;
  append(s, parts, s.pos - length);
}

/** Adds what starts with the special byte `code`, outside quotes. */
export function readUnquotedPart(s: Scanner, parts: WordPart[], code: Char): void {
  switch (code) {
    case Char.Dollar:
      return readDollar(s, parts, Quoting.None);
    case Char.Backslash:
      return readBackslash(s, parts, null);
    case Char.Quote:
      parts.push(readSingleQuoted(s));
      return;
    case Char.DoubleQuote:
      parts.push(readDoubleQuoted(s, s.pos));
      return;
    case Char.Backquote:
      parts.push(readBackquoted(s, Quoting.None));
      return;
    default:
      parts.push(readProcessSub(s));
  }
}

/** Adds what starts with `$`, a backquote or a backslash, inside quotes. */
export function readQuotedPart(s: Scanner, parts: WordPart[], code: Char, quoting: Quoting): void {
  if (code === Char.Dollar) readDollar(s, parts, quoting);
  else if (code === Char.Backquote) parts.push(readBackquoted(s, quoting));
  else readBackslash(s, parts, quoting === Quoting.HereDoc ? '$`\\' : '$`\\"');
}

/** A backslash quotes the characters of `escapable`, or any if that is null. */
export function readBackslash(s: Scanner, parts: WordPart[], escapable: string | null): void {
  const start = s.pos;
  const next = s.ahead(1);
  if (next === Char.Newline) {
    s.pos += 2;
  } else if (next === Char.End) {
    addLiteral(s, parts, 1);
  } else if (escapable !== null && !escapable.includes(String.fromCharCode(next))) {
    addLiteral(s, parts, 2);
    if (escapable.includes('"')) restrict(s, 'no_parse_backslash', start, 12);
  } else {
    s.pos += 2;
    while (next >= 0xc0 && (s.ahead(0) & 0xc0) === 0x80) s.pos++;
    const text = s.since(start + 1);
    if (s.yshWords && /[\w-]/.test(text)) restrict(s, 'no_parse_backslash', start, 13);
    s.mark('escape', start);
    parts.push({ kind: 'escaped', start, end: s.pos, text });
  }
}

export function readSingleQuoted(s: Scanner): SingleQuoted {
  const start = s.pos++;
  const closed = s.skipTo("'");
  const text = textSince(s, start + 1);
  closeString(s, closed, start, "'", "'");
  return { kind: 'single-quoted', start, end: s.pos, text };
}

const ansiEscape = /\\(?:[abeEfnrtv\\'"?0-7c]|[xuU][\da-fA-F]|u\{|$)/y;

/** `$'…'`, from its quote; `start` is the offset of the `$`. */
export function readAnsiQuoted(s: Scanner, start: number): SingleQuoted {
  const from = ++s.pos;
  let code: Char;
  while ((code = s.skipUntil(Class.Active | Class.Quote)) !== Char.Quote && code !== Char.End) {
    if (code === Char.Backslash && s.options.no_parse_backslash && !s.match(ansiEscape)) {
      restrict(s, 'no_parse_backslash', s.pos++, 11);
    }
    s.pos += code === Char.Backslash && s.ahead(1) !== Char.End ? 2 : 1;
  }
  const { text } = decodeEscapes(s.since(from), 'ansi-c', s.session.context.utf8 ?? true);
  closeString(s, code === Char.Quote, start, "$'", "'");
  return { kind: 'single-quoted', start, end: s.pos, text: text.split('\0', 1)[0] };
}

/** `"…"`, from its quote; `start` may be that of a `$` before it. */
export function readDoubleQuoted(s: Scanner, start: number): DoubleQuoted {
  const parts = shortList<WordPart>();
  s.pos++;
  try {
    for (let code: Char; (code = addText(s, parts, Class.Active)) !== Char.DoubleQuote;) {
      if (code === Char.End) throw s.unclosed('"', start, '"');
      readQuotedPart(s, parts, code, Quoting.Double);
    }
    s.pos++;
  } finally {
    // The line editor colours a string that is still being typed.
    s.mark('string', start);
  }
  return { kind: 'double-quoted', start, end: s.pos, parts, tag: null };
}

export function closeString(
  s: Scanner,
  closed: boolean,
  start: number,
  opener: string,
  closer: string,
): void {
  if (closed) s.pos += closer.length;
  s.mark('string', start);
  if (!closed) throw s.unclosed(opener, start, closer);
}

/** All the remaining input, as the body of a here-document. */
export function readTemplate(s: Scanner): WordPart[] {
  const parts = shortList<WordPart>();
  const stops = s.stripsTabs ? Class.Active | Class.Newline : Class.Active;
  for (let atLineStart = true; ;) {
    while (atLineStart && s.stripsTabs && s.peek() === Char.Tab) s.pos++;
    const code = addText(s, parts, stops);
    if (code === Char.End) return parts;
    atLineStart = code === Char.Newline;
    if (atLineStart || code === Char.DoubleQuote) addLiteral(s, parts, 1);
    else readQuotedPart(s, parts, code, Quoting.HereDoc);
  }
}
