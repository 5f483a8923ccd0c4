import type { Comprehension } from '../../../lang/syntax/ysh.ts';
import { truthy } from '../../value/convert.ts';
import { toKey } from '../../value/subscript.ts';
import { Dict, type Value } from '../../value/value.ts';
import { compileExpr, type Evaluate } from './expressions.ts';
import { Cursor, turnFrames } from './iteration.ts';
import type { Unit } from './unit.ts';

export function compileComprehension(unit: Unit, node: Comprehension): Evaluate {
  const { item, names } = node;
  const inner = unit.nested('loop');
  const [iterable, site] = [compileExpr(unit, node.iterable), unit.site(node.iterable)];
  const condition = node.condition && compileExpr(inner, node.condition);
  const frameFor = turnFrames(inner, names);
  const collect = <T>(make: () => T): T[] => {
    const results: T[] = [];
    const turn = (): unknown => (condition === null || truthy(condition())) && results.push(make());
    const cursor = Cursor.over(unit.ysh, iterable(), names.length, site);
    while (cursor.advance()) inner.enter(frameFor(cursor), turn);
    return results;
  };
  if (item.kind !== 'dict-entry') {
    const evaluate = compileExpr(inner, item);
    return () => collect(evaluate);
  }
  const [key, value] = [compileExpr(inner, item.key), compileExpr(inner, item.value)];
  const keySite = unit.site(item.key);
  return () => Dict.from(collect((): [string, Value] => [toKey(key(), keySite), value()]));
}
