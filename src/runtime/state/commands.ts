import type { Command } from '../../lang/syntax/commands.ts';
import type { Site } from '../../lang/text/source.ts';
import type { Builtin } from '../builtins/builtin.ts';
import type { Run } from './flow.ts';
import type { TypedArgs } from '../ysh/index.ts';
import type { Module } from './scope.ts';

export interface FunctionBody {
  readonly node: Command;
  readonly site: Site;
  /** For BASH_SOURCE. */
  readonly file: string;
  readonly module: Module;
  /** Compiles on the first call, and is replaced again once the function is hot. */
  run: Run;
}

export interface ShellFunction {
  readonly name: string;
  readonly body: FunctionBody;
  /** Export, ReadOnly and Trace. */
  flags: number;
}

/** A YSH proc, or an object that acts as one. */
export interface Invokable {
  invoke(args: string[], typed: TypedArgs | null): number;
}

/** All that one command name can mean. Compiled code captures it, as it does a variable's cell. */
export class CommandSlot {
  func: ShellFunction | null = null;
  /** Where the last search of PATH found it. */
  path: string | null = null;
  hits = 0;
  /** Generated code does this builtin's work itself. */
  inlined = false;

  constructor(
    readonly name: string,
    /** Null also while `enable -n` is in force. */
    public builtin: Builtin | null,
  ) {}
}

export type BuiltinTable = ReadonlyMap<string, () => Builtin>;

/** Functions, builtins and remembered programs, by name. */
export class Commands {
  readonly slots = new Map<string, CommandSlot>();
  /** Set once YSH has defined a proc; procs are variables, so it looks in the running frame. */
  findProc: ((name: string) => Invokable | null) | null = null;
  private readonly tables: BuiltinTable[] = [];
  private hashed: CommandSlot[] = [];

  addBuiltins(table: BuiltinTable): void {
    if (this.tables.includes(table)) return;
    this.tables.push(table);
    for (const slot of this.slots.values()) slot.builtin ??= table.get(slot.name)?.() ?? null;
  }

  /** Whether it is enabled or not. */
  builtin(name: string): Builtin | null {
    return this.tables.find((table) => table.has(name))?.get(name)?.() ?? null;
  }

  builtinNames(): string[] {
    return [...new Set(this.tables.flatMap((table) => [...table.keys()]))].sort();
  }

  slot(name: string): CommandSlot {
    let slot = this.slots.get(name);
    if (slot === undefined)
      this.slots.set(name, (slot = new CommandSlot(name, this.builtin(name))));
    return slot;
  }

  func(name: string): ShellFunction | null {
    return this.slots.get(name)?.func ?? null;
  }

  /** In order of name. */
  functions(): ShellFunction[] {
    const functions = [...this.slots.values()].flatMap((slot) => slot.func ?? []);
    return functions.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  remember(slot: CommandSlot, path: string): void {
    if (!this.hashed.includes(slot)) this.hashed.push(slot);
    slot.path = path;
    slot.hits = 0;
  }

  remembered(): CommandSlot[] {
    return this.hashed.filter((slot) => slot.path !== null);
  }

  forgetPaths(): void {
    for (const slot of this.hashed) slot.path = null;
    this.hashed = [];
  }
}
