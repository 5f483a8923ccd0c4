/** Finds the command and the word under the cursor, in text that is not yet a valid program. */

import type { Span } from '../../../lang/text/source.ts';

export interface Cursor {
  /** The words of the innermost simple command, without its leading keywords and assignments. */
  words: Span[];
  /** The index of the word at the cursor, which may be empty. */
  index: number;
  /** A quote that is open at the cursor, and the offset after it. */
  quote: { mark: string; inside: number } | null;
  /** The word is a redirect's target, or an assignment before the command. */
  isOperand: boolean;
}

const token =
  /\\[^]?|'[^']*'?|"(?:\\[^]|[^"\\])*(?:"|\\?$)|\$\{[^}\s]*\}?|[$<>@]\(|&>+|[<>]+[&|]?|[^]/g;
const prelude = /^(?:[!{]|if|then|elif|else|while|until|do|time|coproc|[A-Za-z_]\w*\+?=.*)$/s;

/** Every byte of the text is in one of its tokens. */
function tokensOf(text: string): string[] {
  return text.match(token) ?? [];
}

function isOpen(quoted: string): boolean {
  return /^["']/.test(quoted) && !/^(?:'.*'|"(?:\\.|[^"\\])*")$/s.test(quoted);
}

/** The words of the simple command that is being written at the end of `text`. */
function lastCommand(text: string, tokens: string[]): Span[] {
  const outer: Span[][] = [];
  let words: Span[] = [];
  let backquoted = false;
  let end = 0;
  for (const piece of tokens) {
    const start = end;
    end += piece.length;
    const last = words.length > 0 ? words[words.length - 1] : null;
    const redirect = /^&?[<>](?!\()/.test(piece);
    const opens = /^[$<>@]?\($/.test(piece) || (piece === '`' && !backquoted);
    if (piece === '`') backquoted = !backquoted;
    if (/^[;&|\n]$/.test(piece)) words = [];
    else if (!opens && (piece === ')' || piece === '`')) {
      words = outer.pop() ?? [];
      if (words.length > 0) words[words.length - 1].end = end;
    } else if (!/^([ \t]|\\\n)$/.test(piece)) {
      if (last?.end === start && !redirect && !isRedirect(text, last)) last.end = end;
      else words.push({ start, end });
      if (opens) outer.push(words);
      if (opens) words = [];
    }
  }
  return words;
}

function isRedirect(text: string, word: Span): boolean {
  return /^&?[<>]+[&|]?$/.test(text.slice(word.start, word.end));
}

export function locateCursor(text: string, point: number): Cursor {
  const before = text.slice(0, point);
  const tokens = tokensOf(before);
  const tail = tokens.at(-1) ?? '';
  const quote = isOpen(tail) ? { mark: tail[0], inside: point - tail.length + 1 } : null;
  const words = lastCommand(before, tokens);
  const last = words.at(-1);
  if (last?.end !== point || isRedirect(text, last)) words.push({ start: point, end: point });
  const isPrelude = (word: Span): boolean => prelude.test(text.slice(word.start, word.end));
  while (words.length > 1 && isPrelude(words[0])) words.shift();
  const index = words.length - 1;
  const isOperand =
    index > 0 ? isRedirect(text, words[index - 1]) : /^\w+\+?=/.test(before.slice(words[0].start));
  if (point === text.length) return { words, index, quote, isOperand };
  for (const word of (/^[^;&|)\n]*/.exec(text.slice(point))?.[0] ?? '').matchAll(/\S+/g)) {
    const end = point + word.index + word[0].length;
    if (word.index === 0) words[index].end = end;
    else words.push({ start: point + word.index, end });
  }
  return { words, index, quote, isOperand };
}

/** Splits a word at its unquoted `breaks`; each run of them is a piece too, as in COMP_WORDS. */
export function splitAtBreaks(word: string, breaks: string): string[] {
  const pieces = [''];
  let inBreak = false;
  for (const piece of tokensOf(word)) {
    const breaking = breaks.includes(piece) && !`"'`.includes(piece);
    if (breaking !== inBreak && pieces.at(-1) !== '') pieces.push('');
    pieces[pieces.length - 1] += piece;
    inBreak = breaking;
  }
  return pieces;
}

/** Removes quotes, the last of which may be open. */
export function unquote(word: string): string {
  return word.replace(/\\[^]?|'[^']*'?|"((?:\\[^]|[^"\\])*)"?/g, (piece, double?: string) => {
    if (double !== undefined) return double.replace(/\\([\\$`"])/g, '$1');
    return piece.startsWith("'") ? piece.replaceAll("'", '') : piece.slice(1);
  });
}

/** Quotes text that will stand after the open quote `mark`, or outside any. */
export function quoteWithin(text: string, mark: string): string {
  if (mark === "'") return text.replaceAll("'", "'\\''");
  if (mark === '"') return text.replace(/[\\$`"]/g, '\\$&').replaceAll('!', '"\\!"');
  return text.replace(/[^\w%+,./~\x80-\xff-]|^~/g, (char) =>
    char === '\n' ? "$'\\n'" : `\\${char}`,
  );
}
