import type { Entries } from '../history/entry-list.ts';
import type { Styled } from './layout.ts';
import type { Line } from './line.ts';

export interface Candidate {
  /** What replaces the word, quoted as need be. */
  text: string;
  /** What follows it once it is the only one: a space, a closing quote, or nothing. */
  suffix: string;
  label: string;
  description: string;
}

export interface Completion {
  /** Candidates replace the text from here to the cursor. */
  start: number;
  candidates: Candidate[];
  /** Whether they only resemble what was typed. */
  isLoose?: boolean;
}

/** What is known of the last run of a command. A text that is not known is empty. */
export interface PastRun {
  age: string;
  directory: string;
  status: number;
}

/** `any` lets the context and the `complete` builtin decide. */
export type CompletionKind =
  'any' | 'command' | 'filename' | 'hostname' | 'username' | 'variable' | 'glob';

export type Expansion = 'history' | 'alias' | 'tilde' | 'words' | 'spelling';

/** What the editor needs from the shell. */
export interface EditorHost {
  readonly history: Entries;
  /** The number of the first entry. */
  readonly historyBase: number;
  /** Whether styles may be used at all. */
  readonly colors: boolean;
  /** Whether Ctrl-R lists its matches. */
  readonly listsMatches: boolean;
  readonly version: string;
  readonly signalled: boolean;
  /** Whether handling the signals might run a trap or end the shell. */
  readonly needsTerminal: boolean;
  /** Runs traps, and may throw. It calls `makeRoom` before anything might be printed. */
  handleSignals(makeRoom: () => void): void;
  /** Commands may have run since the last line. */
  beginLine(): void;
  describeEntry(index: number): PastRun;
  expandAbbreviation(line: Line): void;
  /** Whether Enter should start another line of this code. */
  isIncomplete(text: string): boolean;
  highlight(text: string): readonly Styled[];
  /** The rest of a line that starts with `text`, or nothing. History is always searched. */
  suggest(text: string, completes: boolean): string;
  complete(text: string, point: number, kind: CompletionKind): Completion;
  expand(text: string, expansion: Expansion): string;
  /** Runs the code of `bind -x`, which may change the line. */
  runBinding(code: string, line: Line, argument: number | null): void;
  /** Null if the editor failed. */
  editExternally(text: string): string | null;
  readInitFile(): void;
}
