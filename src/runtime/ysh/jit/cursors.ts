/** The code that steps through what a loop or a comprehension is given. */

import type { Word } from '../../../lang/syntax/words.ts';
import type { Expr, RangeExpr } from '../../../lang/syntax/ysh.ts';
import { membersOf } from '../../jit/members.ts';
import type { Range } from '../../value/entities.ts';
import { makeRange } from '../../value/operators.ts';
import { Cursor, splicedOrKeys } from '../compile/iteration.ts';
import { expression, kept } from './expressions.ts';
import { allAre, and, type Code } from './operators.ts';
import type { JitScope } from './scopes.ts';
import { wordList } from './words.ts';

export interface Steps {
  /** Statements that run before the first turn. */
  open: string;
  /** An expression that moves on, and says whether there is another item. */
  advance: string;
  /** What each of the loop's names stands for. */
  values: Code[];
}

function cursorOver(scope: JitScope, iterable: string, node: Expr, names: number): string {
  const { emit, unit } = scope;
  return emit.call(Cursor.over, 'ysh', iterable, `${names}`, emit.constant(unit.site(node)));
}

/** For a Cursor that the variable `cursor` holds already. */
export function cursorSteps(cursor: string, names: number): Steps {
  const { advance, item, fromLast } = membersOf<Cursor>(cursor);
  const values = Array.from({ length: names }, (_, i) => `${fromLast}(${names - 1 - i})`);
  return {
    open: '',
    advance: `${advance}()`,
    values: (names === 1 ? [item] : values).map((js) => ({ js })),
  };
}

function rangeSteps(scope: JitScope, node: RangeExpr): Steps {
  const { emit, unit } = scope;
  const [range, at, end] = [emit.local(), emit.local(), emit.local()];
  const { lower, upper } = membersOf<Range>(range);
  const steps: string[] = [];
  const [from, to] = [node.lower, node.upper].map((it) =>
    kept(scope, expression(scope, it), steps),
  );
  const arePlain = and(allAre(emit, 'int', from, to), `(${to.js} | 0) === ${to.js}`) ?? 'false';
  const general = emit.call(
    makeRange,
    from.js,
    to.js,
    `${node.closed}`,
    emit.constant(unit.site(node)),
  );
  return {
    open: `${steps.join('; ')};
      if (${arePlain}) { ${at} = ${from.js} - 1; ${end} = ${to.js}${node.closed ? ' + 1' : ''}; }
      else { ${range} = ${general}; ${at} = ${lower} - 1; ${end} = ${upper}; }`,
    advance: `++${at} < ${end}`,
    values: [{ js: at, type: 'int' }],
  };
}

/** Null if the words need a frame. */
export function stepsOverWords(scope: JitScope, words: Word[], names: number): Steps | null {
  const { emit, unit } = scope;
  const only = words.length === 1 && words[0].parts.length === 1 ? words[0].parts[0] : null;
  const list =
    only?.kind === 'splice'
      ? emit.call(splicedOrKeys, expression(scope, only.expr).js, emit.constant(unit.site(only)))
      : wordList(scope, words);
  if (list === null || names > 2) return null;
  const [items, at] = [emit.local(), emit.local()];
  const values: Code[] = [
    { js: at, type: 'int' },
    { js: `${items}[${at}]`, type: 'str' },
  ];
  return {
    open: `${items} = ${list}; ${at} = -1;`,
    advance: `++${at} < ${items}.length`,
    values: values.slice(-names),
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
      names > 2 ? value : { js: `(${cursor} === null ? ${inList[i]} : ${value.js})` },
    ),
  };
}
