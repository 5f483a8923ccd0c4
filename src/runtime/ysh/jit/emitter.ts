import { interned } from '../../../lang/text/primitives.ts';
import { Emitter as CoreEmitter } from '../../jit/emitter.ts';
import { live, liveObjects, membersOf } from '../../jit/members.ts';
import type { Definition } from '../core/callables.ts';
import type { Variable } from '../core/frame.ts';
import type { Ysh } from '../core/interpreter.ts';
import { newPremise, type Premise } from '../core/premise.ts';

/** The running shell's YSH state, as generated code names it. */
export const liveYsh = membersOf<Ysh>('ysh');

// The engine tests a field for truth far more slowly than it compares one.
export const isUnreflective = `${liveYsh.reflective} === false`;
export const isUntraced = `${live.modes.needsSlowPath} === false`;

/** Expressions need variables where no statement can stand, so all are declared at the top. */
export class Emitter extends CoreEmitter {
  /** Whether the code runs any command, which can see the call stack. */
  runsCommands = false;
  /** Set if the code is the `direct` of this func or proc, which can call itself as `generated`. */
  definition: Definition | null = null;
  private locals = ['flow'];
  private helpers = '';
  private premise: Premise | null = null;
  /** By the code of each value that the function works out once, at its start. */
  private readonly hoisted = new Map<string, string>();

  constructor(readonly ysh: Ysh) {
    super();
  }

  /** The engine compares two interned strings by their addresses. */
  override constant(value: unknown): string {
    return super.constant(typeof value === 'string' ? interned(value) : value);
  }

  local(): string {
    const name = this.fresh('v');
    this.locals.push(name);
    return name;
  }

  /** Gives an atom for the value, and the code to use at its first mention. */
  held(js: string): [atom: string, first: string] {
    if (isAtom(js)) return [js, js];
    const local = this.local();
    return [local, `(${local} = ${js})`];
  }

  /** Does what `emptyList` does, in a way that the engine writes inline. */
  emptyList(): string {
    const list = this.local();
    // A literal that held only constants would be copied again at the first change.
    return `(${list} = [null, 0, 0, ysh], ${`${list}.pop(), `.repeat(4)}${list})`;
  }

  /** Gives a variable for a value that cannot change while the function runs. */
  once(js: string): string {
    const name = this.hoisted.get(js) ?? this.fresh('h');
    this.hoisted.set(js, name);
    return name;
  }

  /** Gives a test that these variables, which have no slots, still have none. */
  haveNoSlots(variables: Variable[]): string {
    if (variables.length === 0) return 'true';
    this.premise ??= newPremise();
    for (const variable of variables) variable.assumeNoSlot(this.premise);
    return `${membersOf<Premise>(this.constant(this.premise)).holds} === true`;
  }

  /**
   * Runs statements within an expression. They go in a function beside the main one, since the engine
   * is slow on a function within another. They get copies of the variables that they read, and so
   * must assign to none.
   */
  calledOnTheSpot(generate: () => string): string {
    const outer = this.locals;
    const firstOwn = Number(this.fresh(''));
    this.locals = ['flow'];
    try {
      const body = generate();
      const mentioned = [...new Set(body.match(/(?<!\.)\b(?:[vh]\d+|frame|captured)\b/g))];
      const isOwn = (name: string): boolean => name[0] === 'v' && Number(name.slice(1)) >= firstOwn;
      const copies = mentioned.filter((name) => !isOwn(name)).join(', ');
      const helper = this.fresh('helper');
      this.helpers += `var ${helper} = (function (${copies}) {\nlet ${this.locals.join(', ')};\n${body}\n});\n`;
      return `${helper}(${copies})`;
    } finally {
      this.locals = outer;
    }
  }

  /**
   * Whether an atom is of exactly this class. It must not be undefined. Only V8's best tier makes
   * `instanceof` or `?.` as quick.
   */
  is(atom: string, type: abstract new (...args: never[]) => unknown): string {
    return `(${atom} !== null && (${atom}).constructor === ${this.constant(type)})`;
  }

  /** Gives a function that takes the current frame as `frame`, and works out what `once` was given. */
  buildForFrame(parameters: string[], body: string): unknown {
    const values = [...this.hoisted].map(([js, name]) => `, ${name} = ${js}`).join('');
    return this.build(parameters, `const frame = ${live.vars.frame}${values};\n${body}`);
  }

  /** The body may also use `ysh`, `shell`, `vars`, `pending` and `flow`. */
  build(parameters: string[], body: string): unknown {
    const { ysh } = this;
    const known = { ...liveObjects(ysh.shell), ysh, pending: ysh.shell.traps.pending };
    return this.link(known, parameters, `let ${this.locals.join(', ')};\n${body}`, this.helpers);
  }
}

/** Code that can be repeated freely: a name or a small literal. */
export function isAtom(code: string): boolean {
  return /^\w+$/.test(code);
}
