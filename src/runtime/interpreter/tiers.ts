import type { Command } from '../../lang/syntax/commands.ts';
import type { Run } from '../state/flow.ts';
import type { Compiler } from './compiler.ts';

/** Code that replaces itself with a faster version, so callers must read `run` each time. */
export interface Tiered {
  run: Run;
}

/** Makes `holder` run closures until they have run often enough to be worth `faster`. */
export function upgradeWhenHot(
  c: Compiler,
  holder: Tiered,
  closures: Run,
  faster: () => Run,
): Tiered {
  const { shell } = c;
  let runs = 0;
  holder.run = () => {
    if (runs++ < shell.setup.hotAfter || !shell.modes.jitEnabled) return closures();
    holder.run = faster();
    return holder.run();
  };
  return holder;
}

/** The body or the condition of a loop, or the body of a function. */
export function tiered(
  c: Compiler,
  node: Command,
  closures: Run,
  last: boolean = false,
  holder?: Tiered,
): Tiered {
  return upgradeWhenHot(c, holder ?? { run: closures }, closures, () =>
    c.shell.services.jit.generate(c, node, last),
  );
}
