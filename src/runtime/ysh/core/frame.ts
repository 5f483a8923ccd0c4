/** The local variables of procs, funcs, blocks and loops. */

import { Attr, Cell, type Stored } from '../../state/cell.ts';
import type { LocalFrame, Module, Scope } from '../../state/scope.ts';
import type { Variables } from '../../state/variables.ts';
import { Dict, Entity, type Value } from '../../value/value.ts';
import type { Premise } from './premise.ts';

/**
 * `call` is the body of a proc or func: it cannot assign to a global without `setglobal`.
 * `block` is a closure: it can assign to all that it sees, and keeps new variables to itself.
 * `loop` is one turn of a `for`: it keeps only what is declared in it.
 */
export type ScopeKind = 'call' | 'block' | 'loop';

/** The shell keeps these up to date for everyone, so they are never made local by assignment. */
const alwaysGlobal = new Set(['PWD', 'OLDPWD', 'BASH_REMATCH', 'COPROC']);

/**
 * A name as one scope sees it. `eval` and `setVar()` can declare a name at any time, so it gets a
 * slot only when it is first declared, and an empty slot means "look further out".
 */
export class Variable {
  slot = -1;
  /** Each of these holds only while there is no slot. */
  private premises: Premise[] | null = null;

  constructor(
    readonly scope: LocalScope | null,
    readonly outer: Variable | null,
    readonly global: Cell,
  ) {}

  local(frame: Frame | null): Cell | undefined {
    if (frame === null) return undefined;
    const cell = this.slot < 0 ? undefined : frame.cells[this.slot];
    return cell ?? this.outer?.local(frame.parent);
  }

  /** The cell to read. A proc does not see the locals of the shell functions that called it. */
  find(frame: Frame | null): Cell {
    const cell = this.local(frame) ?? this.global;
    return cell.depth === 0 || frame === null ? cell : frame.visible(cell);
  }

  /** The cell in this very frame. */
  declare(frame: Frame): Cell {
    const { cells, scope } = frame;
    const slot = this.reserve();
    // Even an empty cell would hide an outer variable, once the subshell had ended.
    if (scope.vars.journal !== null && cells[slot] === undefined)
      scope.vars.journal.steps.push(() => {
        cells[slot] = undefined;
      });
    return this.cellIn(frame);
  }

  /** The same for a frame that is new, and so ends before any subshell does. */
  cellIn({ cells }: Frame): Cell {
    const slot = this.reserve();
    // A store that sometimes lengthens the array would always be slow.
    if (slot >= cells.length) cells.length = slot + 1;
    cells[slot] ??= new Cell(this.global.name);
    return cells[slot];
  }

  /** Gives the slot. */
  reserve(): number {
    if (this.slot >= 0 || this.scope === null) return this.slot;
    this.slot = this.scope.names.push(this.global.name) - 1;
    if (this.premises !== null) for (const premise of this.premises) premise.holds = false;
    return this.slot;
  }

  assumeNoSlot(premise: Premise): void {
    if (this.premises?.includes(premise) !== true) (this.premises ??= []).push(premise);
  }

  /** The cell to assign. */
  target(frame: Frame | null): Cell {
    const local = this.local(frame);
    if (local !== undefined || frame === null) return local ?? this.global;
    const { global } = this;
    const isShared = (global.flags & (Attr.Export | Attr.Watched | Attr.Computed)) !== 0;
    if (isShared || global.depth > frame.base || alwaysGlobal.has(global.name)) return global;
    if (!frame.scope.inCall && global.exists) return global;
    return this.declareOutsideLoops(frame);
  }

  /** Whether a block that was made in `frame` would assign to this, and not make its own. */
  existsFor(frame: Frame | null): boolean {
    return this.local(frame) !== undefined || (!frame?.scope.inCall && this.global.exists);
  }

  declareOutsideLoops(frame: Frame | null): Cell {
    if (frame === null) return this.global;
    if (frame.scope.kind !== 'loop') return this.declare(frame);
    return this.outer?.declareOutsideLoops(frame.parent) ?? this.global;
  }
}

/** The names of one piece of code. All its frames share this table. */
export class LocalScope implements Scope {
  /** By slot. */
  readonly names: string[] = [];
  readonly inCall: boolean;
  hasHotLoop = false;
  /** Whether it is the body of a proc or func that has been called more than once. */
  isRepeated = false;
  private readonly variables = new Map<string, Variable>();

  constructor(
    readonly kind: ScopeKind,
    readonly parent: LocalScope | null,
    readonly module: Module,
    readonly vars: Variables,
  ) {
    this.inCall = kind === 'call' || parent?.inCall === true;
  }

  variable(name: string): Variable {
    let variable = this.variables.get(name);
    if (variable === undefined) {
      variable = new Variable(this, this.parent?.variable(name) ?? null, this.module.fixed(name));
      this.variables.set(name, variable);
    }
    return variable;
  }

  /** Says whether the code around the loop `isRepeated`. */
  noteHotLoop(): boolean {
    this.hasHotLoop = true;
    return this.kind === 'loop' && this.parent !== null
      ? this.parent.noteHotLoop()
      : this.isRepeated;
  }

  fixed(): null {
    return null;
  }

  reader(name: string): () => Stored {
    const { vars } = this;
    const variable = this.variable(name);
    return () => variable.find(frameOf(vars)).value;
  }
}

export class Frame implements LocalFrame {
  /** Runs what the proc has deferred, and gives the status of a failure among that, or 0. */
  onEnd: ((hasFailed: boolean) => number) | null = null;

  constructor(
    readonly scope: LocalScope,
    /** The frame of the code that encloses this code. */
    readonly parent: Frame | null,
    /** The frame that was running when this one began. */
    readonly caller: Frame | null,
    /** Bindings of this level and below belong to callers, and are hidden. */
    public base: number,
    /** By slot. */
    readonly cells: (Cell | undefined)[] = new Array<Cell | undefined>(scope.names.length),
  ) {}

  visible(cell: Cell): Cell {
    return cell.depth > this.base ? cell : globalBinding(this.scope.vars, cell);
  }

  find(name: string): Cell {
    return this.scope.variable(name).find(this);
  }

  target(name: string): Cell {
    return this.scope.variable(name).target(this);
  }

  local(name: string): Cell | null {
    const variable = this.scope.variable(name);
    const cell = variable.declareOutsideLoops(this);
    return cell === variable.global ? null : cell;
  }

  /** Declares a variable that holds a YSH value. */
  define(variable: Variable, value: Stored): Cell {
    const cell = variable.cellIn(this);
    cell.value = value;
    cell.flags = Attr.Typed;
    return cell;
  }

  own(): Cell[] {
    return this.cells.filter((cell): cell is Cell => cell?.value !== undefined);
  }
}

/** The global behind any locals of shell functions. `NAME=value command` binds ENV for everyone. */
export function globalBinding(vars: Variables, cell: Cell): Cell {
  return cell.depth === 0 || cell.name === 'ENV' ? cell : vars.bindingAt(cell, 0);
}

export function frameOf(vars: Variables): Frame | null {
  return vars.frame as Frame | null;
}

export function variableIn(scope: LocalScope | Module, name: string): Variable {
  return scope instanceof LocalScope
    ? scope.variable(name)
    : new Variable(null, null, scope.fixed(name));
}

/** A frame as `vm.getFrame()` gives it. Without a `frame`, it is a module's globals. */
export class FrameValue extends Entity {
  constructor(
    readonly frame: Frame | null,
    readonly module: Module,
    private readonly read: (cell: Cell) => Value | undefined,
  ) {
    super();
  }

  get typeName(): string {
    return 'Frame';
  }

  /** `__E__` is the enclosing frame. */
  toDict(): Dict {
    const { frame, module, read } = this;
    const dict = new Dict();
    if (frame !== null) dict.set('__E__', new FrameValue(frame.parent, module, read));
    for (const cell of frame?.own() ?? module.cells.values()) {
      const value = (cell.flags & Attr.Computed) === 0 ? read(cell) : undefined;
      if (value !== undefined) dict.set(cell.name, value);
    }
    return dict;
  }
}
