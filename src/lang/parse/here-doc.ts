import type { HereDoc, Redirect } from '../syntax/commands.ts';
import { delimiterOf, hasQuotes } from '../syntax/print-words.ts';
import type { Word, WordPart } from '../syntax/words.ts';
import { Char, yshClasses } from './chars.ts';
import { ParseError } from './error.ts';
import { readTemplate } from './quotes.ts';
import type { Scanner } from './scanner.ts';

/** Reads the bodies that the line just ended has announced. */
export function readHereDocs(s: Scanner): void {
  for (const redirect of s.hereDocs.splice(0)) redirect.hereDoc = readHereDoc(s, redirect);
}

function readHereDoc(s: Scanner, redirect: Redirect): HereDoc {
  const start = s.pos;
  const quoted = hasQuotes(redirect.target.parts);
  const stripsTabs = redirect.op === '<<-' || s.stripsTabs;
  const end = skipBody(s, redirect, quoted, stripsTabs);
  const text = s.since(start).slice(0, end - start);
  s.mark('string', start, end);

  const body: Word = { kind: 'word', start, end, parts: [] };
  if (!quoted) body.parts = parseBody(s.within(text, start), stripsTabs);
  else if (text !== '') {
    const stripped = stripsTabs ? text.replace(/(^|\n)\t+/g, '$1') : text;
    body.parts.push({ kind: 'single-quoted', start, end, text: stripped });
  }
  if (text !== '' && !text.endsWith('\n')) {
    body.parts.push({ kind: 'single-quoted', start: end, end, text: '\n' });
  }
  return { kind: 'here-doc', start, end, body };
}

/** Passes the body and its delimiter, and returns where the body ends. */
function skipBody(s: Scanner, redirect: Redirect, quoted: boolean, stripsTabs: boolean): number {
  const { target } = redirect;
  const delimiter = delimiterOf(target.parts, s.source);
  while (s.peek() !== Char.End) {
    const lineStart = s.pos;
    const whole = readBodyLine(s, quoted);
    const line = stripsTabs ? whole.replace(/^\t+/, '') : whole;
    if (line === delimiter || whole === delimiter) {
      s.mark('word', lineStart, lineStart + whole.length);
      return lineStart;
    }
    // Bash lets `END)` close both the document and the command substitution that holds it.
    const closesBoth = s.closer === Char.RightParen && line.startsWith(delimiter);
    if (closesBoth && line.includes(')', delimiter.length)) {
      s.moveTo(lineStart + whole.length - line.length + delimiter.length);
      return lineStart;
    }
  }
  const message = `here-document is ended by the end of input, not by '${delimiter}'`;
  const line = s.source.lineAt(target.start);
  const bashMessage = `here-document at line ${line} delimited by end-of-file (wanted \`${delimiter}')`;
  s.session.warn(s.site(target.start, target.end), { message, bashMessage });
  return s.pos;
}

function readBodyLine(s: Scanner, quoted: boolean): string {
  for (let line = ''; ; line = line.slice(0, -1)) {
    const start = s.pos;
    const hasNewline = s.skipTo('\n');
    line += s.since(start);
    if (hasNewline) s.pos++;
    if (s.classes === yshClasses && line.endsWith('\r')) return line.slice(0, -1);
    if (quoted || !hasNewline || !endsInEscape(line)) return line;
  }
}

function endsInEscape(line: string): boolean {
  let at = line.length;
  while (at > 0 && line.charCodeAt(at - 1) === Char.Backslash) at--;
  return (line.length - at) % 2 === 1;
}

/** As in bash, a fault in the body matters only if the document is expanded. */
function parseBody(body: Scanner, stripsTabs: boolean): WordPart[] {
  const start = body.pos;
  body.stripsTabs = stripsTabs;
  try {
    return readTemplate(body);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return [
      { kind: 'bad-substitution', start: Math.max(start, error.site.span.start), end: body.pos },
    ];
  }
}
