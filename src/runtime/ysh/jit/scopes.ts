/** Where generated code keeps variables: in frames, or, if nothing else can see them, in its own locals. */

import type { Command } from '../../../lang/syntax/commands.ts';
import { walk } from '../../../lang/syntax/walk.ts';
import type { Site } from '../../../lang/text/source.ts';
import { cellAt, live, membersOf } from '../../jit/members.ts';
import { Attr, Cell } from '../../state/cell.ts';
import type { Unit } from '../compile/unit.ts';
import { Frame, globalBinding, type Variable } from '../core/frame.ts';
import { type Emitter, liveYsh } from './emitter.ts';
import { floatVariables } from './floats.ts';
import { type Code, floatCode } from './operators.ts';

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

  constructor(
    readonly emit: Emitter,
    readonly unit: Unit,
    readonly frame: string,
    readonly role: FrameRole = 'running',
  ) {}

  get hasFrame(): boolean {
    return this.role === 'running';
  }

  private variable(name: string): Variable | null {
    const variable = this.unit.variable(name);
    return this.role === 'enclosing' ? variable.outer : variable.scope && variable;
  }

  /** The cell, if it is in the slot where it is most likely to be. */
  private likelyCell(name: string): string | null {
    let frame = this.frame;
    const notNearer: string[] = [];
    for (let variable = this.variable(name); variable !== null; variable = variable.outer) {
      if (variable.slot >= 0) {
        const cell = `${membersOf<Frame>(frame).cells}[${variable.slot}]`;
        return notNearer.length === 0 ? cell : `(${notNearer.join(' && ')} ? ${cell} : undefined)`;
      }
      notNearer.push(`${membersOf<Variable>(this.emit.constant(variable)).slot} < 0`);
      frame = membersOf<Frame>(frame).parent;
    }
    return null;
  }

  private holder(name: string): string {
    const local = this.held.get(name) ?? this.emit.local();
    this.held.set(name, local);
    return local;
  }

  private cell(name: string): string {
    if (this.certain.has(name)) return this.holder(name);
    const { emit } = this;
    const variable = this.variable(name);
    const global = emit.constant(this.unit.module.fixed(name));
    if (variable === null && this.role !== 'enclosing') return global;
    const hidden = emit.call(globalBinding, 'vars', global);
    if (variable === null) return `(${cellAt(global).depth} === 0 ? ${global} : ${hidden})`;
    const search =
      this.role !== 'enclosing'
        ? `${membersOf<Variable>(emit.constant(variable)).find}(${this.frame})`
        : `(${membersOf<Variable>(emit.constant(variable)).local}(${this.frame}) ?? ${hidden})`;
    const likely = this.likelyCell(name);
    if (likely !== null) return `(${likely} ?? ${search})`;
    const isGlobal = [`${cellAt(global).depth} === 0`];
    for (let link: Variable | null = variable; link !== null; link = link.outer) {
      isGlobal.push(`${membersOf<Variable>(emit.constant(link)).slot} < 0`);
    }
    return `(${isGlobal.join(' && ')} ? ${global} : ${search})`;
  }

  read(name: string, site: Site): Code {
    const { emit } = this;
    const { library } = emit.ysh;
    const [constant, register] = [library.constant(name), library.register(name)];
    if (constant === undefined && register === undefined)
      return { js: readFrom(emit, this.cell(name), site) };
    const builtin = register ? emit.call(register) : emit.constant(constant);
    const cell = emit.local();
    const isUnset = `${cellAt(`${cell} = ${this.cell(name)}`).value} === undefined`;
    return { js: `(${isUnset} ? ${builtin} : ${liveYsh.read}(${cell}, ${emit.constant(site)}))` };
  }

  stored(name: string): string {
    return `${cellAt(this.cell(name)).value}`;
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
    const likely = this.likelyCell(name);
    return likely === null ? target : `(${likely} ?? ${target})`;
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
  const held = emit.local();
  return `(${cellAt(`${held} = ${cell}`).flags} & ${Attr.Typed} ? ${cellAt(held).value}
    : ${liveYsh.read}(${held}, ${emit.constant(site)}))`;
}

export function storeIn(emit: Emitter, cell: string, { js: value }: Code, site: Site): string {
  const held = emit.local();
  return `if (${cellAt(`${held} = ${cell}`).flags} === ${Attr.Typed} && ${live.vars.writeFlags} === 0) ${cellAt(held).value} = ${value};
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

function changedNames(body: Command): string[] {
  const names: string[] = [];
  walk(body, (node) => {
    if (node.kind === 'for-each') names.push(...node.names.map(({ name }) => name));
    if (node.kind === 'mutation')
      for (const target of node.targets) if (target.kind === 'name') names.push(target.name);
    return true;
  });
  return names;
}

/** The text of a trap runs in whichever frame is current, and so finds variables by name. */
function isReadByTrap({ ysh }: Emitter, names: string[]): boolean {
  const texts = [...ysh.shell.traps.listed().values()].flatMap(({ text, run }) =>
    run ? [] : text,
  );
  const read = texts.flatMap((text) => text.match(/(?<=\$[{[]?)\w+/g) ?? []);
  return read.some((name) => names.includes(name));
}

/** The variables are JavaScript's own. One that is undefined has not been declared yet. */
export class BareScope implements JitScope {
  readonly hasFrame = false;
  readonly emit: Emitter;
  readonly unit: Unit;
  certain = new Set<string>();
  /** Above zero within a `while`, where one declaration can run twice. */
  repeating = 0;
  private readonly locals = new Map<string, string>();
  private readonly constants = new Set<string>();
  private readonly floats: Set<string>;
  private readonly assigned = new Set<string>();
  /** The names that get a value in only one place, and the type of that value once it is known. */
  private readonly fixedTypes = new Map<string, Code['type']>();

  constructor(
    private readonly outer: JitScope,
    /** The names that get their values from outside: parameters, or a loop's variables. */
    given: string[],
    readonly body: Command | null,
    private readonly isCall: boolean,
  ) {
    this.emit = outer.emit;
    this.unit = outer.unit;
    this.floats = body === null ? new Set() : floatVariables(body, given);
    const { for_loop_frames: loopsHaveFrames } = this.emit.ysh.shell.options;
    const names = body === null ? given : [...given, ...declaredNames(body, loopsHaveFrames)];
    if (isReadByTrap(this.emit, names)) throw new NeedsFrame();
    for (const name of names) this.locals.set(name, this.emit.local());
    const changed = body === null ? [] : changedNames(body);
    for (const name of names) {
      const isFixed = names.indexOf(name) === names.lastIndexOf(name) && !changed.includes(name);
      if (isFixed) this.fixedTypes.set(name, undefined);
    }
  }

  /** Forgets what an earlier turn of a loop declared. */
  reset(): string {
    return [...this.locals.values()].map((local) => `${local} = undefined;`).join(' ');
  }

  private either(name: string, outer: () => Code): Code {
    const local = this.locals.get(name);
    if (local === undefined) return outer();
    const own = this.floats.has(name)
      ? floatCode(this.emit, local)
      : { js: local, type: this.fixedTypes.get(name) };
    return this.certain.has(name)
      ? own
      : { js: `(${local} !== undefined ? ${own.js} : ${outer().js})` };
  }

  private store(name: string, local: string, value: Code): string {
    const js = this.floats.has(name) ? value.raw : value.js;
    if (js === undefined) throw new NeedsFrame();
    return `${local} = ${js};`;
  }

  read(name: string, site: Site): Code {
    return this.either(name, () => this.outer.read(name, site));
  }

  stored(name: string): string {
    return this.either(name, () => ({ js: this.outer.stored(name) })).js;
  }

  assign(name: string, value: Code, site: Site): string {
    const local = this.locals.get(name);
    if (local === undefined) return this.outer.assign(name, value, site);
    if (this.constants.has(name)) throw new NeedsFrame();
    this.assigned.add(name);
    const store = this.store(name, local, value);
    // A call cannot assign to a global, but it can to a variable of the code around it.
    const isAlwaysOwn = this.isCall && this.unit.variable(name).outer === null;
    if (this.certain.has(name) || isAlwaysOwn) return store;
    return `if (${local} !== undefined) ${store} else { ${this.outer.assign(name, value, site)} }`;
  }

  /** Only a cell can refuse to change, so a constant that might be asked to needs a frame. */
  declare(name: string, value: Code, isConstant: boolean): string {
    const local = this.locals.get(name);
    const mayChange =
      this.constants.has(name) || (isConstant && (this.repeating > 0 || this.assigned.has(name)));
    if (local === undefined || mayChange) throw new NeedsFrame();
    if (isConstant) this.constants.add(name);
    if (this.fixedTypes.has(name) && value.type !== 'float') this.fixedTypes.set(name, value.type);
    this.certain.add(name);
    return this.store(name, local, value);
  }
}
