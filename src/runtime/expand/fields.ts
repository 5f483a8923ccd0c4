import { escapeGlob, hasGlob } from '../../lang/pattern/glob.ts';
import { pieceOf } from '../../lang/text/piece.ts';
import type { ShellProcess } from '../process/shell-process.ts';
import { CharClass } from '../state/splitter.ts';
import { Reach, ShellError } from '../value/errors.ts';
import defer * as pathname from './pathname.ts';
import type { Sink } from './sink.ts';

export function mayBePattern(text: string): boolean {
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (char === '*' || char === '?' || char === '[' || char === '(') return true;
  }
  return false;
}

/** Turns the pieces of words into fields: splitting, then pathname expansion. */
export class FieldSink implements Sink {
  private current = '';
  /** The field exists, even if it is empty. */
  private started = false;
  /** White space ended the last field, so a delimiter that follows belongs to it. */
  private afterWhite = false;
  private maybePattern = false;
  /** These are pairs of start and end in `current`. */
  private quotedRanges: number[] | null = null;
  private quoteDepth = 0;
  private sawEmptyList = false;

  constructor(
    private readonly shell: ShellProcess,
    readonly fields: string[],
  ) {}

  quoted(text: string): void {
    if (text === '') {
      if (this.quoteDepth === 0) this.started = true;
      return;
    }
    const start = this.current.length;
    (this.quotedRanges ??= []).push(start, start + text.length);
    this.append(text);
  }

  literal(text: string): void {
    this.maybePattern ||= mayBePattern(text);
    this.append(text);
  }

  expanded(text: string): void {
    if (this.shell.options.simple_word_eval) return this.quoted(text);
    const splitter = this.shell.splitter();
    const { classes } = splitter;
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const kind: CharClass = classes[text.charCodeAt(at)];
      if (kind === CharClass.Plain) continue;
      if (kind === CharClass.Glob) {
        this.maybePattern = true;
        continue;
      }
      const length = kind === CharClass.White ? 1 : splitter.delimiterAt(text, at);
      if (length === 0) continue;
      if (at > start) this.append(pieceOf(text, start, at));
      this.separator(kind === CharClass.White);
      start = at + length;
      at = start - 1;
    }
    if (start < text.length) this.append(start === 0 ? text : pieceOf(text, start, text.length));
  }

  list(items: readonly string[], quoted: boolean): void {
    if (quoted || this.shell.options.simple_word_eval) {
      this.sawEmptyList ||= items.length === 0;
      for (let i = 0; i < items.length; i++) {
        if (i > 0 && i < items.length - 1) {
          if (i === 1) this.endField();
          this.fields.push(items[i]);
          continue;
        }
        if (i > 0) this.endWord();
        this.quoted(items[i]);
        this.started = true;
      }
      return;
    }
    const { joiner } = this.shell.splitter();
    for (let i = 0; i < items.length; i++) {
      if (i > 0 && joiner === '') this.endWord();
      else if (i > 0) this.expanded(joiner);
      this.expanded(items[i]);
    }
  }

  openQuote(): void {
    if (this.quoteDepth++ === 0) this.sawEmptyList = false;
  }

  /** Quotes make a field even with nothing in them, unless they held an empty `$@`. */
  closeQuote(): void {
    if (--this.quoteDepth === 0 && !this.sawEmptyList) this.started = true;
  }

  endWord(): void {
    if (this.started) this.endField();
    this.afterWhite = false;
  }

  private append(text: string): void {
    this.current += text;
    this.started = true;
  }

  private separator(white: boolean): void {
    if (this.started) {
      this.endField();
      this.afterWhite = white;
    } else if (!white) {
      if (!this.afterWhite) this.fields.push('');
      this.afterWhite = false;
    }
  }

  private endField(): void {
    if (!this.maybePattern || this.shell.options.noglob || !this.glob()) {
      this.fields.push(this.current);
    }
    this.current = '';
    this.maybePattern = false;
    this.started = false;
    this.quotedRanges = null;
  }

  /** Adds the paths that the field matches. Gives false if the field is to stay as it is. */
  private glob(): boolean {
    const { options, locale, vars } = this.shell;
    const pattern = this.pattern();
    // No bracket expression reaches across a slash that is not quoted.
    const withinNames = pattern.includes('[')
      ? this.pattern(() => '_').replace(/\[(?=[^\]]*\/)/g, '_')
      : pattern;
    if (!hasGlob(withinNames, options.extglob)) {
      if (options.strict_glob && /(^|[^\\])\[./.test(pattern)) {
        throw new ShellError(`${this.current}: malformed pattern: '[' is not closed`);
      }
      return false;
    }
    const ignore = vars.get('GLOBIGNORE') ?? '';
    const { utf8, compare } = locale;
    this.shell.modes.sandbox?.check('Globs');
    if (options.simple_word_eval && options.extglob && /(?<!\\)[@!+]\(/.test(pattern)) {
      throw new ShellError('simple_word_eval allows no extended globs', { reach: Reach.Shell });
    }
    const paths = pathname.expandPathname(pattern, { options, utf8, ignore, compare });
    if (paths.length === 0 && options.failglob) throw new ShellError(`no match: ${this.current}`);
    for (const path of paths) this.fields.push(path);
    return paths.length > 0 || options.nullglob;
  }

  private pattern(escape: (quoted: string) => string = escapeGlob): string {
    const { current } = this;
    const ranges = this.quotedRanges ?? [];
    let pattern = '';
    let at = 0;
    for (let i = 0; i < ranges.length; i += 2) {
      pattern += current.slice(at, ranges[i]) + escape(current.slice(ranges[i], ranges[i + 1]));
      at = ranges[i + 1];
    }
    return pattern + current.slice(at);
  }
}
