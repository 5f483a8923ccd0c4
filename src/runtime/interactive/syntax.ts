/** What the parser says about text that is still being typed. */

import { ParseError } from '../../lang/parse/error.ts';
import { Parser } from '../../lang/parse/parser.ts';
import type { TokenKind } from '../../lang/syntax/highlight.ts';
import { highlight } from '../../lang/syntax/highlight.ts';
import { Source } from '../../lang/text/source.ts';
import { isExecutable, searchPath } from '../process/search.ts';
import type { Shell } from '../interpreter/shell.ts';
import { isDirectory } from '../state/directory.ts';
import { isAbbreviation } from './abbreviations.ts';
import type { Styled } from './editor/layout.ts';
import { expandHome } from './evaluation.ts';

/** Whether the parser would ask for another line. */
export function isIncomplete(shell: Shell, text: string): boolean {
  const state = { next: 0, wantedMore: false };
  const readLine = (continuing: boolean): string | null => {
    const { next } = state;
    if (next <= text.length) {
      const end = text.indexOf('\n', next);
      state.next = (end < 0 ? text.length : end) + 1;
      return `${text.slice(next, state.next - 1)}\n`;
    }
    state.wantedMore ||= continuing;
    return null;
  };
  try {
    for (const parser = new Parser({ name: '', readLine }, shell); parser.next(););
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
  }
  return state.wantedMore;
}

const styles: Partial<Record<TokenKind, string>> = {
  comment: '90',
  keyword: '1;35',
  operator: '35',
  redirect: '35',
  command: '32',
  string: '33',
  escape: '36',
  variable: '36',
  parameter: '36',
  function: '34',
  number: '34',
  constant: '34',
  regex: '33',
  error: '4;31',
};
const UNKNOWN_COMMAND = '31';

/** Parsing after each key must not be felt. */
const MAX_HIGHLIGHTED = 16_384;

/** Whether a token is a whole word, with no quotes or expansions joined to it. */
function isWord(text: string, start: number, end: number): boolean {
  const isJoinedBefore = start > 0 && /[\w"'$}]/.test(text[start - 1]);
  return !isJoinedBefore && !(end < text.length && /["'$\\]/.test(text[end]));
}

export class Highlighter {
  /** Whether each name is a program. PATH is searched once per name and prompt. */
  private readonly programs = new Map<string, boolean>();
  /** A line is drawn more often than it changes. */
  private text = '';
  private spans: Styled[] = [];

  constructor(private readonly shell: Shell) {}

  /** Call this when commands may have run. */
  reset(): void {
    if (this.programs.size > 0) this.programs.clear();
    this.text = '';
    this.spans = [];
  }

  highlight(text: string): readonly Styled[] {
    if (text === this.text) return this.spans;
    const spans: Styled[] = [];
    const tokens = text.length > MAX_HIGHLIGHTED ? [] : highlight(new Source('', text), this.shell);
    for (const { kind, start, end } of tokens) {
      const isUnknown =
        kind === 'command' && !this.isCommand(text.slice(start, end)) && isWord(text, start, end);
      spans.push({ start, end, style: isUnknown ? UNKNOWN_COMMAND : (styles[kind] ?? '') });
    }
    this.text = text;
    this.spans = spans;
    return spans;
  }

  private isCommand(name: string): boolean {
    const { shell, programs } = this;
    const { aliases, commands, options } = shell;
    if (aliases.has(name) || commands.func(name) || commands.builtin(name)) return true;
    if (commands.findProc?.(name) || isAbbreviation(shell, name)) return true;
    const path = expandHome(shell, name);
    const found = programs.get(name) ?? isExecutable(searchPath(shell, path) ?? '');
    programs.set(name, found);
    return found || (options.autocd && isDirectory(path));
  }
}
