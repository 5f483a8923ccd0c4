import type { Site } from './source.ts';
import { charLength } from './utf8.ts';
import { displayWidth } from './width.ts';

export type Severity = 'error' | 'warning' | 'note';

export interface Diagnostic {
  site: Site | null;
  message: string;
  hint?: string;
  severity?: Severity;
  /** How to write the name of the file, if not as it is. */
  fileName?: string;
}

/** How many bytes of a long line are shown before and after the start of the fault. */
const contextBefore = 60;
const contextAfter = 100;

/** The place and message, the line with the fault underlined, and the hint. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { site, message, hint, severity = 'error', fileName } = diagnostic;
  const heading = `${severity}: ${message.split('\n').map(visible).join('\n')}\n`;
  const advice = hint === undefined ? '' : `  hint: ${visible(hint)}\n`;
  return site === null
    ? heading + advice
    : `${formatSite(site, fileName)}: ${heading}${quote(site)}${advice}`;
}

/** `name:line:column`, counting characters from 1. */
export function formatSite(site: Site, name = site.source.name): string {
  const { source } = site;
  const start = pointOf(site);
  let column = 1;
  for (let at = source.lineSpan(start).start; at < start; at += charLength(source.text, at)) {
    column++;
  }
  return `${visible(name)}:${source.lineAt(start)}:${column}`;
}

/** The end of input is shown at the end of the last line, not on an empty one after it. */
function pointOf({ source: { text }, span }: Site): number {
  return Math.max(0, Math.min(span.start, text.endsWith('\n') ? text.length - 1 : text.length));
}

function quote(site: Site): string {
  const { text } = site.source;
  const start = pointOf(site);
  const line = site.source.lineSpan(start);
  if (line.start === line.end) return '';
  const from = charStart(text, Math.max(line.start, start - contextBefore));
  const to = charStart(text, Math.min(line.end, start + contextAfter));
  const end = Math.max(start, Math.min(site.span.end, to));
  const before = (from > line.start ? '...' : '') + visible(text.slice(from, start));
  const fault = visible(text.slice(start, end));
  const after = visible(text.slice(end, to)) + (to < line.end ? '...' : '');
  const indent = before.split('\t').map((piece) => ' '.repeat(displayWidth(piece)));
  const underline = '^' + '~'.repeat(Math.max(0, displayWidth(fault) - 1));
  return `  ${before}${fault}${after}\n  ${indent.join('\t')}${underline}\n`;
}

function charStart(text: string, at: number): number {
  let start = at;
  while (at - start < 3 && (text.charCodeAt(start) & 0xc0) === 0x80) start--;
  return Math.max(0, start);
}

/** Spells out what a terminal would obey or hide: control characters, stray bytes and the BOM. */
export function visible(text: string): string {
  if (!/[^\t -~]/.test(text)) return text;
  let shown = '';
  for (let at = 0; at < text.length;) {
    const code = text.charCodeAt(at);
    const char = text.slice(at, (at += charLength(text, at)));
    if (char === '\r') shown += '\\r';
    else if (char === '\xef\xbb\xbf') shown += '\\ufeff';
    else if (isPrintable(char, code)) shown += char;
    else for (const byte of char) shown += `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;
  }
  return shown;
}

function isPrintable(char: string, lead: number): boolean {
  if (char.length === 1) return char === '\t' || (lead >= 0x20 && lead < 0x7f);
  return lead !== 0xc2 || char.charCodeAt(1) >= 0xa0;
}
