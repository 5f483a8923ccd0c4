import type { Options } from '../options.ts';
import type { Redirect, Simple } from '../syntax/commands.ts';
import type { Literal } from '../syntax/words.ts';
import type { Message } from '../text/message.ts';
import type { Site, Source } from '../text/source.ts';
import { type AliasRegion, expandAfterAlias } from './aliases.ts';
import { Char, Class, shellClasses, yshClasses } from './chars.ts';
import type { ParseContext } from './context.ts';
import { Cursor, type LineFeed } from './cursor.ts';
import { ParseError } from './error.ts';
import type { MarkKind, Notes } from './marks.ts';
import { findReserved, Role } from './reserved.ts';
import type { Skimmer } from './skim/skimmer.ts';
import type * as yshGrammar from './ysh/grammar.ts';
import type { Scope } from './ysh/scope.ts';

const maxDepth = 5000;

/** What the scanners of one input share. */
export interface Session {
  readonly context: ParseContext;
  /** The shell grammar reaches YSH's through this, and so never imports it. */
  readonly yshGrammar: typeof yshGrammar;
  /** Counts the warnings, aliases and questions about functions. A second parse could differ in those. */
  consultations: number;
  /** A session that parses as this one does now, whatever the shell does later. */
  frozen(): Session;
  /** Whether the grammar in force is one that skim/ knows. */
  canSkim(): boolean;
  warn(site: Site, message: Message): void;
  isFunction(name: string): boolean;
  /** Whether the input defines a shell function of this name, perhaps further on. */
  defines(name: string): boolean;
}

/** The lexer, and the state that the grammar's functions pass around. */
export class Scanner extends Cursor {
  readonly options: Options;
  /** Whether YSH's syntax is recognised where bash's has no meaning. */
  readonly ysh: boolean;
  /** Whether an option changes how a word is read or checked. */
  readonly yshWords: boolean;
  readonly braces: boolean;
  extglob: boolean;
  notes: Notes | null = null;

  /** Whether the trees of functions and branches may be put off. See outline.ts. */
  outlines = false;
  /** The skimmer that was last sent ahead. */
  skimmer: Skimmer | null = null;
  /** An alias is expanded by rewriting the source, so it must be this scanner's own. */
  expandsAliases = false;
  readonly aliasRegions: AliasRegion[] = [];
  /** Redirects whose here-documents start on the next line. */
  hereDocs: Redirect[] = [];
  /** Inside the body of a `<<-`. */
  stripsTabs = false;
  /** What ends the innermost command substitution. */
  closer: Char = Char.End;
  /** In the condition of `if` or `while`, where `{` starts the body and is not an argument. */
  inCondition = false;
  /** Inside a `...` command. */
  joinsLines = false;
  /** The innermost proc, func or block. */
  scope: Scope | null = null;
  inShellFunction = false;
  /** Where `((` has already proved to be two parentheses. */
  notArithmetic: Set<number> | null = null;
  depth = 0;
  /** More text joins this if it is still the last part. Asking a part for its kind is slower. */
  lastLiteral: Literal | null = null;
  /** Likewise, a list takes its span from this if it is the list's only command. */
  lastSimple: Simple | null = null;

  /** Each level of the grammar asks what comes next, so the last answers are kept. */
  private tokenStart = -1;
  private tokenCode: Char = Char.End;
  private plainStart = -1;
  private plainText = '';
  private plainRole: Role | null = null;
  /** Where the last result of `plainWord` ends. */
  plainEnd = 0;
  /** The classes of the bytes up to there, or more. */
  plainClasses = 0;

  constructor(
    readonly session: Session,
    source: Source,
    text: string = source.text,
    base: number = 0,
    feed: LineFeed | null = null,
  ) {
    const { options, dialect } = session.context;
    super(source, dialect === 'ysh' ? yshClasses : shellClasses, text, base, feed);
    this.options = options;
    this.ysh = dialect !== 'bash' || options.parse_paren;
    this.yshWords =
      options.parse_at ||
      options.parse_ysh_string ||
      options.parse_triple_quote ||
      options.no_parse_word_join;
    this.braces = options.parse_brace;
    this.extglob = options.extglob;
  }

  /** A scanner for text that has been read already, such as the body of a here-document. */
  within(text: string, start: number): Scanner {
    const inner = new Scanner(this.session, this.source, text, start);
    inner.notes = this.notes;
    inner.depth = this.depth;
    inner.scope = this.scope;
    return inner;
  }

  /** Passes blanks, line continuations and a comment, and returns the byte that follows. */
  skipBlanks(): Char {
    return this.pos === this.tokenStart && !this.joinsLines ? this.tokenCode : this.findToken();
  }

  private findToken(): Char {
    const { window, base, classes } = this;
    for (let at = this.pos - base; at < window.length; at++) {
      const code: Char = window.charCodeAt(at);
      const bits = classes[code];
      if ((bits & Class.NotBlank) === 0) continue;
      this.pos = base + at;
      const isToken = (bits & Class.Gap) === 0 && this.aliasRegions.length === 0;
      if (!isToken && (code !== Char.Newline || this.joinsLines)) break;
      this.tokenStart = this.pos;
      this.tokenCode = code;
      return code;
    }
    return this.skipGap();
  }

  private skipGap(): Char {
    for (;;) {
      const code = this.skipUntil(Class.NotBlank);
      if (code === Char.Backslash && this.skipContinuation()) continue;
      if (code === Char.Hash) this.skipComment();
      else if (code === Char.Newline && this.joinsLines) this.joinLine();
      else if (this.aliasRegions.length === 0 || !expandAfterAlias(this)) return code;
    }
  }

  private skipContinuation(): boolean {
    const crlf = this.classes === yshClasses && this.ahead(1) === Char.Return;
    if (this.ahead(crlf ? 2 : 1) !== Char.Newline) return false;
    this.pos += crlf ? 3 : 2;
    return true;
  }

  skipComment(): void {
    const start = this.pos;
    this.skipTo('\n');
    this.mark('comment', start);
  }

  private joinLine(): void {
    this.pos++;
    if (this.skipUntil(Class.NotBlank) === Char.Newline) {
      throw this.error('blank line in a ... command', this.pos, "end the command with ';'");
    }
  }

  endsWord(code: Char): boolean {
    if (code === Char.End) return true;
    if ((this.classes[code] & Class.Meta) === 0) return false;
    return (code !== Char.Less && code !== Char.Greater) || this.following() !== Char.LeftParen;
  }

  /**
   * The next word if it is all plain text, and otherwise ''. It consumes nothing. Keywords, aliases
   * and most arguments are such words.
   */
  plainWord(): string {
    if (this.pos !== this.plainStart) this.scanPlain();
    return this.plainText;
  }

  /** What the next word would be at the start of a command. */
  role(): Role {
    if (this.pos !== this.plainStart) this.scanPlain();
    if (this.plainRole !== null) return this.plainRole;
    const reserved = findReserved(this.plainText);
    // The table's own copy of a keyword compares by identity.
    if (reserved !== null) this.plainText = reserved.word;
    this.plainRole = reserved?.role ?? Role.None;
    return this.plainRole;
  }

  /** This settles the usual cases in one pass over the window. */
  private scanPlain(): void {
    const { window, base, classes } = this;
    const from = this.pos - base;
    let seen = 0;
    this.plainRole = null;
    for (let at = from; at < window.length; at++) {
      const bits = classes[window.charCodeAt(at)];
      seen |= bits;
      if ((bits & Class.Unquoted) === 0) continue;
      if ((bits & Class.Doubtful) !== 0) break;
      this.plainStart = this.pos;
      this.plainEnd = base + at;
      this.plainClasses = seen;
      this.plainText = (bits & Class.Meta) === 0 ? '' : window.slice(from, at);
      return;
    }
    this.scanDoubtful();
  }

  private scanDoubtful(): void {
    const start = this.pos;
    let text = '';
    let code: Char;
    for (let from = start; ; from = this.pos) {
      code = this.skipUntil(Class.Unquoted);
      text += this.since(from);
      if (code !== Char.Backslash || this.ahead(1) !== Char.Newline) break;
      this.pos += 2;
    }
    const continues = code === Char.LeftParen ? this.opensGroup(text) : !this.endsWord(code);
    this.plainEnd = this.pos;
    this.plainStart = start;
    this.moveTo(start);
    this.plainClasses = Class.Assigning | Class.Doubtful;
    this.plainText = continues ? '' : text;
  }

  private opensGroup(text: string): boolean {
    return text.endsWith('=') || this.opensExtglob(text);
  }

  /** Whether a `(` after `text` starts an extended glob. */
  opensExtglob(text: string): boolean {
    if (!this.extglob || text === '') return false;
    if ((this.classes[text.charCodeAt(text.length - 1)] & Class.Extglob) !== 0) return true;
    return this.options.parse_at && text.endsWith(',');
  }

  /** Consumes the result of `plainWord`. */
  takePlain(kind: MarkKind): void {
    const start = this.pos;
    this.pos = this.plainEnd;
    this.mark(kind, start);
  }

  acceptKeyword(keyword: string): boolean {
    if (this.plainWord() !== keyword) return false;
    this.takePlain('keyword');
    return true;
  }

  /** Consumes a token of known length. */
  take(length: number, kind: MarkKind): void {
    this.pos += length;
    this.mark(kind, this.pos - length);
  }

  /** Goes back to read from `pos` in another way. */
  rewind(pos: number): void {
    this.moveTo(pos);
    this.notes?.forgetFrom(pos);
  }

  replacePlain(text: string): void {
    this.session.consultations++;
    this.splice(this.plainEnd, text);
    this.tokenStart = -1;
    this.plainStart = -1;
  }

  mark(kind: MarkKind, start: number, end: number = this.pos): void {
    this.notes?.marks.push({ kind, start, end });
  }

  /** Counts a level of nesting, which the caller ends with `leave`. */
  enter(): void {
    if (++this.depth > maxDepth) throw this.tooDeep();
  }

  leave(): void {
    this.depth--;
  }

  tooDeep(): ParseError {
    return this.error('code is nested too deeply', this.pos);
  }

  site(start: number, end: number = this.pos): Site {
    return { source: this.source, span: { start, end: Math.max(end, start + 1) } };
  }

  /** An error in the text from `start` to here. */
  error(message: string, start: number, hint?: string): ParseError {
    return new ParseError(message, this.site(start), false, hint);
  }

  /** The input has ended inside the construct that `opener` began. */
  unclosed(opener: string, start: number, closer: string): ParseError {
    const missing = `${quoted(opener)} has no matching ${quoted(closer)}`;
    const message = `syntax error: unexpected end of input: ${missing}`;
    const bashMessage = endsAtMatch.test(opener)
      ? `unexpected EOF while looking for matching \`${closer[0]}'`
      : endOfFileInBash;
    return new ParseError({ message, bashMessage }, this.site(start, start + opener.length), true);
  }

  /** The next token is not what the grammar allows. */
  unexpected(expected?: string, hint?: string, known?: string): ParseError {
    const code = this.peek();
    const token = known ?? this.match(/[^\t-\r ;&|<>()]{1,40}|;;&?|;&|&&|\|[|&]|[^]/y) ?? '';
    const found = code === Char.End ? 'end of input' : token === '\n' ? 'newline' : quoted(token);
    const message =
      expected === undefined
        ? `syntax error: unexpected ${found}`
        : `syntax error: expected ${expected}, found ${found}`;
    const site = this.site(this.pos, this.pos + token.length);
    const bashMessage =
      code === Char.End
        ? endOfFileInBash
        : `syntax error near unexpected token \`${token === '\n' ? 'newline' : token}'`;
    return new ParseError({ message, bashMessage }, site, code === Char.End, hint);
  }

  /** Neither `closer` nor anything else that could continue the construct comes next. */
  missing(closer: string, opener: string, start: number): ParseError {
    if (this.peek() !== Char.End) return this.unexpected(quoted(closer));
    const error = this.unclosed(opener, start, closer);
    if (!this.options.parse_paren) return error;
    // If the quoted line shows the opener anyway, YSH marks where the closer belongs, as Oils does.
    const isOnLastLine = !/\n[^]/.test(this.source.slice(this.site(start, this.pos).span));
    return isOnLastLine ? new ParseError(error, this.site(this.pos, this.pos), true) : error;
  }

  expectKeyword(keyword: string, opener: string, start: number): void {
    if (!this.acceptKeyword(keyword)) throw this.missing(keyword, opener, start);
  }
}

const endOfFileInBash = 'syntax error: unexpected end of file';
const endsAtMatch = /^([$<>"'`]|\(\()/;

function quoted(token: string): string {
  return token.includes("'") ? `"${token}"` : `'${token}'`;
}
