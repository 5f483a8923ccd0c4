import { textOfBytes, writeText } from './primitives.ts';
import { flattened } from './rope.ts';

const SIZE = 1 << 15;
/** A longer text is quicker to join than to copy. */
const LONGEST_COPY = 256;

/** Gathers very many small parts into a few strings, without making a string for each step. */
export class ByteWriter {
  readonly bytes = new Uint8Array(SIZE);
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

  byte(byte: number): void {
    if (this.length === SIZE) this.take(this.rest());
    this.bytes[this.length++] = byte;
  }

  text(text: string): void {
    if (text === '') return;
    const end = text.length > LONGEST_COPY ? -1 : writeText(this.bytes, this.length, text);
    if (end < 0) this.join(text);
    else this.length = end;
  }

  private takeBytes(): string {
    const { length } = this;
    this.length = 0;
    return textOfBytes(this.bytes, length);
  }

  private join(text: string): void {
    this.held += this.takeBytes() + text;
    if (this.held.length >= SIZE / 2) this.take(this.rest());
  }
}
