import { Char, Class, shellClasses } from './chars.ts';

/** Gives one of 30 bits for the word between two offsets. */
function markOf(text: string, start: number, end: number): number {
  return 1 << ((text.charCodeAt(start) + 7 * (end - start)) % 30);
}

/** The text of each alias, by name. */
export class AliasTable extends Map<string, string> {
  /** The marks of all the names. They rule out most words, at less cost than a look-up. */
  private marks = 0;

  override set(name: string, text: string): this {
    this.marks |= markOf(name, 0, name.length);
    return super.set(name, text);
  }

  override delete(name: string): boolean {
    if (!super.delete(name)) return false;
    this.marks = 0;
    for (const other of this.keys()) this.marks |= markOf(other, 0, other.length);
    return true;
  }

  override clear(): void {
    this.marks = 0;
    super.clear();
  }

  /** Whether a word of `text` might be an alias. It reads no syntax, so it errs towards yes. */
  mayOccurIn(text: string): boolean {
    const { marks } = this;
    for (let start = 0, at = 0; at <= text.length; at++) {
      const code: Char = at < text.length ? text.charCodeAt(at) : Char.Newline;
      if ((shellClasses[code] & Class.Meta) === 0 && code !== Char.Backquote) continue;
      if (at > start) {
        // A backslash could join the word to the next line.
        if (code === Char.Newline && at - start > 1 && text[at - 1] === '\\') return true;
        if ((marks & markOf(text, start, at)) !== 0 && this.has(text.slice(start, at))) return true;
      }
      start = at + 1;
    }
    return false;
  }
}
