import type { Name } from '../../syntax/ysh.ts';
import { Char, isNameStart } from '../chars.ts';
import type { ParseError } from '../error.ts';
import { skipLines } from '../lists.ts';
import type { MarkKind } from '../marks.ts';
import type { Scanner } from '../scanner.ts';

const token =
  /\w+|\.\.[.<=]|[=!~]==|!~~|(\*\*|\/\/|<<|>>)=?|[-+*/%&|^<>=!]=|[-=]>|[!~]~|\+\+|&&|\|\||[^]/y;

const keywords = new Set('and or not if else in is for true false null func proc'.split(' '));

/** Spellings from other languages, and YSH's own. */
const misspellings = new Map([
  ['&&', "in an expression, write 'and' (OILS-ERR-15)"],
  ['||', "in an expression, write 'or' (OILS-ERR-15)"],
  ['!', "in an expression, write 'not' (OILS-ERR-15)"],
  ['==', 'write === to compare exactly, or ~== to convert first'],
  ['!=', 'write !=='],
  ['for', 'a comprehension is written [x * 2 for x in (list)]'],
  ['func', 'define the func on a line of its own, and write its name here'],
  ['++', 'to append, write setvar text = text ++ more'],
  [
    '.',
    'a number starts with a digit; a format such as %.2f belongs to printf, or in ${name %.2f}',
  ],
]);

/** The lexer of expressions. A token is its own text; the end of input is ''. */
export class Tokens {
  /** Where the last token that was taken ends. */
  end: number;
  private readonly open: { opener: string; start: number }[] = [];
  private peekedAt = -1;
  private peeked = '';

  constructor(readonly s: Scanner) {
    this.end = s.pos;
  }

  /** The next token. Inside brackets, a newline is a blank. */
  peek(): string {
    const { s } = this;
    if (s.pos === this.peekedAt) return this.peeked;
    // In OSH a carriage return is part of a word, but in an expression it is always a blank.
    while ((this.open.length > 0 ? skipLines(s) : s.skipBlanks()) === Char.Return) s.pos++;
    this.peekedAt = s.pos;
    this.peeked = s.match(token) ?? '';
    return this.peeked;
  }

  /** Where the next token starts. */
  get start(): number {
    this.peek();
    return this.s.pos;
  }

  /** Whether the text at the next token starts with `text`. */
  sees(text: string): boolean {
    this.peek();
    return this.s.sees(text);
  }

  /** In a Dict, a newline separates entries as a comma does. */
  get atNewEntry(): boolean {
    this.peek();
    return this.open.at(-1)?.opener === '{' && this.s.since(this.end).includes('\n');
  }

  take(text: string = this.peek(), kind?: MarkKind): string {
    this.s.take(text.length, kind ?? (isNameStart(text.charCodeAt(0)) ? 'keyword' : 'operator'));
    this.end = this.s.pos;
    return text;
  }

  /** Notes that the scanner itself has read `node`. */
  passed<T>(node: T): T {
    this.end = this.s.pos;
    return node;
  }

  accept(text: string): boolean {
    if (this.peek() !== text) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`'${text}'`);
  }

  /** Parses what stands between two brackets, and the brackets. */
  enclosed<T>(opener: string, closer: string, parse: () => T): T {
    if (!this.sees(opener)) throw this.unexpected(`'${opener}'`);
    this.open.push({ opener, start: this.start });
    this.take(opener);
    this.s.enter();
    const result = parse();
    if (!this.sees(closer)) throw this.unexpected(`'${closer}'`);
    this.s.leave();
    this.open.pop();
    this.take(closer);
    return result;
  }

  /** Calls `parse` for each item before one of `closers`. A comma may follow the last. */
  separated(closers: string, parse: () => void): void {
    while (this.peek() === '' || !closers.includes(this.peek())) {
      parse();
      if (!this.accept(',') && !this.atNewEntry) return;
    }
  }

  seesWord(): boolean {
    return isNameStart(this.peek().charCodeAt(0));
  }

  seesName(): boolean {
    return this.seesWord() && !keywords.has(this.peek());
  }

  /** A variable's name. */
  name(kind: MarkKind = 'variable'): Name {
    if (!this.seesName()) throw this.unexpected('a name');
    return this.word(kind);
  }

  /** A name where a keyword will do too, as after a dot. */
  word(kind: MarkKind): Name {
    if (!this.seesWord()) throw this.unexpected('a name');
    const { start } = this;
    const name = this.take(this.peek(), kind);
    return { kind: 'name', start, end: this.end, name };
  }

  unexpected(expected: string): ParseError {
    const hint = misspellings.get(this.peek());
    const bracket = this.open.at(-1);
    if (bracket === undefined || this.s.peek() !== Char.End) {
      return this.s.unexpected(expected, hint, this.peek());
    }
    const last = bracket.opener.slice(-1);
    const closer = { '(': ')', '[': ']', '{': '}', '<': '>' }[last] ?? bracket.opener;
    return this.s.unclosed(bracket.opener, bracket.start, closer);
  }
}
