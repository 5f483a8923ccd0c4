import type { AssocArray } from '../value/assoc-array.ts';
import type { Scalar, ShellArray } from '../value/shell-array.ts';
import type { Value } from '../value/value.ts';

export enum Attr {
  None = 0,
  Export = 1 << 0,
  ReadOnly = 1 << 1,
  Integer = 1 << 2,
  Lower = 1 << 3,
  Upper = 1 << 4,
  Capitalize = 1 << 5,
  Trace = 1 << 6,
  NameRef = 1 << 7,
  Array = 1 << 8,
  Assoc = 1 << 9,
  /** Exists, though it may have no value: `declare x`. */
  Declared = 1 << 10,
  /** YSH set the value, so a number is an Int. Without this flag, a number stands for its text. */
  Typed = 1 << 11,
  /** The cell has a `watcher`. */
  Watched = 1 << 12,
  /** The cell holds a Computed. */
  Computed = 1 << 13,
  /** The variable is bound for one command, as in `x=1 cmd`. */
  Temporary = 1 << 14,
  /** A temporary binding that outlives its command: `x=1 export x`. */
  Keep = 1 << 15,

  /** A local that took the place of a temporary binding stays exported even if it is unset. */
  FromBinding = 1 << 16,
  AnyArray = Array | Assoc,
  AnyCase = Lower | Upper | Capitalize,
}

/** The letters are in the order in which `declare -p` prints them. */
export const attributesByLetter: ReadonlyMap<string, Attr> = new Map([
  ['a', Attr.Array],
  ['A', Attr.Assoc],
  ['i', Attr.Integer],
  ['n', Attr.NameRef],
  ['r', Attr.ReadOnly],
  ['t', Attr.Trace],
  ['x', Attr.Export],
  ['c', Attr.Capitalize],
  ['l', Attr.Lower],
  ['u', Attr.Upper],
]);

/** A variable's name and perhaps a subscript, as in `a[i+1]`, taken from text. */
export class Reference {
  private constructor(
    readonly text: string,
    readonly name: string,
    readonly subscript: string | null,
  ) {}

  static parse(text: string): Reference | null {
    const end = nameEnd(text);
    if (end === 0) return null;
    if (end === text.length) return new Reference(text, text, null);
    if (text[end] !== '[' || !text.endsWith(']') || text.length === end + 2) return null;
    return new Reference(text, text.slice(0, end), text.slice(end + 1, -1));
  }
}

/** The value of a variable such as RANDOM, which is worked out when it is read. */
export class Computed {
  constructor(
    readonly get: () => Scalar | ShellArray | AssocArray | undefined,
    /** If this is null, assignments are ignored. */
    readonly set: ((value: string, key: string | null) => void) | null = null,
    /** Gives the value for a list of all variables, if that is not the one that `get` gives. */
    readonly listed: (() => ShellArray) | null = null,
  ) {}
}

/** A nameref holds a Reference. */
export type Stored = Value | Reference | Computed | undefined;

/**
 * A variable. Compiled code captures the cell itself, so `local` moves the outer value aside, into
 * `hidden`, and the return puts it back.
 */
export class Cell {
  value: Stored = undefined;
  /** While these are all clear, assignment is a plain store. */
  flags: number = Attr.None;
  /** The level of the function call that owns this binding; 0 is global. */
  depth = 0;
  hidden: Cell | null = null;
  /** Equals the shell's stamp when a change to this cell needs no entry in a journal. */
  stamp = 0;
  watcher: (() => void) | null = null;

  constructor(readonly name: string) {}

  get exists(): boolean {
    return this.value !== undefined || (this.flags & ~Attr.Watched) !== 0 || this.depth > 0;
  }

  copy(): Cell {
    const copy = new Cell(this.name);
    copy.takeFrom(this);
    return copy;
  }

  takeFrom(other: Cell): void {
    this.value = other.value;
    this.flags = other.flags;
    this.depth = other.depth;
    this.hidden = other.hidden;
    this.stamp = other.stamp;
  }
}

/** The length of the variable name that starts `text`. */
export function nameEnd(text: string): number {
  let end = 0;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    const letter = (code | 32) >= 97 && (code | 32) <= 122;
    if (!letter && code !== 95 && !(end > 0 && code >= 48 && code <= 57)) break;
  }
  return end;
}

export function isName(text: string): boolean {
  return text !== '' && nameEnd(text) === text.length;
}
