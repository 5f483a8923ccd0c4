import type { Command } from '../../lang/syntax/commands.ts';
import { noCode } from '../state/assumptions.ts';
import type { Run } from '../state/flow.ts';
import type { Compiler } from './compiler.ts';

/** Code that replaces itself with a faster version, so callers must read `run` each time. */
export interface Tiered {
  run: Run;
}

/** Generates code for the shell's present key. The code calls `otherwise` under any other key. */
type Generate = (otherwise: Run) => Run;

/** Scripts switch among a few sets of options, but each new definition makes a new key. */
const mostVersions = 4;

/** Makes `holder` run closures until they have run often enough to be worth generating code. */
export function upgradeWhenHot(
  c: Compiler,
  holder: Tiered,
  closures: Run,
  generate: Generate,
): Tiered {
  const { modes, setup } = c.shell;
  let versions: Map<number, Run> | null = null;
  let runs = 0;
  const choose = (): number => {
    const key = modes.codeKey;
    let version = versions?.get(key);
    if (version === undefined) {
      if (key === noCode || runs++ < setup.hotAfter) return closures();
      if (versions === null || versions.size === mostVersions) versions = new Map();
      version = generate(choose);
      versions.set(key, version);
      runs = 0;
    }
    holder.run = version;
    return version();
  };
  holder.run = choose;
  return holder;
}

/** Makes the body or the condition of a loop, or the body of a function, tiered. */
export function tiered(
  c: Compiler,
  node: Command,
  closures: Run,
  last: boolean = false,
  holder?: Tiered,
): Tiered {
  return upgradeWhenHot(c, holder ?? { run: closures }, closures, (otherwise) =>
    c.shell.services.jit.generate(c, node, last, otherwise),
  );
}

/** Makes the condition of a loop tiered. */
export function tieredTest(c: Compiler, node: Command): Tiered {
  const closures = c.tested(node);
  return upgradeWhenHot(c, { run: closures }, closures, (otherwise) =>
    c.shell.services.jit.generateTest(c, node, otherwise),
  );
}
