/** Where generated code keeps variables: in frames, unless bare-scope.ts can do without them. */

import type { Command } from '../../../lang/syntax/commands.ts';
import { walk } from '../../../lang/syntax/walk.ts';
import type { Site } from '../../../lang/text/source.ts';
import { cellAt, live, membersOf } from '../../jit/members.ts';
import { Attr, Cell } from '../../state/cell.ts';
import type { Unit } from '../compile/unit.ts';
import { Func } from '../core/callables.ts';
import { Frame, globalBinding, type Variable } from '../core/frame.ts';
import { type Emitter, liveYsh } from './emitter.ts';
import { and, type Code, firstOf } from './operators.ts';

/** Thrown on meeting code that finds variables by name, so that the scope is generated anew. */
export class NeedsFrame extends Error {}

export function unlessFrameIsNeeded<T>(generate: () => T): T | null {
  try {
    return generate();
  } catch (error) {
    if (error instanceof NeedsFrame) return null;
    throw error;
  }
}

export interface JitScope {
  readonly emit: Emitter;
  /** Of the nearest scope that has a frame. */
  readonly unit: Unit;
  /** Whether closures of `unit` can run here. */
  readonly hasFrame: boolean;
  /** The names that are sure to have been declared where code is being generated. */
  certain: Set<string>;
  read(name: string, site: Site): Code;
  /** What the variable holds, which is undefined if it is not set. */
  stored(name: string): string;
  assign(name: string, value: Code, site: Site): string;
  declare(name: string, value: Code, isConstant: boolean, site: Site): string;
}

/**
 * How a FrameScope stands to its frame. A `running` one is where closures look. One that is `aside` is
 * only there for inner funcs to capture. One that is `enclosing` is around a func with no frame.
 */
export type FrameRole = 'running' | 'aside' | 'enclosing';

/** The variables are cells, found from the frame in the JavaScript variable `frame`. */
export class FrameScope implements JitScope {
  /** The variables that the code so far assigns. */
  readonly assigned = new Set<Variable>();
  certain = new Set<string>();
  /** A frame never replaces a cell, so the code that declares one holds on to it. */
  private readonly held = new Map<string, string>();

  /** Set for one turn of a loop, if the frame around that is in the same function. */
  private outer: FrameScope | null = null;
  /** Whether the frame is there when the function starts, which can then look for its cells. */
  private isGiven = false;

  constructor(
    readonly emit: Emitter,
    readonly unit: Unit,
    readonly frame: string,
    readonly role: FrameRole = 'running',
  ) {}

  /** For a function that `buildForFrame` makes. */
  static current(emit: Emitter, unit: Unit): FrameScope {
    const scope = new FrameScope(emit, unit, 'frame');
    scope.isGiven = true;
    return scope;
  }

  forTurn(): FrameScope {
    const scope = new FrameScope(this.emit, this.unit.nested('loop'), this.emit.local());
    scope.outer = this;
    return scope;
  }

  get hasFrame(): boolean {
    return this.role === 'running';
  }

  /** Gives the name in each scope around the code, nearest first. */
  private variables(name: string): Variable[] {
    const nearest = this.unit.variable(name);
    const chain: Variable[] = [];
    let link = this.role === 'enclosing' ? nearest.outer : nearest.scope && nearest;
    for (; link !== null; link = link.outer) chain.push(link);
    return chain;
  }

  /** Gives what a slot holds, so many frames further out. */
  private inSlot(name: string, slot: number, distance: number): string {
    if (distance === 0 && this.certain.has(name)) return this.holder(name);
    if (distance > 0 && this.outer !== null) return this.outer.inSlot(name, slot, distance - 1);
    let { frame } = this;
    for (let step = 0; step < distance; step++) frame = membersOf<Frame>(frame).parent;
    const cell = `${membersOf<Frame>(frame).cells}[${slot}]`;
    return this.isGiven ? this.emit.once(cell) : cell;
  }

  /** Gives the cell from the nearest slot for the name, or else by `search`. Null if there is no slot. */
  private localCell(name: string, search: string): string | null {
    const chain = this.variables(name);
    const distance = chain.findIndex(({ slot }) => slot >= 0);
    if (distance < 0) return null;
    const cell = this.inSlot(name, chain[distance].slot, distance);
    const [held, first] = this.emit.held(cell);
    const isThere = `${first} !== undefined`;
    return `(${and(this.emit.haveNoSlots(chain.slice(0, distance)), isThere)} ? ${held} : ${search})`;
  }

  private holder(name: string): string {
    const local = this.held.get(name) ?? this.emit.local();
    this.held.set(name, local);
    return local;
  }

  /** Gives code that finds the cell wherever it is. */
  private search(name: string): string {
    const { emit } = this;
    const variable = this.variables(name).at(0);
    const global = emit.constant(this.unit.module.fixed(name));
    if (variable === undefined && this.role !== 'enclosing') return global;
    const hidden = (): string => emit.call(globalBinding, 'vars', global);
    if (variable === undefined) return hidden();
    const { find, local } = membersOf<Variable>(emit.constant(variable));
    return this.role === 'enclosing'
      ? `(${local}(${this.frame}) ?? ${hidden()})`
      : `${find}(${this.frame})`;
  }

  /** Gives a test that a name with no slot means the global's own cell. */
  private isGlobal(name: string): string {
    const chain = this.variables(name);
    if (chain.length === 0 && this.role !== 'enclosing') return 'true';
    const { hidden } = cellAt(this.emit.constant(this.unit.module.fixed(name)));
    return `${and(this.emit.haveNoSlots(chain), `${hidden} === null`)}`;
  }

  cell(name: string): string {
    if (this.certain.has(name)) return this.holder(name);
    const [search, global] = [this.search(name), this.emit.constant(this.unit.module.fixed(name))];
    return this.localCell(name, search) ?? firstOf([[this.isGlobal(name), global]], search);
  }

  read(name: string, site: Site): Code {
    const { emit } = this;
    const { library } = emit.ysh;
    const [constant, register] = [library.constant(name), library.register(name)];
    const isBuiltin = constant !== undefined || register !== undefined;
    const search = this.search(name);
    const local = this.certain.has(name) ? this.holder(name) : this.localCell(name, search);
    if (local !== null) return { js: readFrom(emit, local, site) };
    const general = `${liveYsh.read}(${search}, ${emit.constant(site)})`;
    const global = this.unit.module.fixed(name);
    // This may well become a local, which must not cost the rest of the function its premise.
    if (global.value === undefined && !isBuiltin && search !== emit.constant(global))
      return { js: readFrom(emit, search, site) };
    const { value, flags } = cellAt(emit.constant(global));
    const builtin = (): string => (register ? emit.call(register) : emit.constant(constant));
    const [test, result] =
      global.value === undefined && isBuiltin
        ? [`${value} === undefined`, builtin()]
        : global.value instanceof Func
          ? [`${value} === ${emit.constant(global.value)}`, emit.constant(global.value)]
          : [`(${flags} & ${Attr.Typed}) !== 0`, value];
    return { js: firstOf([[and(this.isGlobal(name), test), result]], general) };
  }

  stored(name: string): string {
    return `${cellAt(this.cell(name)).value}`;
  }

  /** Gives the cell if it is sure to be in this frame, and otherwise null. */
  certainCell(name: string): string {
    return this.certain.has(name) ? this.holder(name) : 'null';
  }

  /** The cell that an assignment changes. */
  target(name: string): string {
    if (this.role === 'enclosing') throw new NeedsFrame();
    if (this.certain.has(name)) return this.holder(name);
    const variable = this.unit.variable(name);
    this.assigned.add(variable);
    const target =
      variable.scope === null
        ? this.emit.constant(variable.global)
        : `${membersOf<Variable>(this.emit.constant(variable)).target}(${this.frame})`;
    return this.localCell(name, target) ?? target;
  }

  assign(name: string, value: Code, site: Site): string {
    return storeIn(this.emit, this.target(name), value, site);
  }

  declare(name: string, value: Code, isConstant: boolean, site: Site): string {
    const { emit } = this;
    const variable = this.unit.variable(name);
    const [slot, declared] = [variable.reserve(), emit.constant(variable)];
    const general = `${liveYsh.declare}(${declared}, ${value.js}, ${isConstant}, ${emit.constant(site)}, ${this.frame});`;
    if (slot < 0) {
      const global = cellAt(emit.constant(variable.global));
      const isPlain = `${global.flags} === ${Attr.Typed} && (${live.vars.writeFlags} | ${live.vars.functionDepth}) === 0`;
      return isConstant
        ? general
        : `if (${isPlain}) ${global.value} = ${value.js}; else ${general}`;
    }
    const cell = `${membersOf<Frame>(this.frame).cells}[${slot}]`;
    const held = cellAt(this.holder(name));
    // Each turn of a `while` declares its variables again.
    const isAgain = `${live.vars.writeFlags} === 0 && ${cellAt(`${this.holder(name)} = ${cell}`).flags} === ${Attr.Typed}`;
    const again = isConstant ? '' : `else if (${isAgain}) ${held.value} = ${value.js};`;
    return `if (${cell} === undefined && ${live.vars.writeFlags} === 0) ${this.define(name, value, isConstant)}
      ${again}
      else { ${general} ${this.holder(name)} = ${cell}; }`;
  }

  /** Makes a frame for this scope, with room for `names`. */
  open(names: string[], parent: string, caller: string, base: string): string {
    const { emit, unit } = this;
    for (const name of names) unit.variable(name).reserve();
    // A literal that held only constants would be copied again at the first store.
    const cells = unit.localScope.names.map(() => emit.constant(undefined)).join(', ');
    const args = [emit.constant(unit.scope), parent, caller, base, `[${cells}]`].join(', ');
    return `${this.hasFrame ? `${live.vars.frame} = ` : ''}${this.frame} = new ${emit.constant(Frame)}(${args});`;
  }

  /** For a variable that has a slot, and no cell in it. */
  define(name: string, { js }: Code, isConstant = false): string {
    const { emit } = this;
    const [value, cell] = [emit.local(), this.holder(name)];
    this.certain.add(name);
    return `{ ${value} = ${js}; ${cell} = new ${emit.constant(Cell)}(${emit.constant(name)});
      ${cellAt(cell).value} = ${value}; ${cellAt(cell).flags} = ${Attr.Typed | (isConstant ? Attr.ReadOnly : 0)};
      ${membersOf<Frame>(this.frame).cells}[${this.unit.variable(name).slot}] = ${cell}; }`;
  }
}

/** The `base` of a frame for a block or a turn, given the frame around it. */
export function baseWithin(parent: string): string {
  return `${parent} === null ? 0 : ${membersOf<Frame>(parent).base}`;
}

export function readFrom(emit: Emitter, cell: string, site: Site): string {
  const [held, first] = emit.held(cell);
  return `(${cellAt(first).flags} & ${Attr.Typed} ? ${cellAt(held).value}
    : ${liveYsh.read}(${held}, ${emit.constant(site)}))`;
}

/** Gives a test that the cell takes a YSH value by a plain store. */
export function takesPlainStore(cell: string): string {
  return `${cellAt(cell).flags} === ${Attr.Typed} && ${live.vars.writeFlags} === 0`;
}

export function storeIn(emit: Emitter, cell: string, { js: value }: Code, site: Site): string {
  const [held, first] = emit.held(cell);
  return `if (${takesPlainStore(first)}) ${cellAt(held).value} = ${value};
    else ${liveYsh.store}(${held}, ${value}, ${emit.constant(site)});`;
}

/** The names that `body` declares for itself, as opposed to those of the loops within it. */
export function declaredNames(body: Command, loopsHaveFrames: boolean): string[] {
  const names: string[] = [];
  walk(body, (node) => {
    if (node.kind === 'var-decl') names.push(...node.names.map(({ name }) => name));
    if (node.kind === 'func' || node.kind === 'proc') {
      names.push(node.name.name);
      return false;
    }
    return node.kind !== 'for-each' || !loopsHaveFrames;
  });
  return names;
}
