/** Every name that an expression can use without defining it, and every builtin method. */

import type { Attribute } from '../../../lang/syntax/ysh.ts';
import { Obj, Stdin } from '../../value/entities.ts';
import { Dict, dictOf, Float, type Value } from '../../value/value.ts';
import { MUTATOR } from '../compile/members.ts';
import type { Ysh } from '../core/interpreter.ts';
import defer * as natives from '../library/natives.ts';
import { dictMutators, listMethods, listMutators } from './container-methods.ts';
import { evalFunctions, ioMethods } from './io.ts';
import { BuiltinFunc, changing, type NativeTable } from './native.ts';
import { codeMethods, placeMutators, reflectionFunctions, vmMethods } from './reflection.ts';
import { shellFunctions } from './shell.ts';
import { matchMethods, stringMethods } from './string-methods.ts';
import { textFunctions } from './text.ts';
import { makeTypeObjects } from './type-objects.ts';
import { valueFunctions } from './values.ts';

/** Scripts that are older than these methods may call funcs of their own, as in `text => findAll()`. */
const laterMethods = new Set(['findAll']);

// These copies are made once, for the snapshot, and not at each start.
const plainFunctions = changing('nothing', { ...valueFunctions, ...textFunctions });
const plainMethods = {
  Str: changing('nothing', stringMethods),
  Match: changing('nothing', matchMethods),
  List: changing('nothing', listMethods),
};
const mutators = {
  List: changing('subject', listMutators),
  Dict: changing('subject', dictMutators),
  Place: changing('nothing', placeMutators),
};

export function functionTable(): NativeTable {
  return {
    ...plainFunctions,
    ...shellFunctions,
    ...evalFunctions,
    ...reflectionFunctions,
  };
}

/** By the name of the type: the methods that are called with `.`. */
export function methodTables(): Record<string, NativeTable> {
  return {
    ...plainMethods,
    ...codeMethods,
    io: ioMethods,
    vm: vmMethods,
  };
}

/** The methods that are called with `->`. */
export function mutatorTables(): Record<string, NativeTable> {
  return mutators;
}

type Methods = Map<string, Map<string, BuiltinFunc>>;

export class Library {
  private readonly values: Dict;
  /** The fields of `__builtins__`, to which a script may add names for every module to see. */
  private readonly shared: Dict;
  private readonly methods: Methods;
  private readonly mutators: Methods;
  /** The names whose values change as the program runs. */
  private readonly registers: Map<string, () => Value>;

  constructor(private readonly ysh: Ysh) {
    const byType = (tables: Record<string, NativeTable>): Methods =>
      new Map(Object.entries(tables).map(([type, table]) => [type, this.funcs(table, true)]));
    this.methods = byType(methodTables());
    this.mutators = byType(mutatorTables());
    this.values = dictOf([
      ...this.funcs(functionTable(), false),
      ...makeTypeObjects(ysh),
      ['__defaults__', ysh.defaults],
      ['INFINITY', new Float(Infinity)],
      ['NAN', new Float(NaN)],
      ['io', this.object('io', dictOf([['stdin', new Stdin()]]))],
      ['vm', this.object('vm', new Dict())],
    ]);
    this.shared = dictOf(this.values);
    this.values.set('__builtins__', new Obj(this.shared, null));
    this.registers = new Map<string, () => Value>([
      ['__native__', () => natives.nativesOf(ysh.shell)],
      ['_error', () => ysh.error],
      ['_status', () => ysh.error.get('code') ?? 0],
      ['_pipeline_status', () => [...ysh.shell.status.lastPipeline]],
      [
        '_process_sub_status',
        () =>
          ysh.shell.jobs.processSubs.map((job) => {
            ysh.shell.separate();
            ysh.shell.jobs.waitFor(job);
            return job.statuses()[0];
          }),
      ],
    ]);
  }

  get(name: string): Value | undefined {
    return this.values.get(name) ?? this.registers.get(name)?.() ?? this.shared.get(name);
  }

  /** The value of a builtin name that always has the same one. */
  constant(name: string): Value | undefined {
    return this.values.get(name);
  }

  /** What gives the value of a builtin name whose value changes. */
  register(name: string): (() => Value) | undefined {
    return this.registers.get(name);
  }

  names(): string[] {
    return [...this.values.keys(), ...this.registers.keys()];
  }

  method(type: string, name: string, op: Attribute['op']): BuiltinFunc | undefined {
    if (op === '=>' && laterMethods.has(name)) return undefined;
    return (op === '->' ? this.mutators : this.methods).get(type)?.get(name);
  }

  methodNames(type: string, mutating: boolean): string[] {
    return [...((mutating ? this.mutators : this.methods).get(type)?.keys() ?? [])];
  }

  private funcs(table: NativeTable, areMethods: boolean): Map<string, BuiltinFunc> {
    const entries = Object.entries(table);
    return new Map(
      entries.map(([name, spec]) => [name, new BuiltinFunc(name, spec, this.ysh, areMethods)]),
    );
  }

  /** Its methods answer to both `.` and `->`. */
  private object(name: string, fields: Dict): Obj {
    const methods = dictOf(this.methods.get(name));
    for (const [key, method] of [...methods]) methods.set(MUTATOR + key, method);
    return new Obj(fields, new Obj(methods, null));
  }
}
