/** How bash makes entries out of the lines of one command. */

import type { Options } from '../../../lang/options.ts';

/** What is still open at the end of some lines. */
export enum Open {
  Nothing,
  /** A quote or a substitution is open, so a newline is part of a word. */
  Word,
  HereDocument,
  /** The line ends in a backslash. */
  Continuation,
  /** The line ends in a comment, which only a newline can end. */
  Comment,
}

const token =
  /\\[^]|\$'(?:\\[^]|[^'\\])*'?|'[^']*'?|"(?:\\[^]|[^"\\])*"?|`[^`]*`?|(?<![^\s;&|(])#.*|<<<|<<-?[ \t]*[^\s;&|<>()]+|[$<>=]?\(\(?|\)|\n/g;

/** This reads just enough of the syntax, and never fails. `text` ends with a newline. */
export function openAtEnd(text: string): Open {
  const delimiters: string[] = [];
  const parens: string[] = [];
  let open = Open.Nothing;
  token.lastIndex = 0;
  for (let match = token.exec(text); match !== null; match = token.exec(text)) {
    const [found] = match;
    const isAtEnd = token.lastIndex === text.length;
    if (found === '\\\n' && isAtEnd) return Open.Continuation;
    if (found !== '\n' && isAtEnd) return Open.Word;
    if (found.startsWith('#') && token.lastIndex === text.length - 1) open = Open.Comment;
    if (found.endsWith('((')) parens.push(found, found);
    else if (found.endsWith('(') && !found.startsWith('#')) parens.push(found);
    else if (found === ')') parens.pop();
    else if (/^<<[^<]/.test(found) && !parens.at(-1)?.endsWith('(('))
      delimiters.push(found.replace(/^<<-?\s*|['"\\]/g, ''));
    for (const delimiter of found === '\n' ? delimiters.splice(0) : []) {
      const lines = text.slice(token.lastIndex).split(/(?<=\n)/);
      const end = lines.findIndex((line) => line.replace(/^\t+/, '') === `${delimiter}\n`);
      if (end < 0) return Open.HereDocument;
      token.lastIndex += lines.slice(0, end + 1).join('').length;
      if (token.lastIndex === text.length) open = Open.Comment;
    }
  }
  return parens.some((paren) => /^[$<>]/.test(paren)) ? Open.Word : open;
}

/** After these a semicolon would be a syntax error. */
const needsNoSemicolon =
  /(?:^|[\s;&|()])(?:do|then|else|elif|if|while|until|in|\{|!|case \S+|for \w+)\s*$|[;&|(]\s*$|\(\s*\)\s*$|^\s*[^()]*\)\s*$/;

function separatorAfter(lines: string, last: string, next: string): string {
  if (openAtEnd(lines) !== Open.Nothing) return '\n';
  const isInArray = /=\([^)]*$/.test(lines);
  if (/\bfor \w+\s*$/.test(last)) return /^\s*in\b/.test(next) ? ' ' : '; ';
  return isInArray || needsNoSemicolon.test(last) ? ' ' : '; ';
}

/** `text` is the lines of one command, each with its newline. */
export function entriesOf(text: string, { cmdhist, lithist }: Options): string[] {
  const lines = text.replace(/\n$/, '').split('\n');
  if (!cmdhist || lines.length === 1) return lines;
  let entry = lines[0];
  let before = `${lines[0]}\n`;
  let last = lines[0];
  let open = Open.Nothing;
  for (const line of lines.slice(1)) {
    open = openAtEnd(before);
    const isText = open === Open.Word || open === Open.HereDocument;
    if (!isText && !lithist && /^\s*(#|$)/.test(line)) continue;
    if (open === Open.Continuation) entry = entry.slice(0, -1) + line;
    else entry += (lithist ? '\n' : separatorAfter(before, last, line)) + line;
    before += `${line}\n`;
    last = line;
  }
  return [open === Open.HereDocument ? `${entry}\n` : entry];
}
