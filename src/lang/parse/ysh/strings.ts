import type { DoubleQuoted, SingleQuoted, WordPart } from '../../syntax/words.ts';
import { encodeChar } from '../../text/utf8.ts';
import { Char, Class, yshClasses } from '../chars.ts';
import {
  addLiteral,
  addText,
  closeString,
  Quoting,
  readDoubleQuoted,
  readQuotedPart,
} from '../quotes.ts';
import type { Scanner } from '../scanner.ts';

const opening = /r#+'|[rub]?('''|')|\$?("""|")/y;
const tags = /(html|sh|json|sql|url)(?![\w./-])/y;
const escape = /\\(u\{[\da-fA-F]{1,6}\}|y[\da-fA-F]{2}|[\\'"/bfnrt])/y;

const letters: Record<string, string | undefined> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/**
 * Reads a string if one starts here. In an expression every form is known; in a word, only those
 * that options allow.
 */
export function acceptString(
  s: Scanner,
  place: 'expression' | 'word',
): SingleQuoted | DoubleQuoted | null {
  const start = s.pos;
  const opener = s.match(opening);
  if (opener === null) return null;
  const isTriple = /'''|"""/.test(opener);
  if (place === 'word') {
    if (/^[rub]/.test(opener) ? !s.options.parse_ysh_string : !isTriple) return null;
    if (isTriple && !s.options.parse_triple_quote) return null;
  }
  s.pos += opener.length;
  if (opener.endsWith("'")) return readSingle(s, start, opener, place === 'expression');
  if (!isTriple) s.pos--;
  return withTag(s, isTriple ? readTripleDouble(s, start) : readDoubleQuoted(s, start));
}

/** Adds the `html` of `"…"html`, if there is one. */
export function withTag(s: Scanner, string: DoubleQuoted): DoubleQuoted {
  string.tag = s.match(tags);
  if (string.tag !== null) s.take(string.tag.length, 'type');
  string.end = s.pos;
  return string;
}

function readSingle(s: Scanner, start: number, opener: string, isStrict: boolean): SingleQuoted {
  const from = s.pos;
  const closer = [...opener.replace(/^[rub]/, '')].reverse().join('');
  const hasEscapes = opener[0] === 'u' || opener[0] === 'b';
  const closed = hasEscapes ? skipEscaped(s, closer, opener[0] === 'b') : s.skipTo(closer);
  let text = s.since(from);
  closeString(s, closed, start, opener, closer);
  if (isStrict && opener[0] === "'" && text.includes('\\')) {
    const hint = "write r'...' to keep backslashes, or u'...' to interpret them";
    throw s.error('a backslash in this string is ambiguous', start, hint);
  }
  if (closer === "'''") {
    const lines = withLineFeeds(s, text);
    text = dropFirstLine(dedent(lines, indentOf(lines)));
  }
  if (hasEscapes) text = text.replace(new RegExp(escape, 'g'), decode);
  return { kind: 'single-quoted', start, end: s.pos, text };
}

function skipEscaped(s: Scanner, closer: string, allowsBytes: boolean): boolean {
  for (let code: Char; (code = s.skipUntil(Class.Active | Class.Quote)) !== Char.End;) {
    if (s.sees(closer)) return true;
    if (code === Char.Backslash) readEscape(s, allowsBytes);
    else s.pos++;
  }
  return false;
}

/** Checks and consumes one of J8's escapes. */
function readEscape(s: Scanner, allowsBytes: boolean): string {
  const start = s.pos;
  const text = s.match(escape);
  s.take(text?.length ?? (s.ahead(1) === Char.End ? 1 : 2), 'escape');
  if (text === null) {
    throw s.error('invalid escape', start, 'the escapes are \\n \\t \\r \\\\ \\u{3bc} and \\yff');
  }
  if (text[1] === 'y' && !allowsBytes) {
    throw s.error("a u'' string cannot hold a byte escape", start, "write b'...'");
  }
  const code = text[1] === 'u' ? parseInt(text.slice(3), 16) : 0;
  if (code > 0x10ffff) throw s.error('a code point cannot be above U+10FFFF', start);
  if (code >= 0xd800 && code < 0xe000) throw s.error('a surrogate is not a character', start);
  return text;
}

function decode(text: string): string {
  if (text[1] === 'u') return encodeChar(parseInt(text.slice(3), 16));
  if (text[1] === 'y') return String.fromCharCode(parseInt(text.slice(2), 16));
  return letters[text[1]] ?? text[1];
}

/** An escape outside quotes, such as `\n` or `\u{3bc}`. Eggex also has `\xff`. */
export function readCharLiteral(s: Scanner): SingleQuoted {
  const start = s.pos;
  const hex = s.match(/\\x[\da-fA-F]{2}/y);
  if (hex !== null) s.take(hex.length, 'escape');
  const text = decode(hex?.replace('x', 'y') ?? readEscape(s, true));
  return { kind: 'single-quoted', start, end: s.pos, text };
}

function readTripleDouble(s: Scanner, start: number): DoubleQuoted {
  const parts: WordPart[] = [];
  let code: Char;
  while ((code = addText(s, parts, Class.Active)) !== Char.End && !s.sees('"""')) {
    if (code === Char.DoubleQuote) addLiteral(s, parts, 1);
    else if (!s.sees('\\\n')) readQuotedPart(s, parts, code, Quoting.Double);
    else {
      // An empty part keeps the place of the line break, after which indentation is removed too.
      parts.push({ kind: 'escaped', start: s.pos, end: (s.pos += 2), text: '' });
    }
  }
  closeString(s, code !== Char.End, start, '"""', '"""');

  const last = parts.at(-1);
  const indent = last?.kind === 'literal' ? indentOf(last.text) : '';
  parts.forEach((part, index) => {
    if (part.kind !== 'literal') return;
    const before = parts[index - 1];
    part.text = dedent(withLineFeeds(s, part.text), indent);
    if (index === 0) part.text = dropFirstLine(part.text);
    else if (before.kind === 'escaped' && before.text === '' && part.text.startsWith(indent)) {
      part.text = part.text.slice(indent.length);
    }
  });
  return { kind: 'double-quoted', start, end: s.pos, parts, tag: null };
}

function withLineFeeds(s: Scanner, text: string): string {
  return s.classes === yshClasses ? text.replaceAll('\r\n', '\n') : text;
}

/** The blanks before the closing quotes, if they are alone on their line. */
function indentOf(text: string): string {
  const lastLine = text.slice(text.lastIndexOf('\n') + 1);
  return lastLine !== text && /^[ \t]*$/.test(lastLine) ? lastLine : '';
}

function dedent(text: string, indent: string): string {
  return text.replaceAll(`\n${indent}`, '\n');
}

function dropFirstLine(text: string): string {
  return text.replace(/^[ \t]*\n/, '');
}
