import { writeText } from './primitives.ts';

/** The host may write this far beyond a text. */
const SLACK = 8;

/** Two ways to read the same memory. */
export class Bytes {
  readonly singly: Uint8Array;
  readonly inWords: DataView;

  constructor(size: number) {
    this.singly = new Uint8Array(size);
    this.inWords = new DataView(this.singly.buffer);
  }
}

/** An array of its own would take longer to make than a short text takes to read. */
const shared: { bytes: Bytes; owner: TextBytes | null } = { bytes: new Bytes(4096), owner: null };

/** A text as an array, which is much quicker to scan than a string. A zero follows its last byte. */
export class TextBytes {
  private own: Bytes | null = null;

  constructor(private readonly text: string) {}

  /** The bytes are good until another TextBytes is asked for its own. */
  get(): Bytes {
    const size = this.text.length + SLACK;
    if (size > shared.bytes.singly.length) this.own ??= this.copyInto(new Bytes(size));
    if (this.own !== null) return this.own;
    if (shared.owner !== this) this.copyInto(shared.bytes);
    shared.owner = this;
    return shared.bytes;
  }

  private copyInto(bytes: Bytes): Bytes {
    const { text } = this;
    const { singly } = bytes;
    if (writeText(singly, 0, text) < 0)
      for (let at = 0; at < text.length; at++) singly[at] = text.charCodeAt(at);
    singly[text.length] = 0;
    return bytes;
  }
}
