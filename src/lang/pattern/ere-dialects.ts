/** Rewrites the basic and the extended syntax of `grep` and `sed` in the strict extended one. */

import { EreError } from './ere-error.ts';

export interface Rewritten {
  source: string;
  /** It has nothing that POSIX and GNU's manual both leave open. */
  isPortable: boolean;
  /** A backslash comes before punctuation that needs none, of which some versions of grep warn. */
  hasStrayBackslash: boolean;
}

/** The offset after the bracket expression that opens at `open`, or -1. */
export function bracketEnd(pattern: string, open: number): number {
  let at = open + (pattern[open + 1] === '^' ? 2 : 1);
  if (pattern[at] === ']') at++;
  for (; at < pattern.length; at++) {
    if (pattern[at] === ']') return at + 1;
    if (pattern[at] !== '[' || !':=.'.includes(pattern[at + 1])) continue;
    at = pattern.indexOf(`${pattern[at + 1]}]`, at + 2) + 1;
    if (at === 0) break;
  }
  return -1;
}

/** What came last, which decides whether `*` and `^` are operators. */
enum After {
  Opening,
  Anchor,
  Atom,
  Repeat,
}

class Rewriter implements Rewritten {
  source = '';
  isPortable = true;
  hasStrayBackslash = false;
  private at = 0;
  private depth = 0;
  private after = After.Opening;

  constructor(
    private readonly pattern: string,
    private readonly extended: boolean,
  ) {
    while (this.at < pattern.length) this.token();
  }

  private add(text: string, after: After): void {
    this.source += text;
    this.after = after;
  }

  private token(): void {
    const { pattern, extended } = this;
    const isEscaped = pattern[this.at] === '\\';
    if (isEscaped && ++this.at === pattern.length) throw new EreError('trailing backslash');
    const char = pattern[this.at++];
    if ('(){|+?'.includes(char)) {
      if (isEscaped === extended) this.add(`\\${char}`, After.Atom);
      else this.operator(char);
    } else if (isEscaped) this.escape(char);
    else if (char === '*') this.repeat(char);
    else if (char === '[') this.bracket();
    else if (char !== '^' && char !== '$') this.add(char, After.Atom);
    else if (extended || (char === '^' ? this.after === After.Opening : this.endsBranch())) {
      this.add(char, After.Anchor);
    } else this.add(`\\${char}`, After.Atom);
  }

  private endsBranch(): boolean {
    const { pattern, at } = this;
    return at === pattern.length || pattern.startsWith('\\)', at) || pattern.startsWith('\\|', at);
  }

  private operator(char: string): void {
    if (char === '{') this.interval();
    else if (char === '+' || char === '?') this.repeat(char);
    else if (char === '|') this.add(char, After.Opening);
    else if (char === '(') {
      this.depth++;
      this.add(char, After.Opening);
    } else if (this.depth > 0) {
      this.depth--;
      this.add(char, After.Atom);
    } else if (this.extended) {
      this.isPortable = false;
      this.add('\\)', After.Atom);
    } else throw new EreError('unmatched ) or \\)');
  }

  private repeat(text: string): void {
    const hasOperand = this.after === After.Atom || this.after === After.Repeat;
    const isLeadingStar =
      text === '*' && !this.extended && (this.source === '' || this.source === '^');
    if (this.after !== After.Atom && !isLeadingStar) this.isPortable = false;
    if (hasOperand) this.add(text, After.Repeat);
    else if (!this.extended) this.add(`\\${text}`, After.Atom);
  }

  private interval(): void {
    const closer = this.extended ? '}' : '\\}';
    const close = this.pattern.indexOf(closer, this.at);
    const counts = close < 0 ? 'none' : this.pattern.slice(this.at, close);
    if (!/^\d{1,3}(,\d{0,3})?$/.test(counts)) this.isPortable = false;
    if (this.extended ? /^\d*,?\d*$/.test(counts) : this.after >= After.Atom) {
      if (close < 0) throw new EreError('unmatched \\{');
      this.at = close + closer.length;
      return this.repeat(`{${counts}}`);
    }
    this.isPortable = false;
    this.add('\\{', After.Atom);
  }

  private bracket(): void {
    const end = bracketEnd(this.pattern, this.at - 1);
    if (end < 0) throw new EreError('unmatched [');
    const text = this.pattern.slice(this.at - 1, end);
    if (/^\[:[a-z]+:\]$/.test(text))
      throw new EreError('character class syntax is [[:space:]], not [:space:]');
    if (/^\[\^?:.*:\]$|\[[=.]|-.-|:\]-[^\]]/s.test(text)) this.isPortable = false;
    this.at = end;
    this.add(text, After.Atom);
  }

  private escape(char: string): void {
    if ("<>bB`'".includes(char)) return this.add(`\\${char}`, After.Anchor);
    if (!'.*[]^$\\}wWsS123456789'.includes(char)) {
      this.hasStrayBackslash = true;
      if (/[\w\x80-\xff]/.test(char)) this.isPortable = false;
    }
    this.add(`\\${char}`, After.Atom);
  }
}

/** Throws an EreError for some malformed patterns, and leaves others to the parser. */
export function rewriteAsEre(pattern: string, extended: boolean): Rewritten {
  return new Rewriter(pattern, extended);
}
