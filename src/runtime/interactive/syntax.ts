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
  const lines = text.split('\n');
  const state = { next: 0, wantedMore: false };
  const readLine = (continuing: boolean): string | null => {
    if (state.next < lines.length) return `${lines[state.next++]}\n`;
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

export class Highlighter {
  /** Whether each name is a program. PATH is searched once per name and prompt. */
  readonly programs = new Map<string, boolean>();

  constructor(private readonly shell: Shell) {}

  highlight(text: string): Styled[] {
    if (text.length > MAX_HIGHLIGHTED) return [];
    return highlight(new Source('', text), this.shell).map(({ kind, start, end }) => {
      const whole = !/[\w"'$}]/.test(text.charAt(start - 1)) && !/["'$\\]/.test(text.charAt(end));
      const unknown = kind === 'command' && whole && !this.isCommand(text.slice(start, end));
      return { start, end, style: unknown ? UNKNOWN_COMMAND : (styles[kind] ?? '') };
    });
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
