/**
 * Skimming finds where shell code ends, and that it has no syntax error, without building a tree.
 * It is a shortcut for code that may never run. It knows only the commonest forms, and each of its
 * functions gives up, by returning false, at anything else. The parser then decides.
 */

import { Char, Class, shellClasses } from '../chars.ts';
import { findReserved, Role } from '../reserved.ts';

/** Deeper code is left to the parser, which has the limit. */
const maxDepth = 40;
const longestReserved = 'setglobal'.length;

/** Stands for the end of the text. It belongs to no class that ends a word, so skimming gives up there. */
export const nul = 0 as Char;

/** The end of a here-document whose body starts on the next line. */
export interface Delimiter {
  text: string;
  isQuoted: boolean;
  stripsTabs: boolean;
}

export function isIn(code: Char, classes: Class): boolean {
  return (shellClasses[code] & classes) !== 0;
}

export class Skimmer {
  pending: Delimiter | null = null;
  /** The reserved word that `role` last saw, or ''. */
  keyword = '';
  /** Where each large branch that has been passed ends, by where it starts. */
  branchEnds: Map<number, number> | null = null;
  private keywordRole = Role.None;
  private keywordAt = -1;
  private depth = 0;

  constructor(
    readonly text: string,
    public at: number,
    public extglob: boolean,
  ) {}

  peek(distance: number = 0): Char {
    const at = this.at + distance;
    return at < this.text.length ? this.text.charCodeAt(at) : nul;
  }

  accept(code: Char): boolean {
    if (this.peek() !== code) return false;
    this.at++;
    return true;
  }

  /** Advances to the first byte of a class in `stops`, and returns it. */
  skipUntil(stops: Class): Char {
    const { text } = this;
    for (let { at } = this; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (!isIn(code, stops)) continue;
      this.at = at;
      return code;
    }
    this.at = text.length;
    return nul;
  }

  /** Passes blanks and a comment. A line continuation counts only where it cannot join two tokens. */
  skipBlanks(): Char {
    for (;;) {
      const start = this.at;
      const code = this.skipUntil(Class.NotBlank);
      if (code === Char.Hash) return this.skipUntil(Class.Newline);
      if (code !== Char.Backslash || this.peek(1) !== Char.Newline) return code;
      if (this.at === start && isIn(this.peek(2), Class.NotBlank)) return code;
      this.at += 2;
    }
  }

  /** Passes newlines and here-documents too. It stays at a newline whose document it gives up on. */
  skipLines(): Char {
    for (;;) {
      const code = this.skipBlanks();
      if (code !== Char.Newline || !this.passNewline()) return code;
    }
  }

  awaitsHereDoc(): boolean {
    return this.pending !== null;
  }

  passNewline(): boolean {
    const end = this.pending === null ? this.at + 1 : this.endOfHereDoc(this.pending);
    if (end < 0) return false;
    this.at = end;
    this.pending = null;
    return true;
  }

  /** A fault in the body is no syntax error, but a here-document within it may cause a warning. */
  private endOfHereDoc({ text: delimiter, isQuoted, stripsTabs }: Delimiter): number {
    const { text } = this;
    for (let start = this.at + 1, end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
      while (stripsTabs && text.charCodeAt(start) === Char.Tab) start++;
      const line = text.slice(start, end);
      if (line === delimiter) return end + 1;
      if (line.startsWith(delimiter)) break;
      if (!isQuoted && (line.endsWith('\\') || line.includes('<<'))) break;
    }
    return -1;
  }

  /** Whether a word ends at this byte for certain. */
  endsWord(): boolean {
    const code = this.peek();
    if (code !== Char.Less && code !== Char.Greater)
      return isIn(code, Class.Meta) && code !== Char.LeftParen;
    return this.peek(1) !== Char.LeftParen && this.peek(1) !== Char.Backslash;
  }

  /** What the next word would be at the start of a command. */
  role(): Role {
    const start = this.at;
    if (start === this.keywordAt) return this.keywordRole;
    const code = this.skipUntil(Class.Unquoted);
    const mayBeReserved = this.at - start <= longestReserved && isIn(code, Class.Meta);
    const reserved = mayBeReserved ? findReserved(this.text.slice(start, this.at)) : null;
    const isClear = reserved === null || this.endsWord();
    this.keyword = reserved !== null && isClear ? reserved.word : '';
    this.keywordRole = isClear ? (reserved?.role ?? Role.None) : Role.Other;
    this.keywordAt = start;
    this.at = start;
    return this.keywordRole;
  }

  acceptKeyword(keyword: string): boolean {
    this.role();
    if (this.keyword !== keyword) return false;
    this.at += keyword.length;
    return true;
  }

  /** Consumes `&&` or `||`. */
  acceptDoubled(code: Char): boolean {
    if (this.peek() !== code || this.peek(1) !== code) return false;
    this.at += 2;
    return true;
  }

  enter(): boolean {
    return ++this.depth <= maxDepth;
  }

  leave(): true {
    this.depth--;
    return true;
  }
}
