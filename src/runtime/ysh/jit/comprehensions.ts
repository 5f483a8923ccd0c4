/** Turns `[x for x in …]` into a loop, within a function that is called on the spot. */

import type { Comprehension } from '../../../lang/syntax/ysh.ts';
import { membersOf } from '../../jit/members.ts';
import { Dict } from '../../value/value.ts';
import type { RestOfGathering } from '../compile/tiers.ts';
import type { Unit } from '../compile/unit.ts';
import { BareScope } from './bare-scope.ts';
import { cursorSteps, stepsOver } from './cursors.ts';
import { Emitter } from './emitter.ts';
import { dictKey, expression, viaClosure } from './expressions.ts';
import { type Code, isTrue } from './operators.ts';
import { FrameScope, type JitScope, unlessFrameIsNeeded } from './scopes.ts';

const TURNS_PER_CALL = 100;

/** Gives statements for one turn, which add to the List or Dict in `gathered`. */
function turn(outer: JitScope, { names, condition, item }: Comprehension, values: Code[]): string {
  const { emit } = outer;
  const given = names.map(({ name }) => name);
  const scope = new BareScope(outer, given, null, false);
  const bind = values.map((value, i) => scope.declare(given[i], value, false));
  const test = condition === null ? 'true' : isTrue(emit, expression(scope, condition));
  const value = emit.local();
  // The engine writes `push` inline only if no call comes between finding the method and calling it.
  const add =
    item.kind === 'dict-entry'
      ? `${membersOf<Dict>('gathered').set}(${dictKey(scope, item.key)}, ${expression(scope, item.value).js})`
      : `${value} = ${expression(scope, item).js}, gathered.push(${value})`;
  return `${bind.join(' ')} if (${test}) ${add};`;
}

/** Statements that run the loop and return what it gathers. */
function gathering(scope: JitScope, node: Comprehension): string {
  const { open, advance, values } = stepsOver(scope, node.iterable, node.names.length);
  const empty =
    node.item.kind === 'dict-entry' ? `new ${scope.emit.constant(Dict)}()` : scope.emit.emptyList();
  return `${open} const gathered = ${empty};
    while (${advance}) { ${turn(scope, node, values)} }
    return gathered;`;
}

/** For one that a closure has begun. Null if its turns need frames. */
export function compileGathering(unit: Unit, node: Comprehension): RestOfGathering | null {
  const emit = new Emitter(unit.ysh);
  const { advance, values } = cursorSteps('cursor', node.names.length);
  const code = unlessFrameIsNeeded(() => turn(FrameScope.current(emit, unit), node, values));
  if (code === null || unit.ysh.reflective) return null;
  return emit.buildForFrame(
    ['cursor', 'gathered'],
    `for (let turns = 0; turns < ${TURNS_PER_CALL}; turns++) { if (!${advance}) return true; ${code} }
    return false;`,
  ) as RestOfGathering;
}

export function comprehension(scope: JitScope, node: Comprehension): Code {
  if (scope.emit.ysh.reflective) return viaClosure(scope, node);
  const frameless = unlessFrameIsNeeded(() => ({
    js: scope.emit.calledOnTheSpot(() => gathering(scope, node)),
  }));
  return frameless ?? viaClosure(scope, node);
}
