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
}

/** `any` lets the context and the `complete` builtin decide. */
export type CompletionKind =
  'any' | 'command' | 'filename' | 'hostname' | 'username' | 'variable' | 'glob';

export type Expansion = 'history' | 'alias' | 'tilde' | 'words';

/** What the editor needs from the shell. */
export interface EditorHost {
  readonly history: readonly { readonly text: string }[];
  /** The number of the first entry. */
  readonly historyBase: number;
  /** Whether styles may be used at all. */
  readonly colors: boolean;
  readonly signalled: boolean;
  /** Whether handling the signals might run a trap or end the shell. */
  readonly needsTerminal: boolean;
  /** Runs traps, and may throw. It calls `makeRoom` before anything might be printed. */
  handleSignals(makeRoom: () => void): void;
  highlight(text: string): Styled[];
  /** The rest of a line that starts with `text`, or nothing. */
  suggest(text: string): string;
  complete(text: string, point: number, kind: CompletionKind): Completion;
  expand(text: string, expansion: Expansion): string;
  /** Runs the code of `bind -x`, which may change the line. */
  runBinding(code: string, line: Line, argument: number | null): void;
  /** Null if the editor failed. */
  editExternally(text: string): string | null;
  readInitFile(): void;
}
