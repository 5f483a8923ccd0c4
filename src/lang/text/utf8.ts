/** UTF-8 over byte strings. A byte that starts no valid sequence counts as one character. */

import { isAscii, stage, staged, unstage } from './primitives.ts';

export const REPLACEMENT_CHARACTER = '\xef\xbf\xbd';

function continues(text: string, at: number, low = 0x80, high = 0xbf): boolean {
  const byte = at < text.length ? text.charCodeAt(at) : 0;
  return byte >= low && byte <= high;
}

/** The number of bytes in the character at `at`. */
export function charLength(text: string, at: number): number {
  const lead = text.charCodeAt(at);
  if (!(lead >= 0xc2 && lead <= 0xf4)) return 1;
  // The second byte's range rules out overlong forms, surrogates and all beyond U+10FFFF.
  const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (!continues(text, at + 1, low, high)) return 1;
  if (lead < 0xe0) return 2;
  if (!continues(text, at + 2)) return 1;
  if (lead < 0xf0) return 3;
  return continues(text, at + 3) ? 4 : 1;
}

/** Where the character that ends at `end` starts. */
export function charStart(text: string, end: number): number {
  for (let length = 2; length <= 4 && length <= end; length++) {
    if (!continues(text, end - length + 1)) break;
    if (charLength(text, end - length) === length) return end - length;
  }
  return end - 1;
}

/** The character at `at`; for an invalid byte, that byte. */
export function codePointAt(text: string, at: number): number {
  const lead = text.charCodeAt(at);
  if (lead < 0x80) return lead;
  const length = charLength(text, at);
  if (length === 1) return lead;
  let point = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) point = (point << 6) | (text.charCodeAt(at + i) & 0x3f);
  return point;
}

export function isValidUtf8(text: string): boolean {
  if (isAscii(text)) return true;
  for (let at = 0; at < text.length;) {
    const length = charLength(text, at);
    if (length === 1 && text.charCodeAt(at) > 0x7f) return false;
    at += length;
  }
  return true;
}

/** How many bytes belong to the invalid sequence that starts at `at`. */
export function brokenLength(text: string, at: number): number {
  const lead = text.charCodeAt(at);
  const wanted = lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let length = 1;
  while (length < wanted && continues(text, at + length)) length++;
  return length;
}

/** Puts U+FFFD in place of each invalid sequence. */
export function mendUtf8(text: string): string {
  if (isValidUtf8(text)) return text;
  let result = '';
  for (let at = 0; at < text.length;) {
    const isBroken = text.charCodeAt(at) > 0x7f && charLength(text, at) === 1;
    const length = isBroken ? brokenLength(text, at) : charLength(text, at);
    result += isBroken ? REPLACEMENT_CHARACTER : text.slice(at, at + length);
    at += length;
  }
  return result;
}

/** Like bash, this also encodes surrogates and values of up to 31 bits. */
export function encodeChar(codePoint: number): string {
  if (codePoint < 0x80) return String.fromCharCode(codePoint);
  let tail = '';
  let rest = codePoint;
  let room = 0x40;
  do {
    tail = String.fromCharCode(0x80 | (rest & 0x3f)) + tail;
    rest >>>= 6;
    room >>= 1;
  } while (rest >= room);
  return String.fromCharCode((0x100 - 2 * room) | rest) + tail;
}

export function countChars(text: string): number {
  if (isAscii(text)) return text.length;
  let count = 0;
  for (let at = 0; at < text.length; count++) {
    at += text.charCodeAt(at) < 0x80 ? 1 : charLength(text, at);
  }
  return count;
}

/** The offset `count` characters after `from`, or the end of the text. */
export function skipChars(text: string, from: number, count: number): number {
  let at = from;
  for (let left = count; left > 0 && at < text.length; left--) {
    at += text.charCodeAt(at) < 0x80 ? 1 : charLength(text, at);
  }
  return Math.min(at, text.length);
}

/** Encodes a JavaScript string. */
export function toBytes(text: string): string {
  if (text.length === 1) return encodeChar(text.charCodeAt(0));
  return text.replace(/[^\0-\x7f]/gu, (char) => encodeChar(char.codePointAt(0) ?? 0));
}

/** Decodes to a JavaScript string; invalid bytes become U+FFFD. */
export function fromBytes(bytes: string): string {
  return bytes.replace(/[\x80-\xff]+/g, (run) => {
    let result = '';
    for (let at = 0; at < run.length;) {
      const length = charLength(run, at);
      result += String.fromCodePoint(length > 1 ? codePointAt(run, at) : 0xfffd);
      at += length;
    }
    return result;
  });
}

/** As in C, a character whose other case is several characters stays as it is. */
function changeCase(bytes: string, utf8: boolean, change: (text: string) => string): string {
  if (isAscii(bytes)) return change(bytes);
  let result = '';
  for (let at = 0, end = 0; at < bytes.length; at = end) {
    while (end < bytes.length && bytes.charCodeAt(end) < 0x80) end++;
    if (end > at) {
      result += change(bytes.slice(at, end));
      continue;
    }
    end += utf8 ? charLength(bytes, at) : 1;
    const char = end - at > 1 ? String.fromCodePoint(codePointAt(bytes, at)) : '';
    const changed = change(char);
    const isChanged = changed !== char && changed.length === char.length;
    result += isChanged ? toBytes(changed) : bytes.slice(at, end);
  }
  return result;
}

const stagedWords = new Int32Array(staged.buffer);
const HIGH_BITS = 0x80808080 | 0;

/** Changes the case of the 26 letters from `first` on. Undefined unless the text is short and ASCII. */
function flipLetters(text: string, first: number): string | undefined {
  if (!stage(text)) return undefined;
  const { length } = text;
  // Adding one of these to four bytes at once sets the high bit of each that has reached its limit.
  const fromFirst = Math.imul(0x80 - first, 0x01010101);
  const fromBeyond = Math.imul(0x80 - first - 26, 0x01010101);
  let flipped = 0;
  for (let at = 0; at < length; at += 4) {
    const word = stagedWords[at >> 2] & (length - at < 4 ? (1 << (8 * (length - at))) - 1 : -1);
    if ((word & HIGH_BITS) !== 0) return undefined;
    const letters = (word + fromFirst) & ~(word + fromBeyond) & HIGH_BITS;
    stagedWords[at >> 2] = word ^ (letters >>> 2);
    flipped |= letters;
  }
  return flipped === 0 ? text : unstage(length);
}

export function upperCase(bytes: string, utf8: boolean): string {
  return flipLetters(bytes, 0x61) ?? changeCase(bytes, utf8, (text) => text.toUpperCase());
}

export function lowerCase(bytes: string, utf8: boolean): string {
  return flipLetters(bytes, 0x41) ?? changeCase(bytes, utf8, (text) => text.toLowerCase());
}
