/** Turns `[x for x in …]` into a loop, within a function that is called on the spot. */

import type { Comprehension } from '../../../lang/syntax/ysh.ts';
import { membersOf } from '../../jit/members.ts';
import { Dict } from '../../value/value.ts';
import { stepsOver } from './cursors.ts';
import { dictKey, expression, viaClosure } from './expressions.ts';
import { type Code, isTrue } from './operators.ts';
import { BareScope, type JitScope, unlessFrameIsNeeded } from './scopes.ts';

/** Statements that run the loop and return what it gathers. */
function gathering(outer: JitScope, { names, iterable, condition, item }: Comprehension): string {
  const { emit } = outer;
  const given = names.map(({ name }) => name);
  const { open, advance, values } = stepsOver(outer, iterable, given.length);
  const scope = new BareScope(outer, given, null, false);
  const bind = values.map((js, i) => scope.declare(given[i], { js }, false));
  const test = condition === null ? 'true' : isTrue(emit, expression(scope, condition));
  const [empty, add] =
    item.kind === 'dict-entry'
      ? [
          `new ${emit.constant(Dict)}()`,
          `${membersOf<Dict>('gathered').set}(${dictKey(scope, item.key)}, ${expression(scope, item.value).js})`,
        ]
      : ['[]', `gathered.push(${expression(scope, item).js})`];
  return `${open} const gathered = ${empty};
    while (${advance}) { ${bind.join(' ')} if (${test}) ${add}; }
    return gathered;`;
}

export function comprehension(scope: JitScope, node: Comprehension): Code {
  if (scope.emit.ysh.reflective) return viaClosure(scope, node);
  const frameless = unlessFrameIsNeeded(() => ({
    js: scope.emit.calledOnTheSpot(() => gathering(scope, node)),
  }));
  return frameless ?? viaClosure(scope, node);
}
