/** The state that YSH adds to a shell. */

import { shapeOf } from '../../../lang/data/dict.ts';
import type { Glob } from '../../../lang/pattern/glob.ts';
import type { Node } from '../../../lang/syntax/walk.ts';
import type { Attribute } from '../../../lang/syntax/ysh.ts';
import type { Site } from '../../../lang/text/source.ts';
import type { Invokable } from '../../interpreter/callees.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Attr, type Cell } from '../../state/cell.ts';
import { environmentHint } from '../../state/environment.ts';
import { Flow, isReturn } from '../../state/flow.ts';
import type { Module } from '../../state/scope.ts';
import type { Variables } from '../../state/variables.ts';
import { AssocArray } from '../../value/assoc-array.ts';
import type { Eggex, Match } from '../../value/eggex.ts';
import { type ErrExit, Reach, ShellError } from '../../value/errors.ts';
import { didYouMean } from '../../value/expr-error.ts';
import { ShellArray } from '../../value/shell-array.ts';
import { TextCache } from '../../value/text-cache.ts';
import { Dict, type Value } from '../../value/value.ts';
import type { Kind } from '../compile/kinds.ts';
import type { Member } from '../compile/members.ts';
import { Library } from '../functions/library.ts';
import { Causes } from './causes.ts';
import { type Frame, frameOf, FrameValue, type Variable } from './frame.ts';
import { libraryHint, loopHint } from './hints.ts';
import { Unforked } from './unforked.ts';

/** What generated code gives in place of a status, to pass `Ysh.raised` on without a costly throw. */
export const RAISED = -5;

const codeOnly = shapeOf(['code']) ?? undefined;

export class Ysh {
  readonly vars: Variables;
  /** `__defaults__`: the settings to use where ENV has none. */
  readonly defaults = new Dict();
  /** The prompt that an interactive shell started with. */
  firstPrompt: string | null = null;
  /** The variables that only bash code gets to see, such as BASH_VERSION. */
  readonly bashVariables: Cell[] = [];
  /** The variables that `shvar` has bound, the innermost last. Every module can ask for them. */
  readonly shvars: Cell[] = [];
  readonly library: Library = new Library(this);
  readonly unforked: Unforked;
  /** The value that goes with `Flow.ReturnValue`. */
  returned: Value = null;
  /** The status or Flow of the block that `eval()` last ran. */
  blockResult = 0;
  raised: unknown = null;
  /** The patterns that have been given as strings. */
  readonly regexes = new TextCache<Eggex>();
  readonly globs = new TextCache<Glob>();
  readonly members = new WeakMap<Attribute, Member>();
  readonly kindsMet = new WeakMap<Node, Kind>();
  /** `_error`; or its code, if that is all it holds and nothing has asked for it yet. */
  lastError: Dict | number = new Dict();
  /** The failed command that `try` last caught. */
  lastFailure: ErrExit | null = null;
  causes = new Causes();
  /** What `~` last matched. */
  match: Match | null = null;
  /** Set once Hay has defined a kind of node. */
  findNode: ((name: string) => Invokable | null) | null = null;
  /** Some code can look at its callers' variables, so every call needs a frame. */
  reflective = false;
  /** How many turns of loops, and calls, have run as closures. */
  runs = 0;

  constructor(readonly shell: Shell) {
    this.vars = shell.vars;
    this.unforked = new Unforked(shell);
  }

  get frame(): Frame | null {
    return frameOf(this.vars);
  }

  /** `_error` */
  get error(): Dict {
    const last = this.lastError;
    if (typeof last !== 'number') return last;
    this.lastError = new Dict(codeOnly, last);
    if (last !== 0) this.causes.note(this.lastError, this.lastFailure);
    return this.lastError;
  }

  /** Gives a step that puts `_error` back, with all that is known of it. */
  restorerOfError(): () => void {
    const { lastError, lastFailure } = this;
    const causes = this.causes.copy();
    return () => Object.assign(this, { lastError, lastFailure, causes });
  }

  hasFailed(): boolean {
    const last = this.lastError;
    return typeof last === 'number' ? last !== 0 : (last.get('code') ?? 0) !== 0;
  }

  /** Whether code can run with no frame, without announcing each command, and with no journal. */
  get mayCallDirectly(): boolean {
    return !this.reflective && !this.shell.modes.needsSlowPath && this.shell.inPlace === null;
  }

  /** Gives the value of a func whose body has ended with that status or Flow. */
  valueAfter(result: number): Value {
    return result === Flow.ReturnValue ? this.returned : null;
  }

  /** Gives the status of a proc whose body has ended so, or the Flow that goes on to its caller. */
  statusAfter(result: number): number {
    return result >= 0 || result === Flow.ReturnValue ? result : this.shell.status.last;
  }

  raise(error: unknown): number {
    this.raised = error;
    return RAISED;
  }

  throwRaised(): never {
    throw this.raised;
  }

  /** For what generated code gave to code that is not. */
  throwIfRaised(result: number): number {
    if (result === RAISED) throw this.raised;
    return result;
  }

  frameValue(frame: Frame | null, module: Module = this.vars.module): FrameValue {
    return new FrameValue(frame, frame?.scope.module ?? module, (cell) => this.valueIn(cell));
  }

  /** A number that the shell stored stands for its text. */
  valueIn(cell: Cell): Value | undefined {
    if ((cell.flags & Attr.Typed) !== 0) return cell.value as Value;
    const { value } = cell;
    if (typeof value === 'string') return value;
    if (value === undefined) {
      if ((cell.flags & Attr.AnyArray) === 0) return value;
      return (cell.flags & Attr.Assoc) !== 0 ? new AssocArray() : new ShellArray();
    }
    const resolved = this.vars.resolve(cell);
    if ((resolved.flags & Attr.Typed) !== 0) return resolved.value as Value;
    const found = this.vars.valueOf(value);
    return typeof found === 'number' ? `${found}` : found;
  }

  /** The value of a variable, or else of a builtin name. */
  lookUp(cell: Cell): Value | undefined {
    const value = this.valueIn(cell);
    return value === undefined ? this.library.get(cell.name) : value;
  }

  read(cell: Cell, site: Site): Value {
    const value = this.lookUp(cell);
    if (value !== undefined) return value;
    throw this.undefinedName(cell.name, site);
  }

  /** Makes the cell hold a YSH value, whatever it held before. */
  store(cell: Cell, value: Value, site?: Site): void {
    const { vars } = this;
    if (cell.flags === Attr.Typed && vars.writeFlags === 0) cell.value = value;
    else this.storeWithAttributes(vars.resolve(cell), value, site);
  }

  /** `var` and `const` */
  declare(
    variable: Variable,
    value: Value,
    isConstant: boolean,
    site?: Site,
    frame = this.frame,
  ): void {
    const { vars } = this;
    let cell = frame === null ? variable.global : variable.declare(frame);
    if (frame === null && vars.functionDepth > 0) cell = vars.bind(cell, vars.functionDepth);
    if (isConstant) vars.willChange(cell);
    if (isConstant && this.shell.options.redefine_const) cell.flags &= ~Attr.ReadOnly;
    this.store(cell, value, site);
    if (isConstant) cell.flags |= Attr.ReadOnly;
  }

  /** Runs with other values for `$0` and `$@`; null leaves them as they are. */
  withArguments<T>(zero: string | null, others: readonly string[] | null, action: () => T): T {
    const { shell } = this;
    const { zero: name, args, shifted } = shell.params;
    shell.params.zero = zero ?? name;
    if (others !== null) shell.params.set(others);
    try {
      return action();
    } finally {
      shell.params.zero = name;
      if (others !== null) {
        shell.params.args = args;
        shell.params.shifted = shifted;
      }
    }
  }

  private storeWithAttributes(cell: Cell, value: Value, site: Site | undefined): void {
    if ((cell.flags | this.vars.writeFlags) === 0) cell.value = value;
    else if ((cell.flags & Attr.ReadOnly) === 0) this.vars.store(cell, value);
    else throw new ShellError(`'${cell.name}' is a constant`, { site, reach: Reach.Shell });
    if ((cell.flags & Attr.AnyArray) === 0) cell.flags |= Attr.Typed;
  }

  private undefinedName(name: string, site: Site): ShellError {
    const names = [...this.library.names(), ...this.vars.all().map((cell) => cell.name)];
    for (let frame = this.frame; frame !== null; frame = frame.parent) {
      names.unshift(...frame.own().map((cell) => cell.name));
    }
    // Only `setglobal` looks past a local.
    const isLocal = this.frame?.find(name).value !== undefined;
    const hint = isLocal
      ? `'${name}' is a local here; change it with setvar`
      : (environmentHint(this.shell, name) ??
        loopHint(name, site) ??
        libraryHint('func', name) ??
        didYouMean(name, names));
    return new ShellError(`Undefined variable '${name}'`, { site, hint, reach: Reach.Shell });
  }

  /** After a turn of a loop gave a Flow: null to go on, or else what the loop should give. */
  afterTurn(flow: Flow): number | null {
    const { shell } = this;
    if (isReturn(flow)) return flow;
    if (--shell.nesting.loopsLeft > 0) return flow;
    return flow === Flow.Break ? 0 : null;
  }
}

export const yshOf = perShell((shell) => new Ysh(shell));
