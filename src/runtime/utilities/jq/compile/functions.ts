/** Generates `def` and calls. A function gets a version for each mode in which it is called. */

import type { Definition, Node, NodeOf, Parameter } from '../syntax/tree.ts';
import { type Context, invoke, type Mode, type Next, notLast, small } from './context.ts';
import { combinations, generate } from './generate.ts';

const modes: Mode[] = ['value', 'path'];

/** Something that generated code can call: a function, or a parameter that holds a filter. */
export interface Procedure {
  nameFor(mode: Mode): string;
}

/** A filter that is passed to a function arrives as two arguments, one for each mode. */
class FilterParameter implements Procedure {
  readonly usedIn = new Set<Mode>();

  constructor(private readonly name: string) {}

  get names(): string[] {
    return modes.map((mode) => this.name + mode);
  }

  nameFor(mode: Mode): string {
    this.usedIn.add(mode);
    return this.name + mode;
  }
}

interface Version {
  readonly name: string;
  readonly filters: Map<Parameter, FilterParameter>;
  /** Null while it is being generated. */
  code: string | null;
}

class CompiledFunction implements Procedure {
  readonly scope: Context;
  private readonly versions = new Map<Mode, Version>();

  constructor(
    outer: Context,
    private readonly definition: Definition,
  ) {
    this.scope = outer.with(definition, this);
  }

  get code(): string {
    return [...this.versions.values()].map(({ code }) => code).join('');
  }

  nameFor(mode: Mode): string {
    return this.version(mode).name;
  }

  /** Whether the version for `mode` might call its parameter in the mode `wanted`. */
  needs(mode: Mode, parameter: Parameter, wanted: Mode): boolean {
    const { code, filters } = this.version(mode);
    return code === null || filters.get(parameter)?.usedIn.has(wanted) === true;
  }

  private version(mode: Mode): Version {
    let version = this.versions.get(mode);
    if (version === undefined) {
      version = { name: this.scope.unit.fresh('f'), filters: new Map(), code: null };
      this.versions.set(mode, version);
      version.code = this.write(version, mode);
    }
    return version;
  }

  /** The arguments are the callback, the input, the values of `$` parameters, and then the filters. */
  private write({ name, filters }: Version, mode: Mode): string {
    const { parameters, body } = this.definition;
    const { unit } = this.scope;
    const [input, emit, again] = [unit.fresh('v'), unit.fresh('k'), unit.fresh('again')];
    const names = [input];
    let cx = this.scope.in(mode).guarded();
    for (const { variable } of parameters) {
      if (variable === null) continue;
      names.push(unit.fresh('v'));
      cx = cx.with(variable, names[names.length - 1]);
    }
    for (const parameter of parameters.filter(({ isCalled }) => isCalled)) {
      const filter = new FilterParameter(unit.fresh('p'));
      filters.set(parameter, filter);
      names.push(...filter.names);
      cx = cx.with(parameter, filter);
    }
    // A call of itself as its last act starts the loop again. Closures keep each round's own copies.
    const given = names.map((each) => `${each}given`);
    const jump = (args: string[]): string =>
      `${args.map((arg, i) => `${given[i]} = ${arg};`).join(' ')} continue ${again};\n`;
    const next = Object.assign(
      small((result) => invoke(emit, result)),
      { tail: { of: this, mode, jump } },
    );
    const copies = names.map((each, i) => `${each} = ${given[i]}`).join(', ');
    const code = generate(cx, body, input, next);
    return `function ${name}(${emit}, ${given.join(', ')}) { ${again}: for (;;) { const ${copies};\n${code}return; } }\n`;
  }
}

export function defineFunctions(
  cx: Context,
  { definitions, body }: NodeOf<'define'>,
  input: string,
  next: Next,
): string {
  const functions: CompiledFunction[] = [];
  let inner = cx;
  for (const definition of definitions) {
    functions.push(new CompiledFunction(inner, definition));
    inner = functions[functions.length - 1].scope;
  }
  const code = generate(inner, body, input, next);
  return `{ ${functions.map((each) => each.code).join('')}${code} }\n`;
}

function closure(cx: Context, node: Node): string {
  if (node.kind === 'parameter') return cx.procedureOf(node.parameter).nameFor(cx.mode);
  const [input, emit] = [cx.unit.fresh('v'), cx.unit.fresh('k')];
  return `function (${input}, ${emit}) {\n${generate(
    cx,
    node,
    input,
    small((result) => invoke(emit, result)),
  )}}`;
}

export function callFunction(cx: Context, node: NodeOf<'call'>, input: string, next: Next): string {
  const { parameters } = node.callee;
  const callee = cx.procedureOf(node.callee) as CompiledFunction;
  const valueArgs = node.args.filter((_, i) => parameters[i].variable !== null);
  const filters = parameters.flatMap((parameter, i) =>
    parameter.isCalled
      ? modes.map((mode) =>
          callee.needs(cx.mode, parameter, mode)
            ? closure(cx.in(mode).guarded(), node.args[i])
            : 'null',
        )
      : [],
  );
  const { tail } = next;
  const isLast =
    tail?.of === callee && tail.mode === cx.mode && valueArgs.every(cx.unit.singles.has);
  const call = (each: Next): string =>
    combinations(cx, valueArgs, input, (values) => {
      const args = [input, ...values, ...filters];
      return isLast
        ? tail.jump(args)
        : cx.at(node.site) + invoke(callee.nameFor(cx.mode), cx.callback(notLast(each)), ...args);
    });
  // Waiting for a single result keeps the stack as shallow as the recursion itself.
  return !isLast && cx.unit.singles.has(node) ? cx.joined(next, call) : call(next);
}
