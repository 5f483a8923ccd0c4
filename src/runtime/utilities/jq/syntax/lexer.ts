import { DecodeError } from '../../../../lang/data/data.ts';
import { JsonDecoder } from '../../../../lang/data/json-decoder.ts';
import type { Site, Source } from '../../../../lang/text/source.ts';
import { CompileError } from './tree.ts';

export type TokenKind = 'name' | 'variable' | 'field' | 'format' | 'number' | 'symbol' | 'end';

// A comment goes on to the next line if it ends in an odd number of backslashes.
const blanks = /(?:[ \t\r\n]+|#(?:\\\r\n|\\[^]|[^\\\n]|\\$)*)*/y;
const token =
  /\$?[A-Za-z_]\w*(?:::[A-Za-z_]\w*)*|\.[A-Za-z_]\w*|@\w+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|\.\.|\/\/=?|[|+*/%=!<>-]=|[^][\x80-\xbf]*/y;
const stringText = /(?:[^"\\]+|\\[^(])*/y;

function kindOf(text: string): TokenKind {
  if (text === '') return 'end';
  if (/^\.?\d/.test(text)) return 'number';
  if (/^\w/.test(text)) return 'name';
  if (!/^[$.@]\w/.test(text)) return 'symbol';
  return text[0] === '$' ? 'variable' : text[0] === '.' ? 'field' : 'format';
}

/** Holds one token of a filter at a time. The parser says when to read the inside of a string. */
export class Lexer {
  kind: TokenKind = 'end';
  text = '';
  start = 0;
  private end = 0;
  private previousEnd = 0;

  constructor(
    readonly source: Source,
    /** For the text of a builtin: the place of its call, to which every error points. */
    private readonly caller: Site | null = null,
  ) {
    this.advance();
  }

  /** Moves on, and gives the token that it leaves. */
  advance(): string {
    const passed = this.text;
    this.previousEnd = this.end;
    this.take(blanks);
    this.start = this.end;
    this.text = this.take(token);
    this.kind = kindOf(this.text);
    return passed;
  }

  at(text: string): boolean {
    return this.text === text;
  }

  /** Whether the source has this text from the current token on. */
  looksAt(text: string): boolean {
    return this.source.text.startsWith(text, this.start);
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.advance();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`'${text}'`);
  }

  expectKind(kind: TokenKind, wanted: string): string {
    return this.kind === kind ? this.advance() : this.unexpected(wanted);
  }

  unexpected(wanted: string): never {
    const found = this.kind === 'end' ? 'the end of the filter' : `'${this.text}'`;
    const advice = this.at("'") ? '; strings take double quotes' : '';
    return this.fail(
      `syntax error: expected ${wanted}, got ${found}${advice}`,
      this.start,
      this.end,
    );
  }

  /** The place from `start` to the end of the last token passed. */
  since(start: number): Site {
    return this.caller ?? { source: this.source, span: { start, end: this.previousEnd } };
  }

  /** Reads what follows the current `"` or `)`, up to the closing quote or the next `\(`. */
  stringPart(): { text: string; isLast: boolean } {
    const { start } = this;
    const raw = this.take(stringText);
    const isLast = this.source.text[this.end] === '"';
    if (!isLast && !this.source.text.startsWith('\\(', this.end)) {
      this.fail('syntax error: this string has no closing quote', start, this.end);
    }
    const text = this.decode(raw, start);
    this.end += isLast ? 1 : 2;
    this.advance();
    return { text, isLast };
  }

  private decode(raw: string, start: number): string {
    const escape = (char: string): string =>
      `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
    try {
      return new JsonDecoder(
        `"${raw.replace(/[\0-\x1f]/g, escape)}"`,
        false,
        'jq',
      ).value() as string;
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      return this.fail(`syntax error: ${error.message}`, start + error.start, start + error.end);
    }
  }

  private fail(message: string, start: number, end: number): never {
    throw new CompileError(message, { source: this.source, span: { start, end } });
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.end;
    const text = pattern.exec(this.source.text)?.[0] ?? '';
    this.end += text.length;
    return text;
  }
}
