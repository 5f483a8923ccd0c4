import type { Compiler } from '../interpreter/compiler.ts';
import { mayBeBuiltin } from '../interpreter/words/param-values.ts';
import type { Assumption } from '../state/assumptions.ts';
import { Attr, type Cell, Reference } from '../state/cell.ts';
import type { Emitter } from './emitter.ts';
import { cellAt, live } from './members.ts';
import { targetOf } from './support.ts';

/** JavaScript that can be repeated freely, and what it is known to hold. */
export interface Operand {
  readonly js: string;
  /** A number is always a safe integer; a scalar is a string or such a number. */
  readonly type: 'number' | 'string' | 'scalar';
}

/** JavaScript for a cell. `cell` is the one that it will be, or failing that the one it is now. */
export interface Variable {
  readonly js: string;
  readonly cell: Cell | null;
  /** Found as the code runs, so it may be any other variable. */
  readonly isFound: boolean;
}

/** Thrown while generating a command that is better left to its closure. */
export class Unsupported extends Error {}
const unsupportedError = new Unsupported();

export function unsupported(): never {
  throw unsupportedError;
}

/**
 * The generated form of one command. It handles only the plain case. First it reads and computes,
 * and at anything unusual (an overflow, a nameref, an unset variable) it gives up, having changed
 * nothing, and the command's closure runs instead. Only then does it commit its assignments.
 * So all the hard semantics stay in one place.
 */
export class Attempt {
  /** The label to leave by when giving up. */
  readonly label: string;
  private lines: string[] = [];
  private readonly commits: string[] = [];
  /** What the commits will put in each cell; null for a change that cannot be read back. */
  private readonly written = new Map<Cell, Operand | null>();
  private wroteFound = false;
  private branches = 0;

  constructor(
    readonly c: Compiler,
    readonly emit: Emitter,
    /** The names that earlier commands of this function have made namerefs. */
    readonly nameRefs: Set<string>,
  ) {
    this.label = emit.fresh('attempt');
  }

  get giveUp(): string {
    return `break ${this.label};`;
  }

  get hasCommits(): boolean {
    return this.commits.length > 0;
  }

  /** Whether the code is being generated for a shell of which this is true. */
  assumes(assumption: Assumption): boolean {
    return (this.c.shell.modes.codeKey & assumption) !== 0;
  }

  line(js: string): void {
    this.lines.push(js);
  }

  require(condition: string): void {
    this.line(`if (!(${condition})) ${this.giveUp}`);
  }

  /** Names a value. */
  let(js: string = ''): string {
    const name = this.emit.fresh('v');
    this.line(js === '' ? `let ${name};` : `let ${name} = ${js};`);
    return name;
  }

  /** Names the result of a helper that gives undefined for what it does not handle. */
  defined(js: string): string {
    const name = this.let(js);
    this.line(`if (${name} === undefined) ${this.giveUp}`);
    return name;
  }

  /** A block that assigns to `result`, for code that runs only sometimes. */
  branch(result: string, generate: () => string): string {
    const outer = this.lines;
    this.lines = [];
    this.branches++;
    const js = generate();
    const block = `{ ${this.lines.join('\n')} ${result} = ${js}; }`;
    this.branches--;
    this.lines = outer;
    return block;
  }

  /** The cell of that name itself, even if it is a nameref. */
  cell(name: string): Variable {
    if (mayBeBuiltin(this.c.shell, name)) unsupported();
    const cell = this.c.scope.fixed(name) ?? unsupported();
    return { js: this.emit.constant(cell), cell, isFound: false };
  }

  variable(name: string): Variable {
    const own = this.cell(name);
    if (!this.nameRefs.has(name) && !(own.cell?.value instanceof Reference)) return own;
    const found = this.variableAt(this.let(this.emit.call(targetOf, 'shell', own.js)));
    return { ...found, cell: own.cell && targetOf(this.c.shell, own.cell) };
  }

  variableAt(js: string): Variable {
    return { js, cell: null, isFound: true };
  }

  /** What an earlier part of this command has assigned to the cell, if anything. */
  pendingIn({ cell, isFound }: Variable): Operand | undefined {
    if (isFound ? this.hasCommits : this.wroteFound) unsupported();
    const value = cell === null ? undefined : this.written.get(cell);
    return value === null ? unsupported() : value;
  }

  /** Gives up unless the cell has exactly these attributes, and needs no journal entry. */
  requireWritable({ js: name }: Variable, flags: Attr, tolerated: Attr = Attr.None): void {
    const masked =
      tolerated === Attr.None ? `${cellAt(name).flags}` : `(${cellAt(name).flags} & ${~tolerated})`;
    this.require(`${masked} === ${flags} && ${cellAt(name).stamp} === ${live.vars.stamp}`);
  }

  commit({ cell, isFound }: Variable, js: string, value: Operand | null): void {
    if (this.branches > 0) unsupported();
    this.commits.push(js);
    if (isFound) this.wroteFound = true;
    else if (cell !== null) this.written.set(cell, value);
  }

  /** Everything so far; after it there is no giving up. */
  get code(): string {
    return [...this.lines, ...this.commits].join('\n');
  }
}
