/** Reads JSON and J8 string literals. */

import { brokenLength, charLength, encodeChar, REPLACEMENT_CHARACTER } from '../text/utf8.ts';
import { DecodeError } from './data.ts';

/** `"…"`, `u'…'` and `b'…'`. */
export type StringStyle = 'json' | 'unicode' | 'bytes';

export const shortEscapes: Record<string, string | undefined> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  '/': '/',
  '"': '"',
  '\\': '\\',
};

const utf16Escape = /\\u(?:(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})|([\da-f]{4}))/iy;
const codePointEscape = /\\u\{([\da-fA-F]{1,6})\}/y;
const byteEscape = /\\y([\da-fA-F]{2})/y;

/** The longest escape, so that an error can tell whether more input might have mended it. */
const LONGEST_ESCAPE = 10;

/** A position in a text, and the strings that can be read from there. */
export class StringDecoder {
  at = 0;

  constructor(
    readonly text: string,
    /** Put U+FFFD in place of bytes and escapes that are not a character. */
    private readonly mends: boolean = false,
  ) {}

  /** Reads a literal of any style at the position, or returns null if none starts there. */
  j8String(): string | null {
    const { text, at } = this;
    const prefix = text[at] === 'b' || text[at] === 'u' || text[at] === 'j' ? text[at] : '';
    const quote = text[at + prefix.length];
    if (quote === '"' ? prefix === 'b' || prefix === 'u' : quote !== "'" || prefix === 'j') {
      return null;
    }
    this.at += prefix.length + 1;
    return this.stringBody(quote === '"' ? 'json' : prefix === 'b' ? 'bytes' : 'unicode');
  }

  /** Reads from just after the opening quote to just after the closing one. */
  protected stringBody(style: StringStyle): string {
    const text = this.text;
    const quote = style === 'json' ? 0x22 : 0x27;
    const opening = this.at - 1;
    let result = '';
    let copied = this.at;
    for (let at = copied; at < text.length;) {
      const byte = text.charCodeAt(at);
      if (byte === quote) {
        this.at = at + 1;
        return result + text.slice(copied, at);
      }
      if (byte === 0x5c) {
        this.at = at;
        result += text.slice(copied, at) + this.escape(style);
        at = this.at;
        copied = this.at;
      } else if (byte >= 0x80) {
        const length = charLength(text, at);
        if (length > 1) at += length;
        else if (this.mends) {
          result += text.slice(copied, at) + REPLACEMENT_CHARACTER;
          at += brokenLength(text, at);
          copied = at;
        } else throw new DecodeError('invalid UTF-8 in a string', at, at + 4);
      } else if (byte < 0x20) {
        throw new DecodeError('ASCII control chars must be escaped in a string', at, at + 1);
      } else at++;
    }
    throw new DecodeError('this string has no closing quote', opening, text.length);
  }

  private escape(style: StringStyle): string {
    const start = this.at;
    const letter = this.text.charAt(start + 1);
    const short = letter === "'" && style !== 'json' ? letter : shortEscapes[letter];
    if (short !== undefined) {
      this.at += 2;
      return short;
    }
    const decoded = style === 'json' ? this.utf16() : this.j8Escape(style);
    if (decoded !== null) return decoded;
    const cut = start + LONGEST_ESCAPE >= this.text.length;
    throw new DecodeError('invalid backslash escape', start, cut ? this.text.length : start + 2);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match !== null) this.at = pattern.lastIndex;
    return match;
  }

  private utf16(): string | null {
    if (this.text[this.at + 1] !== 'u') return null;
    const match = this.take(utf16Escape);
    if (match === null) return null;
    if (this.mends && match[0].length === 6 && /^d[89a-f]/i.test(match[3]))
      return REPLACEMENT_CHARACTER;
    if (match[0].length === 6) return encodeChar(parseInt(match[3], 16));
    const high = parseInt(match[1], 16) - 0xd800;
    return encodeChar(0x10000 + (high << 10) + parseInt(match[2], 16) - 0xdc00);
  }

  private j8Escape(style: StringStyle): string | null {
    const start = this.at;
    const byte = this.take(byteEscape);
    if (byte !== null) {
      if (style === 'bytes') return String.fromCharCode(parseInt(byte[1], 16));
      throw new DecodeError("a \\y escape needs a b'' string", start, this.at);
    }
    const match = this.take(codePointEscape);
    if (match === null) return null;
    const point = parseInt(match[1], 16);
    if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) {
      throw new DecodeError('this is not a Unicode character', start, this.at);
    }
    return encodeChar(point);
  }
}
