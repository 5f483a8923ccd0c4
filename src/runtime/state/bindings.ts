import { AssocArray } from '../value/assoc-array.ts';
import { ShellArray } from '../value/shell-array.ts';
import { Attr, Cell } from './cell.ts';
import { type LocalFrame, Module, type Scope } from './scope.ts';

/** What a subshell that runs in place has changed, so that it can be undone. */
export interface Journal {
  /** Each journal has a different stamp, which is above 0. */
  readonly stamp: number;
  readonly depth: number;
  readonly originals: Map<Cell, Cell>;
  /** These undo its other changes, and run from the last to the first. */
  readonly steps: (() => void)[];
}

/** Stamps stay small integers, which the engine stores without boxing. */
const maxStamp = 2 ** 30 - 1;

/** Which cell a name means: globals, and the locals that hide them for the length of a call. */
export class Bindings {
  readonly main = new Module();
  module = this.main;
  frame: LocalFrame | null = null;
  /** Function calls and temporary bindings each open a level. */
  depth = 0;
  /** The level of the innermost function call. */
  functionDepth = 0;
  /** This is not zero while every assignment needs attention, because of allexport or a journal. */
  writeFlags = 0;
  /** This is the journal's stamp, or 0. Under allexport it is a stamp that no cell has. */
  stamp = 0;
  journal: Journal | null = null;
  /** The environment for children, until an exported variable changes. */
  environment: string[] | null = null;
  private readonly levels: Cell[][] = [[]];

  private journalCount = 0;

  newJournal(): Journal {
    this.journalCount = (this.journalCount % maxStamp) + 1;
    return { stamp: this.journalCount, depth: this.depth, originals: new Map(), steps: [] };
  }

  /** The scope for code that is compiled now, such as the argument of `eval`. */
  get scope(): Scope {
    return this.frame?.scope ?? this.module;
  }

  /** The cell to read. */
  find(name: string): Cell {
    return this.frame?.find(name) ?? this.module.current(name);
  }

  /** The cell to assign. */
  target(name: string): Cell {
    return this.frame?.target(name) ?? this.module.current(name);
  }

  /** Every variable, with or without a value, in order of name. */
  all(): Cell[] {
    const cells = [...this.module.cells.values()].filter((cell) => cell.exists);
    return cells.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  openLevel(): void {
    if (++this.depth === this.levels.length) this.levels.push([]);
  }

  closeLevel(): void {
    const depth = this.depth--;
    const bound = this.levels[depth];
    for (let cell = bound.pop(); cell !== undefined; cell = bound.pop()) {
      if (cell.depth !== depth) continue;
      const { value, flags } = cell;
      this.reveal(cell);
      if ((flags & Attr.Keep) === 0) continue;
      this.willChange(cell);
      cell.value = value;
      // The value outlasts an enclosing temporary binding too.
      const keepsOn = (cell.flags & Attr.Temporary) !== 0;
      cell.flags |= flags & ~(keepsOn ? 0 : Attr.Keep | Attr.Temporary);
      this.changed(cell);
    }
  }

  /** A shell that is about to end calls this, so that its EXIT trap sees only globals. */
  hideLocals(): void {
    while (this.depth > 0) this.closeLevel();
    this.functionDepth = 0;
  }

  /** Hides the variable behind a new, empty one until level `depth` closes. */
  bind(cell: Cell, depth: number): Cell {
    if (this.journal !== null && depth <= this.journal.depth) this.willChange(cell);
    const binding = this.bindingAt(cell, depth);
    if (binding.depth === depth) return binding;
    binding.hidden = binding.copy();
    binding.value = undefined;
    binding.flags &= Attr.Export | Attr.Watched;
    binding.depth = depth;
    binding.stamp = this.journal?.stamp ?? 0;
    this.levels[depth].push(cell);
    return binding;
  }

  /** The binding that code at level `depth` sees. */
  bindingAt(cell: Cell, depth: number): Cell {
    let binding = cell;
    while (binding.depth > depth && binding.hidden !== null) binding = binding.hidden;
    return binding;
  }

  /** Drops the innermost binding. */
  reveal(cell: Cell): void {
    const hidden = cell.hidden;
    if (hidden === null) return;
    const flags = cell.flags | hidden.flags;
    cell.takeFrom(hidden);
    if ((flags & Attr.Export) !== 0) this.environment = null;
    if ((flags & Attr.Watched) !== 0) cell.watcher?.();
  }

  /** Runs `action` when the innermost function returns, by way of a local that no name reaches. */
  onReturn(action: () => void): void {
    this.onClosing(this.functionDepth, action);
  }

  /** Does the same when any level closes, after the bindings that are made later have ended. */
  onClosing(depth: number, action: () => void): void {
    const cell = new Cell('');
    cell.flags = Attr.Watched;
    cell.watcher = action;
    this.bind(cell, depth);
  }

  watch(name: string, watcher: () => void): void {
    const cell = this.main.fixed(name);
    cell.watcher = watcher;
    cell.flags |= Attr.Watched;
  }

  /** Call before any change to a cell, other than a plain store. */
  willChange(cell: Cell): void {
    if ((cell.flags & Attr.Export) !== 0) this.environment = null;
    const journal = this.journal;
    const needsEntry =
      journal !== null && cell.depth <= journal.depth && cell.stamp !== journal.stamp;
    if (needsEntry && !journal.originals.has(cell)) journal.originals.set(cell, cell.copy());
    cell.stamp = journal?.stamp ?? 0;
    if (!needsEntry) return;
    const value = cell.value;
    if (value instanceof ShellArray || value instanceof AssocArray) cell.value = value.copy();
  }

  /** Call after it. */
  changed(cell: Cell): void {
    if ((cell.flags & Attr.Export) !== 0) this.environment = null;
    cell.watcher?.();
  }

  rollBack(journal: Journal): void {
    for (const [cell, original] of journal.originals) {
      if ((cell.flags & Attr.Export) !== 0) this.environment = null;
      cell.takeFrom(original);
      this.changed(cell);
    }
  }
}
