/** Writes byte strings as JSON and J8 string literals. */

import { charLength, codePointAt, isValidUtf8, REPLACEMENT_CHARACTER } from '../text/utf8.ts';

const shortEscapes: Record<string, string | undefined> = {
  '\b': '\\b',
  '\f': '\\f',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '"': '\\"',
  "'": "\\'",
  '\\': '\\\\',
};

function hex(value: number, digits: number): string {
  return value.toString(16).padStart(digits, '0');
}

const specialInJson = /[^ !#-[\]-~]/;

/** Whether the text is printable ASCII that JSON copies as it is. */
export function isPlainJson(text: string): boolean {
  if (text.length > 32) return !specialInJson.test(text);
  for (let at = 0; at < text.length; at++) {
    const byte = text.charCodeAt(at);
    if (byte < 0x20 || byte > 0x7e || byte === 0x22 || byte === 0x5c) return false;
  }
  return true;
}

/** Decoding keeps a lone surrogate as three bytes, so that it can be written back unchanged. */
function surrogateAt(text: string, at: number): number {
  if (!/^\xed[\xa0-\xbf][\x80-\xbf]$/.test(text.slice(at, at + 3))) return 0;
  return 0xd000 | ((text.charCodeAt(at + 1) & 0x3f) << 6) | (text.charCodeAt(at + 2) & 0x3f);
}

/** A JSON string. Bytes that are not UTF-8 become U+FFFD. */
export function quoteJson(text: string): string {
  if (isPlainJson(text)) return `"${text}"`;
  let result = '"';
  let copied = 0;
  for (let at = 0; at < text.length;) {
    const byte = text.charCodeAt(at);
    const length = byte < 0x80 ? 1 : charLength(text, at);
    if (length > 1 || (byte >= 0x20 && byte < 0x80 && byte !== 0x22 && byte !== 0x5c)) {
      at += length;
      continue;
    }
    result += text.slice(copied, at);
    const surrogate = byte === 0xed ? surrogateAt(text, at) : 0;
    if (byte < 0x80) result += shortEscapes[text[at]] ?? `\\u${hex(byte, 4)}`;
    else result += surrogate === 0 ? REPLACEMENT_CHARACTER : `\\u${hex(surrogate, 4)}`;
    at += surrogate === 0 ? 1 : 3;
    copied = at;
  }
  return `${result}${text.slice(copied)}"`;
}

function escapeSingleQuoted(
  text: string,
  control: (point: number) => string,
  invalid: string,
): string {
  let result = '';
  for (let at = 0; at < text.length;) {
    const length = charLength(text, at);
    const char = text.slice(at, at + length);
    const point = codePointAt(text, at);
    if (length === 1 && point >= 0x80) result += invalid + hex(point, 2);
    else if (char === '"') result += char;
    else result += shortEscapes[char] ?? (point < 0x20 || point === 0x7f ? control(point) : char);
    at += length;
  }
  return result;
}

/** A `b'…'` string, which can hold any bytes. */
export function quoteBytes(text: string): string {
  return `b'${escapeSingleQuoted(text, (point) => `\\u{${hex(point, 1)}}`, '\\y')}'`;
}

/** A JSON string where that loses nothing, and `b'…'` otherwise. */
export function quoteJ8(text: string): string {
  return isValidUtf8(text) ? quoteJson(text) : quoteBytes(text);
}

/** One line of J8 Lines: the text itself if it would read back unchanged. */
export function quoteJ8Line(text: string): string {
  const needsQuotes = /^$|^ | $|^(?:j?"|[bu]?')|[^ -~\x80-\xff]/.test(text) || !isValidUtf8(text);
  return needsQuotes ? quoteJ8(text) : text;
}

function fitsSingleQuotes(text: string): boolean {
  return !/[^ -&(-[\]-~\x80-\xff]/.test(text) && isValidUtf8(text);
}

/** A string literal of YSH. */
export function quoteYsh(text: string): string {
  return fitsSingleQuotes(text) ? `'${text}'` : quoteBytes(text);
}

/** A string literal of bash that stays on one line. */
export function quoteBash(text: string): string {
  if (fitsSingleQuotes(text)) return `'${text}'`;
  return `$'${escapeSingleQuoted(text, (point) => `\\u${hex(point, 4)}`, '\\x')}'`;
}
