import type { Span } from '../text/source.ts';
import type { Arith, Assignment, Word } from './words.ts';
import type { ArgList, YshCommand } from './ysh.ts';

export type Command =
  | Simple
  | List
  | Background
  | Pipeline
  | AndOr
  | Redirected
  | Group
  | Subshell
  | If
  | While
  | For
  | ForArith
  | Case
  | FunctionDef
  | ArithCommand
  | CondCommand
  | Coproc
  | YshCommand;

export interface Simple extends Span {
  kind: 'simple';
  assignments: readonly Assignment[];
  words: Word[];
  redirects: readonly Redirect[];
  /** YSH's typed arguments: `p (x, n=1)` or `p [x > 0]`. */
  typedArgs: ArgList | null;
  /** YSH's block argument: `cd /tmp { … }`. */
  block: Group | null;
}

/** Commands that run one after another. */
export interface List extends Span {
  kind: 'list';
  commands: Command[];
}

export interface Background extends Span {
  kind: 'background';
  command: Command;
}

/** Two or more stages, or fewer with `!` or `time`. */
export interface Pipeline extends Span {
  kind: 'pipeline';
  stages: Command[];
  /** For each stage but the last, whether `|&` follows it. */
  withStderr: boolean[];
  negated: boolean;
  time: 'default' | 'posix' | null;
}

/** `operators[i]` stands between `commands[i]` and `commands[i + 1]`. */
export interface AndOr extends Span {
  kind: 'and-or';
  commands: Command[];
  operators: ('&&' | '||')[];
}

/** A compound command with redirects. */
export interface Redirected extends Span {
  kind: 'redirected';
  command: Command;
  redirects: Redirect[];
}

export interface Group extends Span {
  kind: 'group';
  body: List;
}

export interface Subshell extends Span {
  kind: 'subshell';
  body: List;
}

export interface If extends Span {
  kind: 'if';
  arms: IfArm[];
  otherwise: List | null;
}

export interface IfArm extends Span {
  kind: 'if-arm';
  condition: Command;
  body: List;
}

export interface While extends Span {
  kind: 'while';
  until: boolean;
  condition: Command;
  body: List;
}

export interface For extends Span {
  kind: 'for' | 'select';
  /** Checked when the loop runs, as in bash. */
  name: string;
  /** Null for the positional parameters. */
  words: Word[] | null;
  body: List;
}

export interface ForArith extends Span {
  kind: 'for-arith';
  init: Arith;
  test: Arith;
  step: Arith;
  body: List;
}

export interface Case extends Span {
  kind: 'case';
  subject: Word;
  arms: CaseArm[];
}

export interface CaseArm extends Span {
  kind: 'case-arm';
  patterns: Word[];
  body: List;
  /** Null if the last arm has none. */
  terminator: ';;' | ';&' | ';;&' | null;
}

export interface FunctionDef extends Span {
  kind: 'function';
  name: Word;
  body: Command;
}

/** `(( … ))` */
export interface ArithCommand extends Span {
  kind: 'arith-command';
  expr: Arith;
}

/** `[[ … ]]` */
export interface CondCommand extends Span {
  kind: 'cond-command';
  expr: Cond;
}

export type Cond = Span &
  (
    | { kind: 'cond-word'; word: Word }
    | { kind: 'cond-unary'; op: string; operand: Word }
    | { kind: 'cond-binary'; op: string; left: Word; right: Word }
    | { kind: 'cond-not'; operand: Cond }
    | { kind: 'cond-group'; inner: Cond }
    | { kind: 'cond-logic'; op: '&&' | '||'; left: Cond; right: Cond }
  );

export interface Coproc extends Span {
  kind: 'coproc';
  name: Word | null;
  body: Command;
}

export type RedirectOp =
  '<' | '>' | '>>' | '>|' | '<>' | '<&' | '>&' | '&>' | '&>>' | '<<' | '<<-' | '<<<';

export interface Redirect extends Span {
  kind: 'redirect';
  op: RedirectOp;
  /** The number before the operator, or what stands between the braces of `{name}>`. */
  fd: number | string | null;
  /** For a here-document, the delimiter as written. */
  target: Word;
  hereDoc: HereDoc | null;
  /** `<<<` with a multi-line string, which ends in a newline of its own. */
  addsNoNewline?: boolean;
}

/** The span covers the body's lines, without the delimiter's. */
export interface HereDoc extends Span {
  kind: 'here-doc';
  /** To be expanded as if in double quotes; `<<-` has already dropped its tabs. */
  body: Word;
}
