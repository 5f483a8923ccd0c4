/** A parsed sed script. */

import type { Regex } from '../regex.ts';

/** A regex of null stands for the one that was last used. */
export type Address =
  | { kind: 'line'; line: number }
  | { kind: 'last' }
  | { kind: 'match'; regex: Regex | null }
  | { kind: 'step'; first: number; step: number }
  /** `+N` and `~N`, which can only end a range. */
  | { kind: 'after' | 'multiple'; count: number };

/** `\U` and `\L` hold until `\E`; `\u` and `\l` change one character. */
export type CaseChange = 'U' | 'L' | 'E' | 'u' | 'l';

/** Text, then the text of a group unless that is -1, then a change of case. */
export interface ReplacementPart {
  text: string;
  group: number;
  change: CaseChange | null;
}

export class Substitution {
  regex: Regex | null = null;
  replacement: ReplacementPart[] = [];
  /** The first match to replace, counting from 1. */
  occurrence = 1;
  isGlobal = false;
  prints = false;
}

/** One class for all commands, so that the loop that runs them sees a single shape. */
export class Command {
  letter = '';
  from: Address | null = null;
  to: Address | null = null;
  isNegated = false;
  /** The text to add, the label, or the name of the file. */
  text = '';
  /** An exit status, or a line width; -1 if none was given. */
  number = -1;
  /** The index of the command to jump to, or of the one after a block. */
  target = 0;
  substitution: Substitution | null = null;
  translation: Map<string, string> | null = null;
  /** Whether the current line is within the command's range, which then ends at `lastLine` if that is known. */
  inRange = false;
  lastLine = 0;
  /** Whether the range has opened at all. One that starts at a line number opens only once. */
  hasOpened = false;

  /** A range from line 0 is open before the first line. */
  resetRange(): void {
    this.inRange = this.from?.kind === 'line' && this.from.line === 0;
    this.hasOpened = this.inRange;
  }
}
