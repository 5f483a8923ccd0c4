/** POSIX extended regular expressions, as `[[ =~ ]]` and eggex use them. */

import defer * as matcher from './ere-matcher.ts';
import type { EreOptions } from './ere-syntax.ts';

export { EreError } from './ere-error.ts';
export type { EreOptions };

export interface Ere {
  readonly groups: number;
  /** The start and end of the match, then of each group; -1 for a group that took no part. */
  exec(text: string, from: number): number[] | null;
  /** The text of the match, then of each group. */
  capture(text: string): string[] | null;
  /** Replaces every match, or gives undefined if there is no quick way. */
  replaceQuickly(text: string, replacement: string): string | undefined;
  /** Gives the start and the end of every match, or undefined if there is no quick way. */
  spansQuickly(text: string): number[] | undefined;
}

/** Throws an EreError if the pattern is malformed. */
export function compileEre(pattern: string, options: EreOptions): Ere {
  return new matcher.Matcher(pattern, options);
}

export function escapeEre(text: string): string {
  return text.replace(/[\\^$.*+?()[{|]/g, '\\$&');
}

/** Whether the start of an expression leaves a `[` open. */
export function endsInsideBracket(start: string): boolean {
  const closed = /\\.|\[\^?\]?(?:\[([:=.]).*?\1\]|(?!\[[:=.])[^\]])*(?<!\[\^?)\]/gs;
  return start.includes('[') && start.replace(closed, '').includes('[');
}
