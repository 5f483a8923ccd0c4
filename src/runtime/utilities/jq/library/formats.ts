/** `@csv`, `@base64` and the other formats. */

import { isValidUtf8, mendUtf8 } from '../../../../lang/text/utf8.ts';
import { isIterable } from '../values/access.ts';
import { type Json, raise, reject, toJson, toText } from '../values/value.ts';

type Format = (input: Json) => string;

/** Each key of `escapes` is one character. NUL always becomes `\0`. */
function escaper(escapes: Record<string, string>): (text: string) => string {
  const byByte = Array.from({ length: 256 }, (_, byte) =>
    byte === 0 ? '\\0' : (escapes[String.fromCharCode(byte)] ?? null),
  );
  return (text) => {
    let escaped = '';
    let copied = 0;
    for (let at = 0; at < text.length; at++) {
      const escape = byByte[text.charCodeAt(at)];
      if (escape === null) continue;
      escaped += text.slice(copied, at) + escape;
      copied = at + 1;
    }
    return copied === 0 ? text : escaped + text.slice(copied);
  };
}

const escapeHtml = escaper({
  '<': '&lt;',
  '>': '&gt;',
  '&': '&amp;',
  "'": '&apos;',
  '"': '&quot;',
});
const escapeCsv = escaper({ '"': '""' });
const escapeTsv = escaper({ '\t': '\\t', '\r': '\\r', '\n': '\\n', '\\': '\\\\' });
const escapeShell = escaper({ "'": "'\\''" });

function row(name: string, separator: string, quote: (text: string) => string): Format {
  const cell = (value: Json): string => {
    if (typeof value === 'string') return quote(value);
    if (isIterable(value)) return reject(value, 'is not valid in a csv row');
    return value === null || Number.isNaN(value) ? '' : toJson(value);
  };
  return (input) => {
    if (!Array.isArray(input)) return reject(input, `cannot be ${name}-formatted, only array`);
    let line = '';
    for (let i = 0; i < input.length; i++)
      line += i === 0 ? cell(input[i]) : separator + cell(input[i]);
    return line;
  };
}

function shellWord(value: Json): string {
  if (typeof value === 'string') return `'${escapeShell(value)}'`;
  return isIterable(value) ? reject(value, 'can not be escaped for shell') : toJson(value);
}

function percentEncoded(char: string): string {
  return `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

function decodeUri(input: Json): string {
  const text = toText(input);
  const bytes = text.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  return /%(?![\da-f]{2})/i.test(text) || !isValidUtf8(bytes)
    ? reject(text, 'is not a valid uri encoding')
    : bytes;
}

const alphabet = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

function encodeBase64(input: Json): string {
  const bytes = toText(input);
  let encoded = '';
  for (let at = 0; at < bytes.length; at += 3) {
    const bits =
      (bytes.charCodeAt(at) << 16) | (bytes.charCodeAt(at + 1) << 8) | bytes.charCodeAt(at + 2);
    for (let i = 0; i < 4; i++)
      encoded += at + i > bytes.length ? '=' : alphabet[(bits >> (18 - 6 * i)) & 63];
  }
  return encoded;
}

function decodeBase64(input: Json): string {
  const text = toText(input);
  const [digits] = text.split('=', 1);
  if (/[^A-Za-z\d+/]/.test(digits)) reject(text, 'is not valid base64 data');
  if (digits.length % 4 === 1) reject(text, 'trailing base64 byte found');
  let bytes = '';
  for (let at = 0, bits = 0; at < digits.length; at++) {
    bits = (bits << 6) | alphabet.indexOf(digits[at]);
    if (at % 4 > 0) bytes += String.fromCharCode((bits >> (6 - 2 * (at % 4))) & 0xff);
  }
  return mendUtf8(bytes);
}

const formats = new Map<string, Format>([
  ['text', toText],
  ['json', toJson],
  ['html', (input) => escapeHtml(toText(input))],
  ['uri', (input) => toText(input).replace(/[^\w.~-]/g, percentEncoded)],
  ['urid', decodeUri],
  ['csv', row('csv', ',', (text) => `"${escapeCsv(text)}"`)],
  ['tsv', row('tsv', '\t', escapeTsv)],
  ['sh', (input) => (Array.isArray(input) ? input : [input]).map(shellWord).join(' ')],
  ['base64', encodeBase64],
  ['base64d', decodeBase64],
]);

/** An unknown format is an error only when it is used. */
export function formatNamed(name: Json): Format {
  if (typeof name !== 'string') return reject(name, 'is not a valid format');
  return formats.get(name) ?? (() => raise(`${name} is not a valid format`));
}
