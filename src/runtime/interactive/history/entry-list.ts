import { type Entry, entryAt, type FileIndex } from './format.ts';

/** A search looks at so many entries of the file at once, and skips them if none can match. */
const BLOCK = 256;

/** History as the editor and the builtins read it. The oldest entry is at 0. */
export interface Entries {
  readonly length: number;
  /** A negative index counts from the end. */
  at(index: number): Entry | undefined;
  /** The text is empty if there is no such entry. */
  textAt(index: number): string;
  slice(start: number, end?: number): Entry[];
  /** The nearest entry from `from` on, in the direction of `step`, that contains `part`; or -1. */
  findContaining(part: string, from: number, step: number): number;
  /** The newest entry, at `from` or before, that starts with `prefix`; or -1. */
  findStarting(prefix: string, from: number): number;
}

/**
 * The entries that came from the history file stay in its text. As objects they would take long
 * to make and to search, and the collector would hold up some key while it copied them.
 */
export class EntryList implements Entries {
  private file: FileIndex = { text: '', starts: [], ends: [] };
  /** These follow the entries of the file. */
  private added: Entry[] = [];

  get length(): number {
    return this.file.starts.length + this.added.length;
  }

  at(index: number): Entry | undefined {
    const place = index < 0 ? index + this.length : index;
    const inFile = this.file.starts.length;
    if (place < 0) return undefined;
    return place < inFile ? entryAt(this.file, place) : this.added.at(place - inFile);
  }

  textAt(index: number): string {
    const { text, starts, ends } = this.file;
    if (index < 0 || index >= this.length) return '';
    if (index >= starts.length) return this.added[index - starts.length].text;
    return text.slice(starts[index], ends[index]);
  }

  slice(start: number, end: number = this.length): Entry[] {
    const inFile = this.file.starts.length;
    const entries: Entry[] = [];
    for (let index = Math.max(start, 0); index < Math.min(end, this.length); index++)
      entries.push(index < inFile ? entryAt(this.file, index) : this.added[index - inFile]);
    return entries;
  }

  findContaining(part: string, from: number, step: number): number {
    for (let index = from; index >= 0 && index < this.length; index += step) {
      if (this.blockLacks(part, index, step)) index += step * (BLOCK - 1);
      else if (this.textAt(index).includes(part)) return index;
    }
    return -1;
  }

  findStarting(prefix: string, from: number): number {
    const { text, starts, ends } = this.file;
    let index = Math.min(from, this.length - 1);
    for (; index >= starts.length; index--)
      if (this.added[index - starts.length].text.startsWith(prefix)) return index;
    if (prefix === '') return index;
    const first = prefix.charCodeAt(0);
    for (; index >= 0; index--) {
      const start = starts[index];
      if (this.blockLacks(prefix, index, -1)) index -= BLOCK - 1;
      else if (text.charCodeAt(start) !== first || ends[index] - start < prefix.length) continue;
      else if (text.slice(start, start + prefix.length) === prefix) return index;
    }
    return -1;
  }

  includes(command: string): boolean {
    for (let index = this.length - 1; index >= 0; index--)
      if (this.textAt(index) === command) return true;
    return false;
  }

  push(entry: Entry): void {
    this.added.push(entry);
  }

  /** Adds the entries of a file, and takes over its index. */
  load(file: FileIndex): void {
    if (this.length === 0) this.file = file;
    else for (let i = 0; i < file.starts.length; i++) this.added.push(entryAt(file, i));
  }

  /** Gives those of the removed entries that had been pushed. */
  remove(index: number, count: number): Entry[] {
    const { starts, ends } = this.file;
    const firstAdded = Math.max(0, index - starts.length);
    const inFile = starts.splice(index, count).length;
    ends.splice(index, count);
    return this.added.splice(firstAdded, count - inFile);
  }

  /** Removes every entry that has this text. */
  removeAll(command: string): void {
    const { text, starts, ends } = this.file;
    let kept = 0;
    for (let i = 0; i < starts.length; i++) {
      if (ends[i] - starts[i] === command.length && text.startsWith(command, starts[i])) continue;
      starts[kept] = starts[i];
      ends[kept++] = ends[i];
    }
    starts.length = kept;
    ends.length = kept;
    this.added = this.added.filter((entry) => entry.text !== command);
  }

  /** Whether a search enters a block at `index`, and `part` is nowhere in that block. */
  private blockLacks(part: string, index: number, step: number): boolean {
    const { text, starts, ends } = this.file;
    const first = step > 0 ? index : index - BLOCK + 1;
    if (first < 0 || first % BLOCK !== 0 || first + BLOCK > starts.length) return false;
    return !text.slice(starts[first], ends[first + BLOCK - 1]).includes(part);
  }
}
