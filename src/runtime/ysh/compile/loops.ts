/** Compiles YSH's `for` and `while`. */

import type { While } from '../../../lang/syntax/commands.ts';
import type { ForEach } from '../../../lang/syntax/ysh.ts';
import type { Run } from '../../state/flow.ts';
import type { Ysh } from '../core/interpreter.ts';
import { compileExpr } from './expressions.ts';
import { Cursor, splicedOrKeys, turnFrames } from './iteration.ts';
import { finishLoop, tieredLoop } from './tiers.ts';
import type { Unit } from './unit.ts';

export function compileCursor(unit: Unit, node: ForEach): () => Cursor {
  const { iterable, names } = node;
  if (!Array.isArray(iterable)) {
    const [evaluate, site] = [compileExpr(unit, iterable), unit.site(iterable)];
    return () => Cursor.over(unit.ysh, evaluate(), names.length, site);
  }
  const only =
    iterable.length === 1 && iterable[0].parts.length === 1 ? iterable[0].parts[0] : null;
  if (only?.kind !== 'splice') {
    const words = unit.words(iterable);
    return () => Cursor.overList(words());
  }
  const [evaluate, site] = [compileExpr(unit, only.expr), unit.site(only)];
  return () => Cursor.overList(splicedOrKeys(evaluate(), site));
}

type Turn = (cursor: Cursor) => number;

/** Under `for_loop_frames`, a turn binds the names in a frame of its own. */
function turnWithFrame(unit: Unit, node: ForEach): Turn {
  const inner = unit.nested('loop');
  const [frameFor, body] = [turnFrames(inner, node.names), inner.body(node.body)];
  return (cursor) => {
    unit.ysh.vars.frame = frameFor(cursor);
    return body();
  };
}

function turnWithoutFrame(unit: Unit, node: ForEach): Turn {
  const { ysh } = unit;
  const variables = node.names.map(({ name }) => unit.variable(name)).reverse();
  const body = unit.body(node.body);
  return (cursor) => {
    variables.forEach((variable, i) => ysh.store(variable.target(ysh.frame), cursor.fromLast(i)));
    return body();
  };
}

/** Restores what a loop changes, however it ends. */
function looping<T>(ysh: Ysh, run: (state: T) => number): (state: T) => number {
  const { shell, vars } = ysh;
  return (state) => {
    const { frame } = vars;
    const { loopDepth } = shell.nesting;
    shell.nesting.loopDepth++;
    try {
      return run(state);
    } finally {
      vars.frame = frame;
      shell.nesting.loopDepth = loopDepth;
    }
  };
}

/** After each turn: null to go on, or else what the loop gives. */
function afterTurn(ysh: Ysh, status: number): number | null {
  const flow = status < 0 || ysh.shell.traps.pending[0] === 0 ? status : ysh.shell.conclude(0);
  return flow < 0 ? ysh.afterTurn(flow) : null;
}

export function compileForEach(unit: Unit, node: ForEach): Run {
  const { ysh } = unit;
  const { shell, vars } = ysh;
  const [open, site] = [compileCursor(unit, node), unit.site(node)];
  let [framed, plain]: (Turn | null)[] = [null, null];
  const compiled = tieredLoop(unit, node);
  const run = looping(ysh, (cursor: Cursor) => {
    const { frame } = vars;
    const turn = shell.options.for_loop_frames
      ? (framed ??= turnWithFrame(unit, node))
      : (plain ??= turnWithoutFrame(unit, node));
    for (let status = 0; ; vars.frame = frame) {
      const rest = compiled();
      if (rest !== null) return finishLoop(rest, cursor, Math.max(status, 0));
      if (!cursor.advance()) {
        shell.status.last = Math.max(status, 0);
        return shell.status.last;
      }
      const result = afterTurn(ysh, (status = turn(cursor)));
      if (result !== null) return result;
    }
  });
  return () => {
    shell.current.site = site;
    return run(open());
  };
}

export function compileWhile(unit: Unit, node: While): Run {
  const { ysh } = unit;
  const { shell } = ysh;
  const [condition, body] = [unit.compiler.tested(node.condition), unit.body(node.body)];
  const compiled = tieredLoop(unit, node);
  const run = looping(ysh, () => {
    for (let status = 0; ;) {
      const rest = compiled();
      if (rest !== null) return finishLoop(rest, null, Math.max(status, 0));
      const tested = shell.test(condition);
      if (tested >= 0 && (tested === 0) === node.until) {
        shell.status.last = Math.max(status, 0);
        return shell.status.last;
      }
      const result = afterTurn(ysh, (status = tested < 0 ? tested : body()));
      if (result !== null) return result;
    }
  });
  return () => run(null);
}
