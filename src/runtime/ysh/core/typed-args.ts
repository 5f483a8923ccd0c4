/** What a command gets beside its words, and how builtins read it. */

import { type Call, usage } from '../../builtins/builtin.ts';
import type { Extras } from '../../interpreter/callees.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { isName } from '../../state/cell.ts';
import type { Value } from '../../value/value.ts';
import {
  type Arguments,
  instanceParam,
  optional,
  type Param,
  Parameters,
} from '../functions/native.ts';
import { type Block, Place } from './code.ts';
import { frameOf, variableIn } from './frame.ts';
import { yshOf } from './interpreter.ts';

declare module '../../interpreter/callees.ts' {
  interface TypedArgs {
    readonly block: Block | null;
  }
}

export function typedArguments<const P extends readonly Param<Value>[]>(
  { shell, extras: { typed } }: Pick<Call<unknown>, 'shell' | 'extras'>,
  params: P,
): Arguments<P> {
  const parameters = new Parameters(shell.current.builtinName, params);
  return parameters.bind(typed?.positional ?? [], typed?.named ?? null, typed?.site);
}

export function blockOf(extras: Extras): Block | null {
  return extras.typed?.block ?? null;
}

export function requiredBlock({ extras }: Pick<Call<unknown>, 'extras'>): Block {
  return blockOf(extras) ?? usage('expected a block');
}

/** Gives the block of a builtin that takes no other typed argument. */
export function onlyBlock(call: Pick<Call<unknown>, 'shell' | 'extras'>): Block {
  const { typed } = call.extras;
  if (typed !== null && (typed.positional.length > 0 || typed.named !== null))
    typedArguments(call, []);
  return requiredBlock(call);
}

export const placeParam = optional(instanceParam('a Place, such as &x', Place)('place'), null);

/** The place that a word names, with or without the older `:` before it. */
export function placeNamed(shell: Shell, word: string): Place {
  const name = word.replace(/^:/, '');
  if (!isName(name)) usage(`'${word}' is not the name of a variable`);
  const frame = frameOf(shell.vars);
  return new Place(variableIn(frame?.scope ?? shell.vars.module, name), frame);
}

/** The argument of an older `:out` parameter, which may be the caller's own such parameter. */
export function placeForRef(shell: Shell, word: string): Place {
  const place = placeNamed(shell, word);
  const { value } = shell.vars.find(place.name);
  return value instanceof Place ? value : place;
}

/** Hands a result to the script, in `_reply` if it gave no place. Gives the status of success. */
export function reply(shell: Shell, place: Place | null, value: Value): number {
  const ysh = yshOf(shell);
  ysh.store(place === null ? shell.vars.target('_reply') : place.cell(), value);
  return 0;
}
