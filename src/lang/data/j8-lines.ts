/** J8 Lines: one string to a line, in quotes only where it needs them. */

import { isValidUtf8 } from '../text/utf8.ts';
import { DecodeError } from './data.ts';
import { StringDecoder } from './string-decoder.ts';

function isBlank(char: string): boolean {
  return char === ' ' || char === '\t' || char === '\r' || char === '\n';
}

function decodeSpan(reader: StringDecoder, from: number, to: number): string | null {
  const text = reader.text;
  let start = from;
  let end = to;
  while (start < end && isBlank(text[start])) start++;
  while (end > start && isBlank(text[end - 1])) end--;
  if (start === end) return null;
  reader.at = start;
  const quoted = reader.j8String();
  if (quoted !== null) {
    if (reader.at === end) return quoted;
    throw new DecodeError('unexpected text after a quoted line', reader.at, end);
  }
  const line = text.slice(start, end);
  if (/[^\t -\xff]/.test(line)) {
    throw new DecodeError('a line with ASCII control chars needs quotes', start, end);
  }
  if (!isValidUtf8(line)) throw new DecodeError("invalid UTF-8 needs a b'' string", start, end);
  return line;
}

export function decodeJ8Line(line: string): string {
  return decodeSpan(new StringDecoder(line), 0, line.length) ?? '';
}

/** Blank lines are skipped. */
export function decodeJ8Lines(text: string): string[] {
  const reader = new StringDecoder(text);
  const lines: string[] = [];
  for (let start = 0; start < text.length;) {
    const newline = text.indexOf('\n', start);
    const end = newline < 0 ? text.length : newline;
    const line = decodeSpan(reader, start, end);
    if (line !== null) lines.push(line);
    start = end + 1;
  }
  return lines;
}
