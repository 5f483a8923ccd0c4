/** Ways to write a string so that the shell reads it back. Each matches one of bash's listings. */

import { charLength, codePointAt } from './utf8.ts';

const namedEscapes = new Map([
  ['\x07', '\\a'],
  ['\b', '\\b'],
  ['\t', '\\t'],
  ['\n', '\\n'],
  ['\v', '\\v'],
  ['\f', '\\f'],
  ['\r', '\\r'],
  ['\x1b', '\\E'],
  ['\\', '\\\\'],
  ["'", "\\'"],
]);

/** The length of the printable character at `at`, or 0. */
function printableLength(text: string, at: number, utf8: boolean): number {
  const code = text.charCodeAt(at);
  if (code < 0x80) return code >= 0x20 && code < 0x7f ? 1 : 0;
  const length = utf8 ? charLength(text, at) : 1;
  return length > 1 && codePointAt(text, at) >= 0xa0 ? length : 0;
}

function hasUnprintable(text: string, utf8: boolean): boolean {
  for (let at = 0, length; at < text.length; at += length) {
    length = printableLength(text, at, utf8);
    if (length === 0) return true;
  }
  return false;
}

function ansiQuote(text: string, utf8: boolean): string {
  let quoted = '';
  for (let at = 0; at < text.length;) {
    const length = printableLength(text, at, utf8);
    const octal = `\\${text.charCodeAt(at).toString(8).padStart(3, '0')}`;
    quoted += namedEscapes.get(text[at]) ?? (length > 0 ? text.slice(at, at + length) : octal);
    at += length || 1;
  }
  return `$'${quoted}'`;
}

export function singleQuote(text: string): string {
  return text === "'" ? "\\'" : `'${text.replaceAll("'", "'\\''")}'`;
}

export function hasSpecialCharacters(text: string): boolean {
  return /[ \t\n'"\\|&;()<>!{}*[?\]^$`]|^[#~]|[=:]~/.test(text);
}

/** `${x@Q}` */
export function quoteAlways(text: string, utf8: boolean): string {
  return hasUnprintable(text, utf8) ? ansiQuote(text, utf8) : singleQuote(text);
}

/** `set` */
export function quoteIfNeeded(text: string, utf8: boolean): string {
  if (hasUnprintable(text, utf8)) return ansiQuote(text, utf8);
  return hasSpecialCharacters(text) ? singleQuote(text) : text;
}

/** xtrace */
export function quoteForTrace(text: string, utf8: boolean): string {
  return text === '' || hasSpecialCharacters(text) ? singleQuote(text) : quoteIfNeeded(text, utf8);
}

/** `declare -p` */
export function doubleQuote(text: string, utf8: boolean): string {
  if (hasUnprintable(text, utf8)) return ansiQuote(text, utf8);
  return `"${text.replace(/["$\\`]/g, '\\$&')}"`;
}

/** `printf %q` */
export function backslashQuote(text: string, utf8: boolean): string {
  if (text === '') return "''";
  if (hasUnprintable(text, utf8)) return ansiQuote(text, utf8);
  return text.replace(/[ '"\\|&;()<>!{}*[?\]^$`,]|^[#~]|(?<=[=:])~/g, '\\$&');
}
