/**
 * Most functions of a large script are never called, and most branches are never taken. Their trees
 * would be most of what the collector has to copy. So the shell only skims such code, or else drops
 * its tree once it has parsed, and parses it when it is needed.
 */

import type { Command, FunctionDef, List } from '../syntax/commands.ts';
import type { Word } from '../syntax/words.ts';
import type { Source } from '../text/source.ts';
import { Char } from './chars.ts';
import { parseCompound } from './commands.ts';
import { parseList } from './lists.ts';
import { Scanner, type Session } from './scanner.ts';
import { skimBranch } from './skim/commands.ts';
import { endOfBody } from './skim/index.ts';
import { Skimmer } from './skim/skimmer.ts';

/** Parsing a smaller body twice would cost more than keeping it. */
const smallestBody = 100;

/** A place in the source, with all that a scanner needs to start there again. */
class Bookmark {
  private readonly session: Session;
  private readonly source: Source;
  private readonly skimmer: Skimmer | null;
  private readonly inShellFunction: boolean;
  private readonly pos: number;

  constructor(s: Scanner) {
    this.session = s.session.frozen();
    this.source = s.source;
    this.skimmer = s.skimmer;
    this.inShellFunction = s.inShellFunction;
    this.pos = s.pos;
  }

  scanUpTo(end: number): Scanner {
    const s = new Scanner(this.session, this.source, this.source.text.slice(0, end));
    s.outlines = !s.yshWords && !s.braces;
    s.skimmer = this.skimmer;
    s.inShellFunction = this.inShellFunction;
    s.pos = this.pos;
    return s;
  }
}

class FunctionOutline implements FunctionDef {
  readonly kind = 'function';
  readonly #bookmark: Bookmark;
  #body: Command | null = null;

  constructor(
    readonly start: number,
    readonly end: number,
    readonly name: Word,
    bookmark: Bookmark,
  ) {
    this.#bookmark = bookmark;
  }

  get body(): Command {
    this.#body ??= parseCompound(this.#bookmark.scanUpTo(this.end));
    return this.#body;
  }
}

/** Its span takes in the blanks and comments around the commands. */
class ListOutline implements List {
  readonly kind = 'list';
  readonly #bookmark: Bookmark;
  readonly #parse: (s: Scanner) => List;
  #commands: Command[] | null = null;

  constructor(
    readonly start: number,
    readonly end: number,
    bookmark: Bookmark,
    parse: (s: Scanner) => List,
  ) {
    this.#bookmark = bookmark;
    this.#parse = parse;
  }

  get commands(): Command[] {
    this.#commands ??= this.#parse(this.#bookmark.scanUpTo(this.end)).commands;
    return this.#commands;
  }
}

/** Whether a new scanner would be in the same state here. */
function isAtRest(s: Scanner): boolean {
  const isNested = s.closer !== Char.End || s.scope !== null || s.inCondition || s.joinsLines;
  return !isNested && s.hereDocs.length === 0 && s.aliasRegions.length === 0;
}

/** A skimmer notes the branches within what it passes, so no text is skimmed twice. */
function hasSkimmedHere(s: Scanner): boolean {
  return s.skimmer !== null && s.pos <= s.skimmer.at;
}

/** Starts a skimmer at the scanner's position, if it knows the grammar in force. */
function startSkimming(s: Scanner): Skimmer | null {
  if (!s.session.canSkim()) return null;
  s.skimmer = new Skimmer(s.source.text, s.pos, s.extglob);
  return s.skimmer;
}

/** Parses the body that starts here, and gives the whole definition. */
export function parseDefinition(s: Scanner, start: number, name: Word): FunctionDef {
  const { inShellFunction } = s;
  s.inShellFunction = true;
  const mayOutline = s.outlines && !inShellFunction && isAtRest(s);
  const definition = mayOutline ? outline(s, start, name) : whole(start, name, parseCompound(s));
  s.inShellFunction = inShellFunction;
  return definition;
}

function whole(start: number, name: Word, body: Command): FunctionDef {
  return { kind: 'function', start, end: body.end, name, body };
}

function outline(s: Scanner, start: number, name: Word): FunctionDef {
  const { consultations } = s.session;
  const skimmer = startSkimming(s);
  const bookmark = new Bookmark(s);
  const end = skimmer === null ? -1 : endOfBody(skimmer);
  if (end >= 0) {
    s.pos = end;
    return new FunctionOutline(start, end, name, bookmark);
  }
  const body = parseCompound(s);
  const isRepeatable = isAtRest(s) && s.session.consultations === consultations;
  return isRepeatable && body.end - body.start >= smallestBody
    ? new FunctionOutline(start, body.end, name, bookmark)
    : whole(start, name, body);
}

/** Passes the branch of an `if` or `case` that starts here, or gives null if it must be parsed now. */
export function outlineBranch(s: Scanner): List | null {
  if (!s.outlines || !isAtRest(s)) return null;
  const skimmer = hasSkimmedHere(s) ? null : startSkimming(s);
  if (skimmer !== null) skimBranch(skimmer);
  const end = s.skimmer?.branchEnds?.get(s.pos);
  if (end === undefined) return null;
  const branch = new ListOutline(s.pos, end, new Bookmark(s), parseList);
  s.pos = end;
  return branch;
}

/** The same for the body of a proc or func, with its braces. There is no skimmer for YSH. */
export function outlineRoutineBody(s: Scanner, parse: (s: Scanner) => List): List | null {
  if (s.session.context.isTidy !== true || !isAtRest(s) || !s.sees('{\n')) return null;
  const end = s.source.text.indexOf('\n}\n', s.pos) + '\n}'.length;
  const body = new ListOutline(s.pos, end, new Bookmark(s), parse);
  s.pos = end;
  return body;
}
