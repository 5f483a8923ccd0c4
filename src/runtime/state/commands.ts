import type { FunctionDef } from '../../lang/syntax/commands.ts';
import type { Site } from '../../lang/text/source.ts';
import type { Run } from './flow.ts';
import type { Module } from './scope.ts';
import type { UnforkedSubshell } from './shell-state.ts';
import { type Rules, Rule } from './subshell-rules.ts';

export interface FunctionBody {
  /** Its `body` may have to be parsed first, so read that only when it is needed. */
  readonly definition: FunctionDef;
  readonly site: Site;
  /** BASH_SOURCE shows this file while the function runs. */
  readonly file: string;
  readonly module: Module;
  /** It came from `source --osh`, so it runs as OSH even when YSH calls it. */
  readonly isGuest: boolean;
  /** Compiles on the first call, and is replaced again once the function is hot. */
  run: Run;
}

export interface ShellFunction {
  readonly name: string;
  readonly body: FunctionBody;
  /** Export, ReadOnly and Trace. */
  flags: number;
}

/** All that one command name can mean. Compiled code captures it, as it does a variable's cell. */
export class CommandSlot<Builtin = unknown> {
  func: ShellFunction | null = null;
  /** Where the last search of PATH found it. */
  path: string | null = null;
  hits = 0;
  /** Generated code does this builtin's work itself. */
  inlined = false;

  constructor(
    readonly name: string,
    /** This is null also while `enable -n` is in force. */
    public builtin: Builtin | null,
  ) {}
}

/** Says when a name finds its builtin. */
export enum Offered {
  Always,
  /** Invoked as `sh` or `bash`, the shell has the builtin only once a `ysh:` group is set. */
  WithYsh,
  /** Only `builtin NAME` and `invoke --builtin NAME` find the builtin, so it hides no program. */
  Privately,
  /** Only an interactive `osh` or `ysh` has the builtin, so it hides no program from a script. */
  Interactively,
}

/** A builtin's module is loaded when a script first names it. */
export type BuiltinTable<Builtin> = ReadonlyMap<string, { offered: Offered; load(): Builtin }>;

/** Functions, builtins and remembered programs, by name. The interpreter supplies the two types. */
export class Commands<Builtin = unknown, Invokable = unknown> {
  readonly slots = new Map<string, CommandSlot<Builtin>>();
  /** This is set once YSH has defined a proc. Procs are variables, so it looks in the running frame. */
  findProc: ((name: string) => Invokable | null) | null = null;
  private hasYshBuiltins = false;
  private hasInteractiveBuiltins = false;
  /** The slots that have had a path. The array is replaced, never changed. */
  private hashed: readonly CommandSlot<Builtin>[] = [];

  static readonly rules: Rules<
    Commands,
    'hasYshBuiltins' | 'hasInteractiveBuiltins' | 'hashed' | 'table' | 'shell'
  > = {
    slots: Rule.Journalled,
    findProc: Rule.Derived,
    hasYshBuiltins: Rule.ForksFirst,
    hasInteractiveBuiltins: Rule.Fixed,
    hashed: Rule.Journalled,
    table: Rule.Fixed,
    shell: Rule.Fixed,
  };

  constructor(
    private readonly table: BuiltinTable<Builtin>,
    private readonly shell: { readonly inPlace: UnforkedSubshell | null },
  ) {}

  enableYshBuiltins(): void {
    if (this.hasYshBuiltins) return;
    this.shell.inPlace?.separate();
    this.hasYshBuiltins = true;
    for (const slot of this.slots.values()) {
      if (this.table.get(slot.name)?.offered === Offered.WithYsh)
        slot.builtin = this.builtin(slot.name);
    }
  }

  /** Call this before any command has been looked up. */
  enableInteractiveBuiltins(): void {
    this.hasInteractiveBuiltins = true;
  }

  /** Gives the builtin of that name, even if `enable -n` has switched it off. */
  builtin(name: string): Builtin | null {
    const entry = this.table.get(name);
    return entry !== undefined && this.offers(entry.offered) ? entry.load() : null;
  }

  privateBuiltin(name: string): Builtin | null {
    const entry = this.table.get(name);
    return entry?.offered === Offered.Privately ? entry.load() : null;
  }

  builtinNames(): string[] {
    return [...this.table]
      .flatMap(([name, { offered }]) => (this.offers(offered) ? name : []))
      .sort();
  }

  private offers(offered: Offered): boolean {
    if (offered === Offered.Interactively) return this.hasInteractiveBuiltins;
    return offered === Offered.Always || (offered === Offered.WithYsh && this.hasYshBuiltins);
  }

  slot(name: string): CommandSlot<Builtin> {
    const known = this.slots.get(name);
    if (known !== undefined) return known;
    const slot = new CommandSlot(name, this.builtin(name));
    this.slots.set(name, slot);
    return slot;
  }

  func(name: string): ShellFunction | null {
    return this.slots.get(name)?.func ?? null;
  }

  /** Gives every function, in order of name. */
  functions(): ShellFunction[] {
    const functions = [...this.slots.values()].flatMap((slot) => slot.func ?? []);
    return functions.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  remember(slot: CommandSlot<Builtin>, path: string): void {
    this.willChangePath(slot);
    if (!this.hashed.includes(slot)) this.hashed = [...this.hashed, slot];
    slot.path = path;
    slot.hits = 0;
  }

  remembered(): CommandSlot<Builtin>[] {
    return this.hashed.filter((slot) => slot.path !== null);
  }

  countHit(slot: CommandSlot<Builtin>): void {
    this.willChangePath(slot);
    slot.hits++;
  }

  forgetPaths(): void {
    for (const slot of this.hashed) {
      this.willChangePath(slot);
      slot.path = null;
    }
    if (this.hashed.length > 0) this.hashed = [];
  }

  private willChangePath(slot: CommandSlot<Builtin>): void {
    const { hashed } = this;
    const { path, hits } = slot;
    this.shell.inPlace?.onLeaving(() => {
      this.hashed = hashed;
      slot.path = path;
      slot.hits = hits;
    });
  }
}
