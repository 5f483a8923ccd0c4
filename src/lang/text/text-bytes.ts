import { writeText } from './primitives.ts';

/** The host may write this far beyond a text. */
const SLACK = 8;

/** An array of its own would take longer to make than a short text takes to read. */
const shared: { bytes: Uint8Array; owner: TextBytes | null } = {
  bytes: new Uint8Array(4096),
  owner: null,
};

/** A text as an array, which is much quicker to scan than a string. A zero follows its last byte. */
export class TextBytes {
  private own: Uint8Array | null = null;

  constructor(private readonly text: string) {}

  /** The array is good until another TextBytes is asked for its own. */
  get(): Uint8Array {
    const size = this.text.length + SLACK;
    if (size > shared.bytes.length) this.own ??= this.copyInto(new Uint8Array(size));
    if (this.own !== null) return this.own;
    if (shared.owner !== this) this.copyInto(shared.bytes);
    shared.owner = this;
    return shared.bytes;
  }

  private copyInto(bytes: Uint8Array): Uint8Array {
    const { text } = this;
    if (writeText(bytes, 0, text) < 0)
      for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    bytes[text.length] = 0;
    return bytes;
  }
}
