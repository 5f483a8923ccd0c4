import { charLength, charStart, codePointAt } from '../text/utf8.ts';

export interface CharOptions {
  ignoreCase: boolean;
  /** Otherwise every byte is a character. */
  utf8: boolean;
}

export type CharTest = (point: number) => boolean;

/** Added to a byte above 127 that stands alone, so that it equals no Unicode character. */
export const RAW_BYTE = 0x110000;

export function lengthAt(text: string, at: number, utf8: boolean): number {
  return utf8 && text.charCodeAt(at) > 0x7f ? charLength(text, at) : 1;
}

export function startBefore(text: string, end: number, utf8: boolean): number {
  return utf8 && text.charCodeAt(end - 1) > 0x7f ? charStart(text, end) : end - 1;
}

export function pointAt(text: string, at: number, utf8: boolean): number {
  const byte = text.charCodeAt(at);
  if (byte < 0x80) return byte;
  return utf8 && charLength(text, at) > 1 ? codePointAt(text, at) : RAW_BYTE + byte;
}

export function otherCase(point: number): number {
  if (point >= RAW_BYTE) return point;
  const char = String.fromCodePoint(point);
  const lower = char.toLowerCase();
  const other = lower === char ? char.toUpperCase() : lower;
  return other.length === char.length ? (other.codePointAt(0) ?? point) : point;
}

enum Known {
  Not,
  Out,
  In,
}

const singles = new Map<number, CharSet>();

/** A test on one character, which remembers its answers for ASCII. */
export class CharSet {
  private readonly ascii: Known[] = new Array<Known>(0x80).fill(Known.Not);

  constructor(private readonly test: CharTest) {}

  static of(point: number, ignoreCase: boolean): CharSet {
    const other = ignoreCase ? otherCase(point) : point;
    const key = other === point ? point : -point;
    const set = singles.get(key) ?? new CharSet((found) => found === point || found === other);
    if (point < 0x80) singles.set(key, set);
    return set;
  }

  has(point: number): boolean {
    if (point > 0x7f) return this.test(point);
    this.ascii[point] ||= this.test(point) ? Known.In : Known.Out;
    return this.ascii[point] === Known.In;
  }

  /** The offset after the character at `at`, or -1 if there is none or it is not in the set. */
  step(text: string, at: number, utf8: boolean): number {
    if (at >= text.length) return -1;
    const byte = text.charCodeAt(at);
    if (byte < 0x80) return this.has(byte) ? at + 1 : -1;
    return this.test(pointAt(text, at, utf8)) ? at + lengthAt(text, at, utf8) : -1;
  }
}
