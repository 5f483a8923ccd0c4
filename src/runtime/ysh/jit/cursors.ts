/** The code that opens and reads a Cursor. */

import type { Expr } from '../../../lang/syntax/ysh.ts';
import { membersOf } from '../../jit/members.ts';
import { Cursor } from '../compile/iteration.ts';
import { expression } from './expressions.ts';
import type { JitScope } from './scopes.ts';

export function cursorOver(scope: JitScope, iterable: Expr, names: number): string {
  const { emit, unit } = scope;
  const { js } = expression(scope, iterable);
  return emit.call(Cursor.over, 'ysh', js, `${names}`, emit.constant(unit.site(iterable)));
}

/** What each of a loop's names stands for. */
export function cursorValues(cursor: string, names: number): string[] {
  if (names === 1) return [`${membersOf<Cursor>(cursor).item}`];
  return Array.from(
    { length: names },
    (_, i) => `${membersOf<Cursor>(cursor).fromLast}(${names - 1 - i}, ${names})`,
  );
}
