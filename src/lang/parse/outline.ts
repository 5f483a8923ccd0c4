/**
 * Most functions of a large script are never called, and their trees would be most of what the
 * collector has to copy. So the shell only skims a body, or else drops its tree once it has parsed,
 * and parses it when it is needed.
 */

import type { Command, FunctionDef } from '../syntax/commands.ts';
import type { Word } from '../syntax/words.ts';
import type { Source } from '../text/source.ts';
import { Char } from './chars.ts';
import { parseCompound } from './commands.ts';
import { Scanner, type Session } from './scanner.ts';
import { endOfBody } from './skim/index.ts';

/** Parsing a smaller body twice would cost more than keeping it. */
const smallestBody = 100;

class Outline implements FunctionDef {
  readonly kind = 'function';
  readonly #session: Session;
  readonly #source: Source;
  readonly #bodyStart: number;
  #body: Command | null = null;

  constructor(
    readonly start: number,
    readonly end: number,
    readonly name: Word,
    s: Scanner,
    bodyStart: number,
  ) {
    this.#session = s.session.frozen();
    this.#source = s.source;
    this.#bodyStart = bodyStart;
  }

  get body(): Command {
    if (this.#body !== null) return this.#body;
    const s = new Scanner(this.#session, this.#source, this.#source.text.slice(0, this.end));
    s.pos = this.#bodyStart;
    s.inShellFunction = true;
    this.#body = parseCompound(s);
    return this.#body;
  }
}

/** Whether a new scanner would be in the same state here. */
function isAtRest(s: Scanner): boolean {
  const isNested = s.closer !== Char.End || s.scope !== null || s.inCondition || s.joinsLines;
  return !isNested && s.hereDocs.length === 0 && s.aliasRegions.length === 0;
}

/** Parses the body that starts here, and gives the whole definition. */
export function parseDefinition(s: Scanner, start: number, name: Word): FunctionDef {
  const { inShellFunction, session } = s;
  const { consultations } = session;
  const mayOutline = s.outlines && !inShellFunction && isAtRest(s);
  const bodyStart = s.pos;
  const end = mayOutline && session.canSkim() ? endOfBody(s.source.text, bodyStart, s.extglob) : -1;
  if (end >= 0) {
    s.pos = end;
    return new Outline(start, end, name, s, bodyStart);
  }
  s.inShellFunction = true;
  const body = parseCompound(s);
  s.inShellFunction = inShellFunction;
  const isRepeatable = mayOutline && isAtRest(s) && session.consultations === consultations;
  return isRepeatable && body.end - body.start >= smallestBody
    ? new Outline(start, body.end, name, s, body.start)
    : { kind: 'function', start, end: body.end, name, body };
}
