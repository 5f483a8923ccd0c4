/** Calls of funcs that have named arguments or leave some out, with the matching done once. */

import type { Site } from '../../../lang/text/source.ts';
import { membersOf } from '../../jit/members.ts';
import { ShellError } from '../../value/errors.ts';
import { Dict, dictOf, type Value } from '../../value/value.ts';
import { type Definition, Func, toCallable } from '../core/callables.ts';
import { Emitter, isUnreflective } from './emitter.ts';
import { fixedDict } from './expressions.ts';

/** The arguments are the positional ones, and then the named ones' values. It fails as `direct` may. */
type Run = (callee: Value, ...args: Value[]) => Value | undefined;

/**
 * Gives the code for each parameter's value, if `match` runs a binder on code in place of values.
 * Null if the match fails.
 */
export function matchInAdvance(emit: Emitter, match: () => Value[]): string[] | null {
  const spell = (value: Value): string => {
    if (Array.isArray(value)) return `[${value.map(spell).join(', ')}]`;
    if (!(value instanceof Dict)) return typeof value === 'string' ? value : 'null';
    return fixedDict(
      emit,
      [...value].map(([name, item]) => [name, spell(item)]),
    );
  };
  try {
    return match().map(spell);
  } catch (error) {
    if (error instanceof ShellError) return null;
    throw error;
  }
}

/** Gives a test that the body can be called directly, and the function to call. */
export function directOf(emit: Emitter, definition: Definition): [test: string, direct: string] {
  if (definition === emit.definition) return [isUnreflective, 'generated'];
  if (definition.direct !== null) return [isUnreflective, emit.constant(definition.direct)];
  const { direct } = membersOf<Definition>(emit.constant(definition));
  return [`${isUnreflective} && ${direct} !== null`, direct];
}

const called = membersOf<Func>('callee');

const MOST_SPECIALISED = 4;

/** One call in a program. It specialises itself for the first few hot funcs that it meets. */
export class FuncCall {
  private triesLeft = MOST_SPECIALISED;

  private readonly general: Run = (callee, ...args) => {
    if (this.triesLeft > 0 && callee instanceof Func && callee.definition.direct !== null) {
      this.triesLeft--;
      this.run = this.specialised(callee, args.length) ?? this.run;
    }
    return toCallable(callee, this.calleeSite).call(args, this.takeNamed(args), this.site);
  };

  run: Run = this.general;

  constructor(
    private readonly names: string[],
    private readonly calleeSite: Site,
    private readonly site: Site,
  ) {}

  private takeNamed(args: Value[]): Dict | null {
    const { names } = this;
    if (names.length === 0) return null;
    const values = args.splice(-names.length);
    return dictOf(names.map((name, i) => [name, values[i]]));
  }

  private specialised({ definition, defaults }: Func, count: number): Run | null {
    const { binder } = definition;
    if (!binder?.isStatic(this.names, false)) return null;
    const args = Array.from({ length: count }, (_, i) => `argument${i}`);
    const fallbacks = defaults.map((value, i) =>
      value === undefined ? value : `${called.defaults}[${i}]`,
    );
    const positional = args.slice();
    const named = this.takeNamed(positional);
    const emit = new Emitter(definition.unit.ysh);
    const values = matchInAdvance(emit, () => binder.matchCall(fallbacks, positional, named));
    return values && this.passing(emit, definition, args, values);
  }

  private passing(emit: Emitter, definition: Definition, args: string[], values: string[]): Run {
    const known = emit.constant(definition);
    const passed = [called.captured, emit.constant(this.site), ...values];
    return emit.build(
      ['callee', ...args],
      `return ${emit.is('callee', Func)} && ${called.definition} === ${known} && ${isUnreflective}
        ? ${membersOf<Definition>(known).direct}(${passed.join(', ')}) : ${emit.call(this.run, 'callee', ...args)};`,
    ) as Run;
  }
}
