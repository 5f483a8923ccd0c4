import type { Source, Span } from '../text/source.ts';
import type { List } from './commands.ts';
import type { YshWordPart } from './ysh.ts';

export interface Word extends Span {
  kind: 'word';
  parts: WordPart[];
}

export type WordPart =
  | Literal
  | Escaped
  | SingleQuoted
  | DoubleQuoted
  | Param
  | BadSubstitution
  | CommandSub
  | ArithSub
  | ProcessSub
  | ArrayLiteral
  | YshWordPart;

/**
 * A maximal run of plain text, less line continuations. Globs, extglobs, braces and tildes are all
 * plain text: they get their meaning when the word is compiled.
 */
export interface Literal extends Span {
  kind: 'literal';
  text: string;
}

/** A backslash that quotes a character; `text` is that character. */
export interface Escaped extends Span {
  kind: 'escaped';
  text: string;
}

/** A constant string in any spelling, such as `'…'`, `$'…'` or `u'…'`; `text` is its value. */
export interface SingleQuoted extends Span {
  kind: 'single-quoted';
  text: string;
}

export interface DoubleQuoted extends Span {
  kind: 'double-quoted';
  parts: WordPart[];
  /** The filter that YSH's `"…"html` applies to what is interpolated. */
  tag: string | null;
}

/** `$x` or `${…}`. */
export interface Param extends Span {
  kind: 'param';
  /** A variable's name, digits, or one of `@ * # ? - $ !`. */
  name: string;
  braced: boolean;
  prefix: '' | '#' | '!';
  /** Arithmetic or a key, depending on the variable; `@` and `*` only when bare. */
  subscript: Word | '@' | '*' | null;
  op: ParamOp | null;
}

export type ParamOp =
  | { kind: 'test'; op: '-' | '=' | '?' | '+'; colon: boolean; word: Word }
  | { kind: 'strip'; op: '#' | '##' | '%' | '%%'; pattern: Word }
  | { kind: 'replace'; op: '/' | '//' | '/#' | '/%'; pattern: Word; replacement: Word | null }
  | { kind: 'slice'; offset: Arith; length: Arith | null }
  | { kind: 'case'; op: '^' | '^^' | ',' | ',,' | '~' | '~~'; pattern: Word }
  | { kind: 'transform'; letter: string }
  /** `${!prefix@}` */
  | { kind: 'names'; join: '@' | '*' }
  /** `${x|html}` */
  | { kind: 'filter'; name: string }
  /** `${x %.2f}` */
  | { kind: 'format'; spec: string };

/** A malformed `${…}`, which is an error only if it is expanded. */
export interface BadSubstitution extends Span {
  kind: 'bad-substitution';
}

export interface CommandSub extends Span {
  kind: 'command-sub';
  open: '$(' | '`' | '${' | '${|' | '@(';
  /** An error for backquotes that do not parse, which matters only if they are expanded. */
  body: List | Error;
  /** What the body's spans refer to, when it had to be unescaped first. */
  source: Source | null;
}

/**
 * Arithmetic is expanded like a double-quoted string and only then parsed, so the tree holds its
 * parts. `parseArithmetic` gives them structure.
 */
export interface Arith extends Span {
  kind: 'arith';
  parts: WordPart[];
}

export interface ArithSub extends Span {
  kind: 'arith-sub';
  expr: Arith;
}

export interface ProcessSub extends Span {
  kind: 'process-sub';
  open: '<(' | '>(';
  body: List;
}

/** The `(…)` of an assignment, or of an argument to `declare` and its like. */
export interface ArrayLiteral extends Span {
  kind: 'array';
  items: ArrayItem[];
}

/** `value`, `[key]=value` or `[key]+=value`. */
export interface ArrayItem extends Span {
  kind: 'array-item';
  key: Word | null;
  append: boolean;
  value: Word;
}

export interface Assignment extends Span {
  kind: 'assignment';
  name: string;
  subscript: Word | null;
  append: boolean;
  value: Word | ArrayLiteral;
}
