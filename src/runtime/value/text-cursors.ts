import { charLength, countChars, skipChars } from '../../lang/text/utf8.ts';

/** Remembers a place in a long string, so that a loop over its characters takes linear time. */
class TextCursor {
  text = '';
  length = 0;
  private index = 0;
  private offset = 0;

  reset(text: string): this {
    this.text = text;
    this.length = countChars(text);
    this.offset = 0;
    this.index = 0;
    return this;
  }

  offsetOf(index: number): number {
    const { text } = this;
    if (index < this.index / 2) {
      this.offset = 0;
      this.index = 0;
    }
    for (; this.index > index; this.index--) {
      let back = Math.min(4, this.offset);
      while (back > 1 && charLength(text, this.offset - back) !== back) back--;
      this.offset -= back;
    }
    this.offset = skipChars(text, this.offset, index - this.index);
    this.index = index;
    return this.offset;
  }
}

/** Cursors in the long strings that were measured last. */
export class TextCursors {
  private readonly cursors = Array.from({ length: 4 }, () => new TextCursor());
  private oldest = 0;

  in(text: string): TextCursor {
    const { cursors } = this;
    for (let i = 0; i < cursors.length; i++) if (cursors[i].text === text) return cursors[i];
    this.oldest = (this.oldest + 1) % cursors.length;
    return cursors[this.oldest].reset(text);
  }
}
