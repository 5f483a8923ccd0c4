/** `match.group('name')`, where the name or number is fixed. */

import { membersOf } from '../../jit/members.ts';
import { type Derived, type Eggex, Match } from '../../value/eggex.ts';
import { ShellError } from '../../value/errors.ts';
import type { Value } from '../../value/value.ts';
import type { Emitter } from './emitter.ts';
import type { Code, Shortcut } from './operators.ts';

/** One such call in a program. It remembers where the group is in the last pattern that it met. */
class GroupCall {
  pattern: Derived | null = null;
  index = 0;
  private converting: Derived | null = null;

  /** Gives false if the group is missing or has a converter, either of which may be an error. */
  learn(match: Match, group: Value): boolean {
    const { derived } = match.eggex;
    if (derived === this.converting) return false;
    try {
      this.index = match.indexOf(group);
    } catch (error) {
      if (error instanceof ShellError) return false;
      throw error;
    }
    const isPlain = (derived.converters.at(this.index) ?? null) === null;
    this.pattern = isPlain ? derived : null;
    if (!isPlain) this.converting = derived;
    return isPlain;
  }
}

export function fixedGroup(emit: Emitter, subject: Code, group: Code): Shortcut[] {
  if (!/^k?\d+$/.test(group.js)) return [];
  const call = membersOf<GroupCall>(emit.constant(new GroupCall()));
  const match = membersOf<Match>(subject.js);
  const isKnown = `${membersOf<Eggex>(match.eggex).derived} === ${call.pattern}`;
  const test = `${emit.is(subject.js, Match)} && (${isKnown} || ${call.learn}(${subject.js}, ${group.js}))`;
  return [[test, `${match.textOf}(${call.index})`]];
}
