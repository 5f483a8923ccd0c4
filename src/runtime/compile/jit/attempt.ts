import { Attr, type Cell } from '../../state/cell.ts';
import type { Compiler } from '../compiler.ts';
import type { Emitter } from './emitter.ts';

/** JavaScript that can be repeated freely, and what it is known to hold. */
export interface Operand {
  readonly js: string;
  /** A number is always a safe integer; a scalar is a string or such a number. */
  readonly type: 'number' | 'string' | 'scalar';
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
  private branches = 0;

  constructor(
    readonly c: Compiler,
    readonly emit: Emitter,
  ) {
    this.label = emit.fresh('attempt');
  }

  get giveUp(): string {
    return `break ${this.label};`;
  }

  get hasCommits(): boolean {
    return this.commits.length > 0;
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

  cell(name: string): Cell {
    return this.c.scope.fixed(name) ?? unsupported();
  }

  /** What an earlier part of this command has assigned to the cell, if anything. */
  pendingIn(cell: Cell): Operand | undefined {
    const value = this.written.get(cell);
    return value === null ? unsupported() : value;
  }

  /** Gives up unless the cell has exactly these attributes, and needs no journal entry. */
  requireWritable(cell: Cell, flags: Attr, tolerated: Attr = Attr.None): void {
    const name = this.emit.constant(cell);
    const masked = tolerated === Attr.None ? `${name}.flags` : `(${name}.flags & ${~tolerated})`;
    this.require(`${masked} === ${flags} && ${name}.stamp === vars.stamp`);
  }

  commit(cell: Cell, js: string, value: Operand | null): void {
    if (this.branches > 0) unsupported();
    this.commits.push(js);
    this.written.set(cell, value);
  }

  /** Everything so far; after it there is no giving up. */
  get code(): string {
    return [...this.lines, ...this.commits].join('\n');
  }
}
