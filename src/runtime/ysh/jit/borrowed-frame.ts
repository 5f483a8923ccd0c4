/** The way out for a generated command, once an option or a definition has changed under it. */

import type { Simple } from '../../../lang/syntax/commands.ts';
import { walk } from '../../../lang/syntax/walk.ts';
import { isName, type Stored } from '../../state/cell.ts';
import type { Run } from '../../state/flow.ts';
import { Unit } from '../compile/unit.ts';
import { Frame } from '../core/frame.ts';
import type { JitScope } from './scopes.ts';

/** Code that runs the command as a closure, even where there is no frame. */
export function asClosure(scope: JitScope, node: Simple, name: string): string {
  const { emit, unit } = scope;
  if (scope.hasFrame) return emit.call(unit.compiler.later(node));
  const mentioned = new Set([name, 'IFS']);
  walk(node, (inner) => {
    if ((inner.kind === 'name' || inner.kind === 'param') && isName(inner.name))
      mentioned.add(inner.name);
    return true;
  });
  const names = [...mentioned];
  const block = Unit.at(unit.ysh, unit.source, unit.module).nested('block');
  const closure: Run = block.body(node);
  // The locals are JavaScript's own, so the closure gets a frame with copies of them.
  const run = (values: Stored[]): number => {
    const frame = new Frame(block.localScope, null, unit.ysh.frame, unit.ysh.vars.depth);
    names.forEach((local, i) => {
      const variable = block.variable(local);
      if (values[i] !== variable.find(frame).value) frame.define(variable, values[i]);
    });
    return block.enter(frame, closure);
  };
  return emit.call(run, `[${names.map((local) => scope.stored(local)).join(', ')}]`);
}
