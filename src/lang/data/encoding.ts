/** Turns a file as an editor saved it, with a byte order mark or in UTF-16, into plain UTF-8. */

import { encodeChar } from '../text/utf8.ts';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** UTF-16 without a mark shows itself by the zero byte of its first, ASCII, character. */
function detect(start: string): [encoding: Encoding, markLength: number] {
  if (start.startsWith('\xef\xbb\xbf')) return ['utf-8', 3];
  if (start.startsWith('\xff\xfe')) return ['utf-16le', 2];
  if (start.startsWith('\xfe\xff')) return ['utf-16be', 2];
  if (/^[\t-~]\0(?:[^\0]\0|$)/.test(start)) return ['utf-16le', 0];
  if (/^\0[\t-~](?:\0[^\0]|$)/.test(start)) return ['utf-16be', 0];
  return ['utf-8', 0];
}

export class Transcoder {
  private encoding: Encoding | null = null;
  /** The start of a character, or of a mark, whose end has not arrived. */
  private held = '';

  /** Takes the next bytes, or '' at the end of the input, and gives what is complete so far. */
  push(bytes: string): string {
    let text = this.held + bytes;
    this.held = '';
    if (this.encoding === null) {
      if (bytes !== '' && text.length < 3 && !/^[\t-~]*\n$/.test(text)) {
        this.held = text;
        return '';
      }
      const [encoding, markLength] = detect(text);
      this.encoding = encoding;
      text = text.slice(markLength);
    }
    return this.encoding === 'utf-8' ? text : this.fromUtf16(text, bytes === '');
  }

  private fromUtf16(bytes: string, last: boolean): string {
    const high = this.encoding === 'utf-16be' ? 0 : 1;
    const unit = (at: number): number =>
      (bytes.charCodeAt(at + high) << 8) | bytes.charCodeAt(at + 1 - high);
    const chars: string[] = [];
    let at = 0;
    for (; at + 2 <= bytes.length; at += 2) {
      let point = unit(at);
      if (point >> 10 === 0x36) {
        if (at + 4 > bytes.length && !last) break;
        if (unit(at + 2) >> 10 === 0x37) {
          point = 0x10000 + ((point & 0x3ff) << 10) + (unit((at += 2)) & 0x3ff);
        }
      }
      chars.push(encodeChar(point));
    }
    this.held = bytes.slice(at);
    return chars.join('') + (last && this.held !== '' ? encodeChar(0xfffd) : '');
  }
}

export function toUtf8(bytes: string): string {
  const transcoder = new Transcoder();
  return transcoder.push(bytes) + transcoder.push('');
}

/** Where Windows-1252 differs from Latin-1: the characters of the bytes 0x80 to 0x9f. */
const windowsExtras = [
  0x20ac, 0x81, 0x201a, 0x192, 0x201e, 0x2026, 0x2020, 0x2021, 0x2c6, 0x2030, 0x160, 0x2039, 0x152,
  0x8d, 0x17d, 0x8f, 0x90, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014, 0x2dc, 0x2122,
  0x161, 0x203a, 0x153, 0x9d, 0x17e, 0x178,
];

export function fromWindows1252(bytes: string): string {
  return bytes.replace(/[\x80-\xff]/g, (char) => {
    const byte = char.charCodeAt(0);
    return encodeChar(byte < 0xa0 ? windowsExtras[byte - 0x80] : byte);
  });
}
