/** Turns `[x for x in …]` into a loop, within a function that is called on the spot. */

import type { Comprehension } from '../../../lang/syntax/ysh.ts';
import { membersOf } from '../../jit/members.ts';
import { Dict } from '../../value/value.ts';
import type { Cursor } from '../compile/iteration.ts';
import { cursorOver, cursorValues } from './cursors.ts';
import { dictKey, expression, viaClosure } from './expressions.ts';
import { type Code, isTrue } from './operators.ts';
import { BareScope, type JitScope, unlessFrameIsNeeded } from './scopes.ts';

/** Statements that run the loop over `cursor`, and return what it gathers. */
function gathering(outer: JitScope, { names, condition, item }: Comprehension): string {
  const { emit } = outer;
  const given = names.map(({ name }) => name);
  const scope = new BareScope(outer, given, null, false);
  const bind = cursorValues('cursor', given.length).map((js, i) =>
    scope.declare(given[i], { js }, false),
  );
  const test = condition === null ? 'true' : isTrue(emit, expression(scope, condition));
  const [empty, add] =
    item.kind === 'dict-entry'
      ? [
          `new ${emit.constant(Dict)}()`,
          `${membersOf<Dict>('gathered').set}(${dictKey(scope, item.key)}, ${expression(scope, item.value).js})`,
        ]
      : ['[]', `gathered.push(${expression(scope, item).js})`];
  return `const gathered = ${empty};
    while (${membersOf<Cursor>('cursor').advance}()) { ${bind.join(' ')} if (${test}) ${add}; }
    return gathered;`;
}

export function comprehension(scope: JitScope, node: Comprehension): Code {
  if (scope.emit.ysh.reflective) return viaClosure(scope, node);
  const frameless = unlessFrameIsNeeded(() => {
    const cursor = cursorOver(scope, node.iterable, node.names.length);
    const body = scope.emit.withOwnLocals(() => gathering(scope, node));
    return { js: `((cursor) => {\n${body}\n})(${cursor})` };
  });
  return frameless ?? viaClosure(scope, node);
}
