import type { Comprehension } from '../../../lang/syntax/ysh.ts';
import { truthy } from '../../value/convert.ts';
import { toKey } from '../../value/subscript.ts';
import { Dict, emptyList, type Value } from '../../value/value.ts';
import { compileExpr, type Evaluate } from './expressions.ts';
import { Cursor, turnFrames } from './iteration.ts';
import { tieredGathering } from './tiers.ts';
import type { Unit } from './unit.ts';

export function compileComprehension(unit: Unit, node: Comprehension): Evaluate {
  const { item, names } = node;
  const inner = unit.nested('loop');
  const [iterable, site] = [compileExpr(unit, node.iterable), unit.site(node.iterable)];
  const condition = node.condition && compileExpr(inner, node.condition);
  const frameFor = turnFrames(inner, names);
  const compiled = tieredGathering(unit, node);
  const collect = <T extends Value[] | Dict>(gathered: T, add: (gathered: T) => unknown): T => {
    const turn = (): unknown => (condition === null || truthy(condition())) && add(gathered);
    const cursor = Cursor.over(unit.ysh, iterable(), names.length, site);
    for (let hasEnded = false; !hasEnded;) {
      const rest = compiled();
      hasEnded = rest === null ? !cursor.advance() : rest(cursor, gathered);
      if (rest === null && !hasEnded) inner.enter(frameFor(cursor), turn);
    }
    return gathered;
  };
  if (item.kind !== 'dict-entry') {
    const evaluate = compileExpr(inner, item);
    const append = (items: Value[]): unknown => items.push(evaluate());
    return () => collect(emptyList(), append);
  }
  const [key, value] = [compileExpr(inner, item.key), compileExpr(inner, item.value)];
  const keySite = unit.site(item.key);
  const insert = (entries: Dict): unknown => entries.set(toKey(key(), keySite), value());
  return () => collect(new Dict(), insert);
}
