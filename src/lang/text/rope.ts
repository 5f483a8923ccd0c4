const anything = /^/;

/**
 * A string made by `+` is a tree of its pieces, many times its own size, until someone reads from
 * it. The optimiser would drop any simpler way of reading.
 */
export function flattened(text: string): string {
  anything.test(text);
  return text;
}

const pieceSize = 1 << 15;

/** Text that is put together from very many small parts, in little more memory than it needs. */
export class TextBuilder {
  private done = '';
  private recent = '';

  add(part: string): void {
    this.recent += part;
    if (this.recent.length < pieceSize) return;
    this.done += flattened(this.recent);
    this.recent = '';
  }

  get text(): string {
    return this.done + this.recent;
  }
}
