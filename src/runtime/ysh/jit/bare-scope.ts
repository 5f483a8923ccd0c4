/** Where generated code keeps the variables that nothing else can see: in its own locals. */

import type { Command } from '../../../lang/syntax/commands.ts';
import { walk } from '../../../lang/syntax/walk.ts';
import type { Site } from '../../../lang/text/source.ts';
import type { Unit } from '../compile/unit.ts';
import type { Emitter } from './emitter.ts';
import { floatVariables } from './floats.ts';
import { type Code, floatCode, looseCode, storeLoosely } from './operators.ts';
import { declaredNames, type JitScope, NeedsFrame } from './scopes.ts';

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
  /** Once such a name is declared, undefined stands for the Float that is in this second variable. */
  private readonly doubles = new Map<string, string>();

  constructor(
    private readonly outer: JitScope,
    /** The names that get their values from outside: parameters, or a loop's variables. */
    given: string[],
    readonly body: Command | null,
    private readonly isCall: boolean,
  ) {
    this.emit = outer.emit;
    this.unit = outer.unit;
    const floats = body && floatVariables(this.emit.ysh, body, given);
    this.floats = floats?.always ?? new Set();
    const { for_loop_frames: loopsHaveFrames } = this.emit.ysh.shell.options;
    const names = body === null ? given : [...given, ...declaredNames(body, loopsHaveFrames)];
    if (isReadByTrap(this.emit, names)) throw new NeedsFrame();
    for (const name of names) this.locals.set(name, this.emit.local());
    const changed = body === null ? [] : changedNames(body);
    for (const name of names) {
      if (names.indexOf(name) !== names.lastIndexOf(name)) continue;
      if (!changed.includes(name)) this.fixedTypes.set(name, undefined);
      if (floats?.often.has(name)) this.doubles.set(name, this.emit.local());
    }
  }

  /** Forgets what an earlier turn of a loop declared. */
  reset(): string {
    return [...this.locals.values()].map((local) => `${local} = undefined;`).join(' ');
  }

  private either(name: string, outer: () => Code): Code {
    const local = this.locals.get(name);
    if (local === undefined) return outer();
    const double = this.doubles.get(name);
    if (double !== undefined)
      return this.certain.has(name) ? looseCode(this.emit, local, double) : outer();
    const own = this.floats.has(name)
      ? floatCode(this.emit, local)
      : { js: local, type: this.fixedTypes.get(name) };
    return this.certain.has(name)
      ? own
      : { js: `(${local} !== undefined ? ${own.js} : ${outer().js})` };
  }

  private store(name: string, local: string, value: Code): string {
    const double = this.doubles.get(name);
    if (double !== undefined) return storeLoosely(this.emit, local, double, value);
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
    const isPremature = this.doubles.has(name) && !this.certain.has(name);
    if (this.constants.has(name) || isPremature) throw new NeedsFrame();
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
