/** Procs and funcs. */

import type * as syntax from '../../../lang/syntax/ysh.ts';
import type { Site } from '../../../lang/text/source.ts';
import {
  type Builtin,
  extrasWith,
  type Invokable,
  type TypedArgs,
} from '../../interpreter/callees.ts';
import { callFunction, nestingError } from '../../interpreter/calls.ts';
import { runBuiltin } from '../../interpreter/commands/invoke.ts';
import type { Shell } from '../../interpreter/shell.ts';
import type { ShellFunction } from '../../state/commands.ts';
import { Flow, type Run } from '../../state/flow.ts';
import { BoundFunc, Callable, Obj } from '../../value/entities.ts';
import { noteCall } from '../../value/errors.ts';
import { exprError } from '../../value/expr-error.ts';
import { type Dict, Entity, makeEntity, typeName, type Value } from '../../value/value.ts';
import { Binder, type Defaults } from '../compile/signature.ts';
import { tieredBody } from '../compile/tiers.ts';
import type { Unit } from '../compile/unit.ts';
import { CallRecords } from './call-records.ts';
import { Frame, type Variable } from './frame.ts';
import defer * as guest from './guest.ts';

/**
 * A body as JavaScript that takes its arguments directly. A proc gives its status, a Flow or RAISED. A func gives its value,
 * or undefined in place of RAISED.
 */
export type Direct = (
  captured: Frame | null,
  site: Site | null,
  ...values: Value[]
) => Value | undefined;

/** What all the closures made from one `proc` or `func` share. */
export class Definition {
  /** Replaced once the body is hot, unless `direct` is. */
  run: Run;
  direct: Direct | null = null;
  /** The number of a func's parameters, if all are positional; otherwise -1. */
  readonly plainArity: number;
  /** The same once there is a `direct`, to which such a call can pass its arguments. */
  arity = -1;
  readonly name: string;
  readonly site: Site;
  readonly doc: string | null;
  /** Null for a proc that takes any words. */
  readonly binder: Binder | null;
  readonly parameters: Variable[];
  readonly records: CallRecords;
  private readonly isFunc: boolean;

  constructor(
    /** That of the body. */
    readonly unit: Unit,
    node: syntax.Proc | syntax.Func,
  ) {
    this.name = node.name.name;
    this.site = unit.site(node.name);
    this.doc = node.doc;
    this.isFunc = node.kind === 'func';
    this.records = new CallRecords(this.name, 'proc', unit.source.name);
    this.binder = node.signature && new Binder(unit.ysh.shell, node, node.signature);
    this.parameters = (this.binder?.names ?? ['ARGV']).map((name) => unit.variable(name));
    const count = this.parameters.length;
    const isPlain = node.kind === 'func' && node.signature.positional.params.length === count;
    this.plainArity = isPlain ? count : -1;
    this.run = tieredBody(this, node);
  }

  /** Puts the call on the stack. Gives what `leave` needs. */
  enter(site: Site | null): number {
    const { shell } = this.unit.ysh;
    const { name } = this;
    const { loopDepth } = shell.nesting;
    if (shell.calls.functionDepth >= shell.calls.functionLimit) throw nestingError(shell, name);
    shell.calls.frame = this.records.of(site, shell.calls.frame);
    shell.calls.functionDepth++;
    shell.nesting.loopDepth = 0;
    return loopDepth;
  }

  leave(loopDepth: number, site: Site | null): void {
    const { shell } = this.unit.ysh;
    shell.calls.frame = shell.calls.frame?.caller ?? null;
    shell.calls.functionDepth--;
    shell.nesting.loopDepth = loopDepth;
    shell.current.site = site;
  }

  /** Gives a status or a Flow. */
  runInFrame(captured: Frame | null, values: Value[], site: Site | null): number {
    const { unit, parameters } = this;
    const { shell, vars } = unit.ysh;
    unit.ysh.unforked.count();
    const frame = new Frame(unit.localScope, captured, unit.ysh.frame, vars.depth);
    for (let i = 0; i < parameters.length; i++) frame.define(parameters[i], values[i]);
    const { site: running } = shell.current;
    const { module } = vars;
    const loopDepth = this.enter(site);
    vars.frame = frame;
    vars.module = unit.module;
    try {
      return this.runWithDeferred(frame);
    } catch (error) {
      throw noteCall(error, shell.current.site, this.name, site);
    } finally {
      vars.frame = frame.caller;
      vars.module = module;
      this.leave(loopDepth, running);
    }
  }

  private runWithDeferred(frame: Frame): number {
    let result: number;
    try {
      result = this.run();
    } catch (error) {
      frame.onEnd?.(true);
      throw error;
    }
    return this.afterDeferred(frame, result) ?? result;
  }

  /** Runs what a call that gave `result` has deferred. Gives a status only if that fails. */
  afterDeferred({ onEnd }: Frame, result: number): number | null {
    if (onEnd === null) return null;
    const { shell } = this.unit.ysh;
    // `return (value)` leaves `$?` alone, so there is then no status to look at.
    const hasStatus = !this.isFunc && result !== Flow.ReturnValue;
    const status = !hasStatus ? 0 : result < 0 ? shell.status.last : result;
    const failure = onEnd(status !== 0);
    if (failure === 0) return null;
    return this.isFunc ? shell.finish(failure) : failure;
  }
}

export class Func implements Callable {
  static {
    makeEntity(this, Callable);
  }

  constructor(
    readonly definition: Definition,
    readonly captured: Frame | null,
    readonly defaults: Defaults,
  ) {}

  get typeName(): string {
    return 'Func';
  }

  callWithOne(argument: Value): Value {
    const { direct, arity, unit } = this.definition;
    const { ysh } = unit;
    if (direct === null || arity !== 1 || !ysh.mayCallDirectly)
      return this.call([argument], null, undefined);
    const value = direct(this.captured, ysh.shell.current.site, argument);
    return value === undefined ? ysh.throwRaised() : value;
  }

  call(args: Value[], named: Dict | null, site: Site | undefined): Value {
    const { definition, captured } = this;
    const { ysh } = definition.unit;
    const isMatched = named === null && args.length === definition.plainArity;
    const values = isMatched
      ? args
      : (definition.binder?.matchCall(this.defaults, args, named, site) ?? args);
    const place = site ?? ysh.shell.current.site;
    if (definition.direct !== null && ysh.mayCallDirectly) {
      const value = definition.direct(captured, place, ...values);
      return value === undefined ? ysh.throwRaised() : value;
    }
    const { status } = ysh.shell;
    const { last, stages } = status;
    const flow = definition.runInFrame(captured, values, place);
    // A func is no command, so `$?` reads the same on both sides of a call.
    status.last = last;
    status.stages = stages;
    return ysh.valueAfter(flow);
  }
}

export abstract class Command extends Entity implements Invokable {
  abstract invoke(args: string[], typed: TypedArgs | null): number;
}

export class Proc extends Command {
  constructor(
    readonly definition: Definition,
    readonly captured: Frame | null,
    readonly defaults: Defaults,
  ) {
    super();
  }

  get typeName(): string {
    return 'Proc';
  }

  invoke(args: string[], typed: TypedArgs | null): number {
    const { definition, captured } = this;
    const { ysh } = definition.unit;
    const { shell } = ysh;
    if (shell.modes.runsGuest) return guest.asHost(shell, () => this.invoke(args, typed));
    const values = definition.binder?.matchCommand(this.defaults, args, typed) ?? [args.slice()];
    if (definition.direct !== null && ysh.mayCallDirectly) {
      return ysh.throwIfRaised(
        definition.direct(captured, shell.current.site, ...values) as number,
      );
    }
    return this.runInFrame(values);
  }

  runInFrame(values: Value[]): number {
    const { ysh } = this.definition.unit;
    return ysh.statusAfter(
      this.definition.runInFrame(this.captured, values, ysh.shell.current.site),
    );
  }
}

/** A proc of the embedded library that stands for a private builtin, and so has no frame. */
export class BuiltinProc extends Command {
  constructor(
    private readonly shell: Shell,
    readonly definition: { name: string; doc: string | null },
    private readonly builtin: Builtin,
  ) {
    super();
  }

  get typeName(): string {
    return 'Proc';
  }

  invoke(args: string[], typed: TypedArgs | null): number {
    return runBuiltin(this.shell, this.definition.name, this.builtin, args, extrasWith(typed));
  }
}

/** The `###` comment that opens a shell function. */
export function docOfFunction({ body }: ShellFunction): string | null {
  return (
    /^\{[ \t]*\n?[ \t]*### ?(.*)/.exec(body.site.source.slice(body.definition.body))?.[1] ?? null
  );
}

export class ShellFunctionValue extends Command {
  readonly definition: { name: string; doc: string | null };

  constructor(
    private readonly shell: Shell,
    private readonly func: ShellFunction,
  ) {
    super();
    this.definition = { name: func.name, doc: docOfFunction(func) };
  }

  get typeName(): string {
    return 'Proc';
  }

  invoke(args: string[]): number {
    return callFunction(this.shell, this.func, args, false);
  }
}

/** What a value does as the first word of a command, or null if it can do nothing there. */
export function invokableOf(value: unknown): Invokable | null {
  if (value instanceof Command) return value;
  if (!(value instanceof Obj)) return null;
  const method = value.inherited('__invoke__');
  if (!(method instanceof Command)) return null;
  return {
    invoke: (args, typed) =>
      method.invoke(args, {
        positional: [value, ...(typed?.positional ?? [])],
        named: typed?.named ?? null,
        block: typed?.block ?? null,
        site: typed?.site,
      }),
  };
}

export function toCallable(value: Value, site: Site | undefined): Callable {
  if (value instanceof Callable) return value;
  const method = value instanceof Obj ? value.inherited('__call__') : undefined;
  if (method instanceof Callable) return new BoundFunc(value, method);
  const hint = value instanceof Command ? 'run a proc as a command' : undefined;
  throw exprError(`a value of type ${typeName(value)} cannot be called`, site, hint);
}
