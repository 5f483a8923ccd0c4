import { textOfBytes } from './primitives.ts';
import { flattened } from './rope.ts';

const SIZE = 1 << 15;
/** A longer text is quicker to join than to copy. */
const LONGEST_COPY = 64;

/** A text that is written often, made ready to be copied four bytes at a time. */
export class Phrase {
  readonly words: number[] = [];

  constructor(readonly text: string) {
    for (let at = 0; at < text.length && text.length <= LONGEST_COPY; at++) {
      if (at % 4 === 0) this.words.push(0);
      this.words[at >> 2] |= text.charCodeAt(at) << (8 * (at % 4));
    }
  }
}

/** Gathers very many small parts into a few strings, without making a string for each step. */
export class ByteWriter {
  readonly bytes = new Uint8Array(SIZE);
  private readonly view = new DataView(this.bytes.buffer);
  length = 0;
  /** What comes before the bytes. */
  private held = '';
  private take: (piece: string) => void = () => undefined;

  /** `take` gets the text piece by piece, except for the last, which `rest` gives. */
  begin(take: (piece: string) => void): void {
    this.take = take;
    this.held = '';
    this.length = 0;
  }

  rest(): string {
    const { held } = this;
    this.held = '';
    return held === '' ? this.takeBytes() : flattened(held + this.takeBytes());
  }

  /** Makes room for so many bytes, which must be few. Gives the place for the first. */
  reserve(count: number): number {
    if (this.length + count > SIZE) this.take(this.rest());
    return this.length;
  }

  byte(byte: number): void {
    const at = this.reserve(1);
    this.bytes[at] = byte;
    this.length = at + 1;
  }

  text(text: string): void {
    const count = text.length;
    if (count > LONGEST_COPY) return this.join(text);
    const { bytes } = this;
    const at = this.reserve(count);
    for (let i = 0; i < count; i++) bytes[at + i] = text.charCodeAt(i);
    this.length = at + count;
  }

  phrase({ text, words }: Phrase): void {
    if (text.length > LONGEST_COPY) return this.text(text);
    const at = this.reserve(4 * words.length);
    for (let i = 0; i < words.length; i++) this.view.setInt32(at + 4 * i, words[i], true);
    this.length = at + text.length;
  }

  /** For a whole number that is below a billion, and not negative. */
  digits(value: number): void {
    const { bytes } = this;
    let end = this.reserve(10) + 1;
    for (let limit = 10; limit <= value && limit < 1e9; limit *= 10) end++;
    const start = this.length;
    this.length = end;
    for (let rest = value | 0; end > start; rest = (rest / 10) | 0) {
      bytes[--end] = 0x30 + (rest % 10);
    }
  }

  private takeBytes(): string {
    const { length } = this;
    this.length = 0;
    return textOfBytes(this.bytes, length);
  }

  private join(text: string): void {
    this.held += this.takeBytes() + text;
    if (this.held.length >= SIZE) this.take(this.rest());
  }
}
