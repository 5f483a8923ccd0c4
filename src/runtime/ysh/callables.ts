/** Procs and funcs. */

import type { Site } from '../../lang/text/source.ts';
import { Flow, type Run } from '../compile/flow.ts';
import { nestingError } from '../compile/functions.ts';
import { noteCall } from '../errors.ts';
import type { Invokable } from '../state/commands.ts';
import { BoundFunc, Callable, Obj } from '../value/entities.ts';
import { exprError } from '../value/expr-error.ts';
import { type Dict, Entity, typeName, type Value } from '../value/value.ts';
import type { Binder, Defaults } from './compile/signature.ts';
import type { Unit } from './compile/unit.ts';
import { Frame, type Variable } from './frame.ts';
import type { TypedArgs } from './typed-args.ts';

/** A func's body as JavaScript that needs no frame. */
export type Direct = (func: Func, site: Site | undefined, ...args: Value[]) => Value;

/** What all the closures made from one `proc` or `func` share. */
export interface Definition {
  readonly name: string;
  readonly doc: string | null;
  /** The unit of the body. */
  readonly unit: Unit;
  /** Null for a proc that takes any words. */
  readonly binder: Binder | null;
  readonly argv: Variable;
  /** Compiles on the first call, and is replaced again once it is hot. */
  run: Run;
  direct: Direct | null;
  /** How many arguments `direct` takes; -1 while there is none. */
  arity: number;
}

function openFrame({ unit }: Definition, captured: Frame | null): Frame {
  return new Frame(unit.localScope, captured, unit.ysh.frame, unit.ysh.vars.depth);
}

function runBody(definition: Definition, frame: Frame, site: Site | null): number {
  const { name, unit } = definition;
  const { shell, vars } = unit.ysh;
  const { frame: caller, loopDepth, site: running } = shell;
  const { module } = vars;
  if (shell.functionDepth >= shell.functionLimit) throw nestingError(shell, name);
  shell.frame = { name, kind: 'proc', file: unit.source.name, site, args: noWords, caller };
  shell.functionDepth++;
  shell.loopDepth = 0;
  vars.frame = frame;
  vars.module = unit.module;
  try {
    return definition.run();
  } catch (error) {
    throw noteCall(error, shell.site, name, site);
  } finally {
    vars.frame = frame.caller;
    vars.module = module;
    shell.frame = caller;
    shell.functionDepth--;
    shell.loopDepth = loopDepth;
    shell.site = running;
  }
}

const noWords: readonly string[] = [];

export class Func extends Callable {
  constructor(
    readonly definition: Definition,
    readonly captured: Frame | null,
    private readonly defaults: Defaults,
  ) {
    super();
  }

  get typeName(): string {
    return 'Func';
  }

  call(args: Value[], named: Dict | null, site: Site | undefined): Value {
    const { definition } = this;
    const { ysh } = definition.unit;
    const fits = args.length === definition.arity && named === null && !ysh.reflective;
    if (fits && definition.direct !== null) return definition.direct(this, site, ...args);
    const frame = openFrame(definition, this.captured);
    definition.binder?.bindTyped(frame, this.defaults, args, named, site);
    ysh.returned = null;
    const flow = runBody(definition, frame, site ?? ysh.shell.site);
    return flow === Flow.Return ? ysh.returned : null;
  }
}

export abstract class Command extends Entity implements Invokable {
  abstract invoke(args: string[], typed: TypedArgs | null): number;
}

export class Proc extends Command {
  constructor(
    readonly definition: Definition,
    private readonly captured: Frame | null,
    private readonly defaults: Defaults,
  ) {
    super();
  }

  get typeName(): string {
    return 'Proc';
  }

  invoke(args: string[], typed: TypedArgs | null): number {
    const { definition } = this;
    const { binder, unit } = definition;
    const { shell } = unit.ysh;
    const frame = openFrame(definition, this.captured);
    frame.define(definition.argv, binder === null ? args.slice() : []);
    binder?.bindCommand(frame, this.defaults, args, typed);
    const status = runBody(definition, frame, shell.site);
    return status < 0 ? shell.status : status;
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
