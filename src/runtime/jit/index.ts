/**
 * The second tier: hot code as JavaScript source. It covers the common commands in their plain
 * cases (see attempt.ts), and calls closures for the rest. Loops stay closures, and each has its
 * condition and body generated apart, so a running loop gains at once.
 */

import type { Command } from '../../lang/syntax/commands.ts';
import type { Arith } from '../../lang/syntax/words.ts';
import type { Compiler } from '../interpreter/compiler.ts';
import type { CommandSite } from '../state/current-command.ts';
import type { Run } from '../state/flow.ts';
import { arithTruth } from './arith.ts';
import { Generator } from './commands.ts';
import { Emitter } from './emitter.ts';
import { live, liveObjects } from './members.ts';

function link({ shell }: Compiler, emit: Emitter, body: string, otherwise: Run): Run {
  const guard = `if (${live.modes.codeKey} !== ${shell.modes.codeKey}) return ${emit.constant(otherwise)}();`;
  return emit.link(liveObjects(shell), [], `${guard}\nlet r = 0;\n${body}\nreturn r;`) as Run;
}

export function generate(c: Compiler, node: Command, last: boolean, otherwise: Run): Run {
  const emit = new Emitter();
  const at = { tested: false, last, negations: 0 };
  return link(c, emit, new Generator(c, emit).command(node, at), otherwise);
}

export function generateTest(c: Compiler, node: Command, otherwise: Run): Run {
  const emit = new Emitter();
  // The loop itself counts the condition as tested.
  const at = { tested: false, last: false, negations: 0 };
  return link(c, emit, new Generator(c, emit).checked(node, at), otherwise);
}

/** Generates one of the three expressions of `for (( ))`. `closure` is its first tier. */
export function generateStep(
  c: Compiler,
  { parts }: Arith,
  site: CommandSite,
  closure: Run,
  otherwise: Run,
): Run {
  const emit = new Emitter();
  const body = new Generator(c, emit).attempt(
    (a) => `r = ${arithTruth(a, parts)} ? 0 : 1; ${live.current.site} = ${emit.constant(site)};`,
    () => `r = ${emit.constant(closure)}();`,
  );
  return body === null ? closure : link(c, emit, body, otherwise);
}
