/** The shell's own substitutions within expressions. */

import { decodeJ8Lines } from '../../../lang/data/j8-lines.ts';
import type { CommandSub, DoubleQuoted, Param } from '../../../lang/syntax/words.ts';
import { Mode } from '../../expand/piece.ts';
import { compileParts } from '../../interpreter/words/pieces.ts';
import { compileCommandSub } from '../../interpreter/words/substitutions.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import { withCodecErrors } from '../functions/text.ts';
import type { Evaluate } from './expressions.ts';
import type { Unit } from './unit.ts';

export function splitLines(output: string): string[] {
  return withCodecErrors(() => decodeJ8Lines(output));
}

/** An expression has no status to carry a failure, so one is an error whatever the options. */
function compileCapture(unit: Unit, node: CommandSub): Evaluate {
  const { shell } = unit.ysh;
  const [capture, site] = [
    compileCommandSub(unit.compiler, node, !shell.options.parse_proc),
    unit.site(node),
  ];
  return () => {
    const output = capture();
    const status = shell.status.substitution;
    if (status === 0) return node.open === '@(' ? splitLines(output) : output;
    const message = `command substitution failed with status ${status}`;
    throw new ShellError(message, { status, site, reach: Reach.Shell });
  };
}

export function compileSubstitution(unit: Unit, node: DoubleQuoted | Param | CommandSub): Evaluate {
  if (node.kind === 'command-sub') return compileCapture(unit, node);
  return compileParts(unit.compiler, [node], node.kind === 'param' ? Mode.Literal : Mode.Quoted)
    .text;
}
