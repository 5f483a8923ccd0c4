/** Calls of the proc that a name is likely to mean, with the arguments matched in advance. */

import { live, membersOf } from '../../jit/members.ts';
import { sliceOfList } from '../../value/subscript.ts';
import { dictOf } from '../../value/value.ts';
import type { Proc } from '../core/callables.ts';
import { type Emitter, isUntraced } from './emitter.ts';
import { directOf, matchInAdvance } from './func-calls.ts';
import { and } from './operators.ts';
import { isSplice, listOf } from './words.ts';

/** The names of the variables that hold each argument. */
export interface Arguments {
  words: string[];
  positional: string[];
  named: [name: string, value: string][];
  block: string | null;
  /** Null if there are only words. */
  site: string | null;
}

/** Runs the binder on names in place of values. Null if the match needs the values, or fails. */
function matched(emit: Emitter, proc: Proc, args: Arguments): string[] | null {
  const { binder } = proc.definition;
  if (binder === null) return args.site === null ? [`[${args.words.join(', ')}]`] : null;
  if (
    !binder.isStatic(
      args.named.map(([name]) => name),
      args.block !== null,
    )
  )
    return null;
  const defaults = proc.defaults.map((value) =>
    value === undefined ? value : emit.constant(value),
  );
  const typed = {
    positional: args.positional,
    named: dictOf(args.named),
    block: null,
    site: undefined,
  };
  const values = matchInAdvance(emit, () => binder.matchCommand(defaults, args.words, typed));
  // The block is always the last parameter.
  return args.block === null ? values : (values?.with(-1, args.block) ?? null);
}

/** Code for each parameter's value and for the last word, which is right if `fits` holds. */
interface Passing {
  fits: string;
  values: string[] | null;
  lastWord: string;
}

/** How many words a splice gives is known only when it runs, so they are matched by position. */
function withSplices(emit: Emitter, name: string, proc: Proc, args: Arguments): Passing {
  const { count, rest } = proc.definition.binder?.wordParameters ?? { count: 0, rest: 0 };
  const list = emit.local();
  const words = Array.from({ length: count }, (_, i) => `${list}[${i}]`);
  const values = matched(emit, proc, { ...args, words });
  const others = emit.call(sliceOfList, list, `${count}`, `${list}.length`);
  return {
    fits: `(${list} = ${listOf(emit, args.words)}).length ${rest < 0 ? '===' : '>='} ${count}`,
    values: values && rest >= 0 ? values.with(rest, others) : values,
    lastWord: `${list}.length > 0 ? ${list}[${list}.length - 1] : ${name}`,
  };
}

function passing(emit: Emitter, name: string, proc: Proc, args: Arguments): Passing {
  if (args.words.some(isSplice)) return withSplices(emit, name, proc, args);
  return { fits: 'true', values: matched(emit, proc, args), lastWord: args.words.at(-1) ?? name };
}

/** Does what `Shell.finish` does, for a status that is an atom. */
export function finished(status: string): string {
  const isQuiet = `pending[0] === 0 && (${status} === 0 || ${live.nesting.conditionDepth} > 0)`;
  return `(${live.status.last} = ${live.status.stages} = ${status}, ${isQuiet} ? ${status} : ${live.shell.conclude}(${status}))`;
}

/** `test ? status : `, or nothing. `meaning` holds what the name means at the time of the call. */
export function procShortcut(
  emit: Emitter,
  name: string,
  proc: Proc,
  meaning: string,
  args: Arguments,
): string {
  const { fits, values, lastWord } = passing(emit, emit.constant(name), proc, args);
  if (values === null) return '';
  const passed = proc.definition.binder === null ? values : values.with(0, 'null');
  const self = emit.constant(proc);
  const [isReady, direct] = directOf(emit, proc.definition);
  const isPlain = `${isUntraced} && ${live.shell.inPlace} === null && ${live.nesting.conditionDepth} === 0`;
  const status = `${isReady}
    ? ${direct}(${emit.constant(proc.captured)}, ${live.current.site}, ${passed.join(', ')})
    : ${membersOf<Proc>(self).runInFrame}([${values.join(', ')}])`;
  const finish = `${live.params.lastArg} = ${lastWord}, ${finished('flow')}`;
  // A block that is passed on may turn out to be null, and then the default applies.
  const hasBlock = args.block === null ? 'true' : `${args.block} !== null`;
  const call = `(flow = ${status}) < 0 ? flow : (${finish})`;
  return `${meaning} === ${self} && ${and(and(isPlain, hasBlock), fits)} ? (${call}) : `;
}
