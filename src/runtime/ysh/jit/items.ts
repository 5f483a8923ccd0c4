/** Reading and writing `container[key]`, with the common cases inline. */

import type { Expr, Index, SliceExpr } from '../../../lang/syntax/ysh.ts';
import { membersOf } from '../../jit/members.ts';
import { getIndex, getSlice, setIndex, sliceOfList, sliceOfText } from '../../value/subscript.ts';
import type { Dict } from '../../value/value.ts';
import type { Emitter } from './emitter.ts';
import { expression, withAtoms } from './expressions.ts';
import { allAre, and, type Code, firstOf, isDict, isList } from './operators.ts';
import type { JitScope } from './scopes.ts';

/** Null if the container cannot be a List, or the key no position. Both are atoms. */
function isInList(emit: Emitter, container: Code, key: Code): string | null {
  const isWithin = `${key.js} >= 0 && ${key.js} < (${container.js}).length`;
  return and(allAre(emit, 'int', key), and(isList(emit, container), isWithin));
}

function isDictAndKey(emit: Emitter, container: Code, key: Code): string | null {
  return and(allAre(emit, 'str', key), isDict(emit, container));
}

export function itemOf(emit: Emitter, container: Code, key: Code, site: string): Code {
  const [items, at, found] = [`(${container.js})`, key.js, emit.local()];
  const isByte = and(allAre(emit, 'str', container), `${at} >= 0 && ${at} < ${items}.length`);
  const hasKey = `(${found} = ${membersOf<Dict>(items).get}(${at})) !== undefined`;
  // Each of the accesses then sees only one type, which the engine does best on.
  const js = firstOf(
    [
      [isInList(emit, container, key), `${items}[${at}]`],
      [and(isDictAndKey(emit, container, key), hasKey), found],
      [and(allAre(emit, 'int', key), isByte), `${items}[${at}]`],
    ],
    emit.call(getIndex, container.js, at, site),
  );
  return { js };
}

export function setItem(
  emit: Emitter,
  container: Code,
  key: Code,
  value: Code,
  site: string,
): string {
  const items = `(${container.js})`;
  const store = firstOf(
    [
      [isInList(emit, container, key), `${items}[${key.js}] = ${value.js}`],
      [isDictAndKey(emit, container, key), `${membersOf<Dict>(items).set}(${key.js}, ${value.js})`],
    ],
    emit.call(setIndex, container.js, key.js, value.js, site),
  );
  return `${store};`;
}

/** Gives 1 for `-1`, and so on; 0 for any other expression. */
function countFromEnd(node: Expr): number {
  const isNegative = node.kind === 'unary' && node.op === '-';
  const count = isNegative && node.operand.kind === 'int' ? node.operand.value : 0;
  return typeof count === 'number' && count > 0 ? count : 0;
}

function slice(scope: JitScope, object: Code, { lower, upper }: SliceExpr, site: string): Code {
  const { emit } = scope;
  const given = [lower, upper].flatMap((bound) => (bound ? expression(scope, bound) : []));
  return withAtoms(scope, [object, ...given], ([whole, ...bounds]) => {
    const items = whole.js;
    const start = lower ? bounds[0].js : '0';
    const end = upper ? bounds[bounds.length - 1].js : 'undefined';
    const areInts = allAre(emit, 'int', ...bounds);
    const limit = upper ? end : `(${items}).length`;
    const js = firstOf(
      [
        [and(areInts, allAre(emit, 'str', whole)), emit.call(sliceOfText, items, start, limit)],
        [and(areInts, isList(emit, whole)), emit.call(sliceOfList, items, start, limit)],
      ],
      emit.call(getSlice, items, start, end, site),
    );
    return { js, type: object.type === 'str' ? 'str' : undefined };
  });
}

export function index(scope: JitScope, node: Index, object: Code): Code {
  const { emit, unit } = scope;
  const site = emit.constant(unit.site(node.index));
  if (node.index.kind === 'slice-expr') return slice(scope, object, node.index, site);
  const count = countFromEnd(node.index);
  return withAtoms(scope, [object, expression(scope, node.index)], ([items, key]) => {
    if (count === 0) return itemOf(emit, items, key, site);
    const length = `(${items.js}).length`;
    const general = emit.call(getIndex, items.js, key.js, site);
    return {
      js: `(${emit.is(items.js, Array)} && ${length} >= ${count} ? (${items.js})[${length} - ${count}] : ${general})`,
    };
  });
}
