import { encodeChar } from './utf8.ts';

/** `$'…'`, `echo -e`, a format of `printf`, and an argument of its `%b`. */
export type EscapeStyle = 'ansi-c' | 'echo' | 'printf' | 'printf-b';

export interface Decoded {
  text: string;
  /** `\c` was met, which ends all output. */
  stopped: boolean;
}

const letters: Record<string, string | undefined> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  E: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\\': '\\',
};

const numeric = 'x[0-9a-fA-F]{1,2}|u[0-9a-fA-F]{1,4}|U[0-9a-fA-F]{1,8}';

/** What may follow the backslash. The styles differ in octal numbers, quotes and `\c`. */
const escapes: Record<EscapeStyle, RegExp> = {
  'ansi-c': escapeOf(String.raw`[0-7]{1,3}|["'?]|x\{[0-9a-fA-F]*\}?|c\\\\|c[^]`),
  echo: escapeOf('0[0-7]{0,3}|c'),
  printf: escapeOf(`[0-7]{1,3}|["'?]`),
  'printf-b': escapeOf('0[0-7]{0,3}|[1-7][0-7]{0,2}|c'),
};

function escapeOf(particular: string): RegExp {
  return new RegExp(String.raw`[abeEfnrtv\\]|${particular}|${numeric}`, 'y');
}

/** Replaces backslash escapes, and keeps those that `style` does not know. */
export function decodeEscapes(text: string, style: EscapeStyle, utf8: boolean): Decoded {
  const escape = escapes[style];
  let decoded = '';
  let done = 0;
  for (let at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', Math.max(done, at + 1))) {
    escape.lastIndex = at + 1;
    if (!escape.test(text)) continue;
    decoded += text.slice(done, at);
    done = escape.lastIndex;
    const body = text.slice(at + 1, done);
    if (body === 'c') return { text: decoded, stopped: true };
    decoded += letters[body] ?? decodeOne(body, utf8);
  }
  return { text: decoded + text.slice(done), stopped: false };
}

function decodeOne(body: string, utf8: boolean): string {
  switch (body[0]) {
    case 'x':
      return String.fromCharCode(parseInt('0' + body.replace(/[x{}]/g, '').slice(-2), 16));
    case 'u':
    case 'U':
      return decodeCodePoint(parseInt(body.slice(1), 16), utf8);
    case 'c':
      return String.fromCharCode(body[1] === '?' ? 0x7f : body.charCodeAt(1) & 0x1f);
    case '"':
    case "'":
    case '?':
      return body;
    default:
      return String.fromCharCode(parseInt(body, 8) & 0xff);
  }
}

function decodeCodePoint(code: number, utf8: boolean): string {
  if (code < 0x80 || (utf8 && code <= 0x10ffff)) return encodeChar(code);
  if (utf8) return encodeBeyondUnicode(code);
  const hex = code.toString(16).toUpperCase();
  return code > 0xffff ? `\\U${hex.padStart(8, '0')}` : `\\u${hex.padStart(4, '0')}`;
}

/** Bash keeps to UTF-8's first definition, which reaches 31 bits. */
function encodeBeyondUnicode(code: number): string {
  if (code > 0x7fffffff) return '';
  const trailing = code < 0x200000 ? 3 : code < 0x4000000 ? 4 : 5;
  let bytes = String.fromCharCode(((0xff80 >> trailing) & 0xff) | (code >> (6 * trailing)));
  for (let shift = 6 * (trailing - 1); shift >= 0; shift -= 6) {
    bytes += String.fromCharCode(0x80 | ((code >> shift) & 0x3f));
  }
  return bytes;
}
