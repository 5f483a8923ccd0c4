import type { Command, List } from '../syntax/commands.ts';
import type { Message } from '../text/message.ts';
import { type Site, Source } from '../text/source.ts';
import { AliasTable } from './alias-table.ts';
import { Char } from './chars.ts';
import { hasAliases, type LineFilter, type LineInput, type ParseContext } from './context.ts';
import { byteOrderMark, checkUtf8, withEncodingAdvice } from './encoding.ts';
import { ParseError } from './error.ts';
import { parseLine, skipLines } from './lists.ts';
import type { Notes } from './marks.ts';
import { yshKeywords } from './reserved.ts';
import { Scanner, type Session } from './scanner.ts';
import { endOfSoundLines, isSkimmable } from './skim/index.ts';
import defer * as yshGrammar from './ysh/grammar.ts';

export type { LineInput, ParseContext } from './context.ts';

/** A smaller script calls most of its functions, and their trees take little room. */
const largestKeptWhole = 3000;

/** A command line, and the text that its spans refer to. */
export interface Parsed {
  source: Source;
  command: List;
}

/** Parses one command line at a time, as running each may change how the next is read. */
export class Parser implements Session {
  readonly yshGrammar = yshGrammar;
  onWarning: (site: Site, message: Message) => void = () => {};
  /** While this is set, the input is read line by line, and each line passes through it. */
  lineFilter: LineFilter | null = null;
  /** Set this to collect comments and tokens. */
  notes: Notes | null = null;
  /** Set this if only syntax errors matter. Lines that plainly have none are then left out. */
  onlyChecks = false;
  /** How many bytes of input have been consumed. */
  offset = 0;
  consultations = 0;
  private readonly outlines: boolean;
  private linesRead = 0;
  /** This is set while a line is parsed in the hope that it has no aliases. */
  private attempt: { hasWarned: boolean } | null = null;
  /** Up to this offset that hope has failed. */
  private aliasedUntil = -1;
  private lastFrozen: Parser | null = null;
  private skimmable: { version: number | undefined; answer: boolean } | null = null;
  private readonly defined = new Map<string, boolean>();

  constructor(
    private readonly input: Source | LineInput,
    readonly context: ParseContext,
  ) {
    const isLarge = input instanceof Source && input.text.length > largestKeptWhole;
    this.outlines = isLarge && context.syntaxVersion !== undefined;
  }

  /** The next line that holds a command. After an error, it resumes on the following line. */
  next(): Parsed | null {
    for (;;) {
      if (this.onlyChecks) this.skipSoundLines();
      const plain = this.outlines && hasAliases(this.context) ? this.tryWithoutAliases() : null;
      if (plain !== null) return plain;
      const s = this.startLine();
      if (s === null) return null;
      const command = this.parseLine(s);
      if (command.commands.length > 0) return { source: s.source, command };
    }
  }

  /** Whether only blanks and comments remain. False if that cannot be known without reading. */
  get atEnd(): boolean {
    if (!(this.input instanceof Source)) return false;
    const s = new Scanner(this, this.input);
    s.pos = this.offset;
    while (s.skipBlanks() === Char.Newline) s.pos++;
    return s.peek() === Char.End;
  }

  warn(site: Site, message: Message): void {
    this.consultations++;
    if (this.attempt === null) this.onWarning(site, message);
    else this.attempt.hasWarned = true;
  }

  isFunction(name: string): boolean {
    this.consultations++;
    return this.context.isFunction(name);
  }

  canSkim(): boolean {
    const { context } = this;
    const { dialect, syntaxVersion: version } = context;
    if (hasAliases(context) && this.attempt === null) return false;
    if (dialect === 'osh' && yshKeywords.some((word) => context.isFunction(word))) return false;
    if (this.skimmable === null || this.skimmable.version !== version)
      this.skimmable = { version, answer: isSkimmable(context) };
    return this.skimmable.answer;
  }

  frozen(): Session {
    const { options, dialect, utf8, syntaxVersion } = this.context;
    const last = this.lastFrozen;
    if (last !== null && last.context.syntaxVersion === syntaxVersion && last.context.utf8 === utf8)
      return last;
    const aliases = new AliasTable();
    const context = {
      options: { ...options },
      aliases,
      dialect,
      utf8,
      syntaxVersion,
      isFunction: () => false,
    };
    this.lastFrozen = new Parser(this.input, context);
    return this.lastFrozen;
  }

  defines(name: string): boolean {
    if (!(this.input instanceof Source) || !/^\w+$/.test(name)) return false;
    let found = this.defined.get(name);
    if (found === undefined) {
      const definition = String.raw`^[ \t]*(function[ \t]+${name}\s|${name}[ \t]*\(\)\s*[{(])`;
      this.defined.set(name, (found = new RegExp(definition, 'm').test(this.input.text)));
    }
    return found;
  }

  /**
   * With aliases, a file is read line by line and nothing is skimmed. Yet few commands of the large
   * files that a ~/.bashrc sources have any, so each is first parsed as if there were none.
   */
  private tryWithoutAliases(): Parsed | null {
    const { offset, context } = this;
    if (this.lineFilter !== null || context.options.posix || offset <= this.aliasedUntil)
      return null;
    const attempt = { hasWarned: false };
    this.attempt = attempt;
    try {
      const s = this.canSkim() ? this.startLine() : null;
      if (s === null) return null;
      const start = s.pos;
      this.aliasedUntil = start;
      const command = this.parseLine(s);
      const isSound = !attempt.hasWarned && command.commands.length > 0;
      if (isSound && !context.aliases.mayOccurIn(s.source.text.slice(start, this.offset)))
        return { source: s.source, command };
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
    } finally {
      this.attempt = null;
    }
    this.offset = offset;
    return null;
  }

  private skipSoundLines(): void {
    if (this.input instanceof Source && this.lineFilter === null && this.canSkim())
      this.offset = endOfSoundLines(this.input.text, this.offset, this.context.options.extglob);
  }

  private startLine(): Scanner | null {
    const { input, offset } = this;
    const { dialect } = this.context;
    const expandsAliases = hasAliases(this.context) && this.attempt === null;
    let s: Scanner;
    if (input instanceof Source && !expandsAliases && this.lineFilter === null) {
      if (offset >= input.text.length) return null;
      s = new Scanner(this, input);
      s.pos = offset;
    } else {
      const firstLine = input instanceof Source ? input.lineAt(offset) : this.linesRead + 1;
      const line = this.readLine(false);
      if (line === null) return null;
      const source = new Source(input.name, line, firstLine);
      s = new Scanner(this, source, line, 0, () => this.readLine(true));
      s.expandsAliases = expandsAliases;
    }
    if (offset === 0 && dialect === 'ysh' && s.sees(byteOrderMark)) s.pos += byteOrderMark.length;
    s.notes = this.notes;
    if (s.source === input) skipLines(s);
    s.outlines = this.outlines && !s.yshWords && !s.braces;
    return s;
  }

  private readLine(continuing: boolean): string | null {
    const { input, offset } = this;
    const line =
      input instanceof Source
        ? input.text.slice(offset, lineEnd(input.text, offset))
        : input.readLine(continuing);
    if (line === null || line === '') return null;
    this.offset += line.length;
    for (let at = line.indexOf('\n'); at >= 0; at = line.indexOf('\n', at + 1)) this.linesRead++;
    return this.lineFilter?.accept(line, continuing) ?? line;
  }

  private parseLine(s: Scanner): List {
    const start = s.pos;
    try {
      const command = parseLine(s);
      if (s.options.strict_parse_utf8) checkUtf8(s, start);
      if (s.source === this.input) this.offset = s.pos;
      return command;
    } catch (error) {
      if (s.source === this.input) this.offset = lineEnd(s.source.text, s.pos);
      throw explained(s, error);
    }
  }
}

function lineEnd(text: string, at: number): number {
  return text.indexOf('\n', at) + 1 || text.length;
}

/** What to report for an exception from the grammar. */
export function explained(s: Scanner, error: unknown): unknown {
  if (error instanceof RangeError) return s.tooDeep();
  if (!(error instanceof ParseError)) return error;
  return withEncodingAdvice(error, s.session.context.dialect === 'ysh');
}

/** All of `source` at once, with spans that refer to it. Aliases are therefore not expanded. */
export function parseProgram(source: Source, context: ParseContext, notes?: Notes): List {
  const parser = new Parser(source, {
    options: context.options,
    dialect: context.dialect,
    aliases: new AliasTable(),
    isFunction: (name) => context.isFunction(name),
  });
  parser.notes = notes ?? null;
  const commands: Command[] = [];
  for (let line = parser.next(); line !== null; line = parser.next()) {
    for (const command of line.command.commands) commands.push(command);
  }
  return { kind: 'list', start: 0, end: source.text.length, commands };
}

/** Throws the first syntax error of `source`, if it has one. */
export function checkSyntax(source: Source, context: ParseContext): void {
  const parser = new Parser(source, context);
  parser.onlyChecks = true;
  while (parser.next() !== null);
}
