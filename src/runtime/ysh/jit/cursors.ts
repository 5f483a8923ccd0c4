/** The code that steps through what a loop or a comprehension is given. */

import type { Expr, RangeExpr } from '../../../lang/syntax/ysh.ts';
import { membersOf } from '../../jit/members.ts';
import type { Range } from '../../value/entities.ts';
import { Cursor } from '../compile/iteration.ts';
import { expression } from './expressions.ts';
import type { JitScope } from './scopes.ts';

export interface Steps {
  /** Statements that run before the first turn. */
  open: string;
  /** An expression that moves on, and says whether there is another item. */
  advance: string;
  /** What each of the loop's names stands for. */
  values: string[];
}

function cursorOver(scope: JitScope, iterable: string, node: Expr, names: number): string {
  const { emit, unit } = scope;
  return emit.call(Cursor.over, 'ysh', iterable, `${names}`, emit.constant(unit.site(node)));
}

/** For a Cursor that the variable `cursor` holds already. */
export function cursorSteps(cursor: string, names: number): Steps {
  const { advance, item, fromLast } = membersOf<Cursor>(cursor);
  const values = Array.from({ length: names }, (_, i) => `${fromLast}(${names - 1 - i}, ${names})`);
  return { open: '', advance: `${advance}()`, values: names === 1 ? [`${item}`] : values };
}

function rangeSteps(scope: JitScope, node: RangeExpr): Steps {
  const [range, at, end] = [scope.emit.local(), scope.emit.local(), scope.emit.local()];
  const { lower, upper } = membersOf<Range>(range);
  return {
    open: `${range} = ${expression(scope, node).js}; ${at} = ${lower} - 1; ${end} = ${upper};`,
    advance: `++${at} < ${end}`,
    values: [at],
  };
}

/** A Range or a List needs no Cursor, which a short inner loop would spend most of its time on. */
export function stepsOver(scope: JitScope, node: Expr, names: number): Steps {
  const { emit } = scope;
  if (node.kind === 'range' && names === 1) return rangeSteps(scope, node);
  const [given, at, cursor] = [emit.local(), emit.local(), emit.local()];
  const general = cursorSteps(cursor, names);
  const isList = names > 2 ? 'false' : emit.is(given, Array);
  const inList = [at, `${given}[${at}]`].slice(-names);
  return {
    open: `${given} = ${expression(scope, node).js}; ${at} = -1;
      ${cursor} = ${isList} ? null : ${cursorOver(scope, given, node, names)};`,
    advance: `(${cursor} === null ? ++${at} < ${given}.length : ${general.advance})`,
    values: general.values.map((value, i) =>
      names > 2 ? value : `(${cursor} === null ? ${inList[i]} : ${value})`,
    ),
  };
}
