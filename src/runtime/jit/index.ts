/**
 * The second tier: hot code as JavaScript source. It covers the common commands in their plain
 * cases (see attempt.ts), and calls closures for the rest. Loops stay closures, and each has its
 * condition and body generated apart, so a running loop gains at once.
 */

import type { Command } from '../../lang/syntax/commands.ts';
import type { Arith } from '../../lang/syntax/words.ts';
import type { Compiler } from '../interpreter/compiler.ts';
import type { Run } from '../state/flow.ts';
import { arithTruth } from './arith.ts';
import { Generator } from './commands.ts';
import { Emitter } from './emitter.ts';
import { liveObjects } from './members.ts';

function link({ shell }: Compiler, emit: Emitter, body: string): Run {
  return emit.link(liveObjects(shell), [], `let r = 0;\n${body}\nreturn r;`) as Run;
}

export function generate(c: Compiler, node: Command, last: boolean): Run {
  const emit = new Emitter();
  return link(c, emit, new Generator(c, emit).command(node, { tested: false, last }));
}

/** One of the three expressions of `for (( ))`; `closure` is its first tier. */
export function generateStep(c: Compiler, { parts }: Arith, closure: Run): Run {
  const emit = new Emitter();
  const body = new Generator(c, emit).attempt(
    (a) => `r = ${arithTruth(a, parts)} ? 0 : 1;`,
    () => `r = ${emit.constant(closure)}();`,
  );
  return body === null ? closure : link(c, emit, body);
}
