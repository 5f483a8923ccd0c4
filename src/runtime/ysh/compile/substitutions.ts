/** The shell's own substitutions within expressions, and the filters that YSH adds to words. */

import { escapers } from '../../../lang/data/escapers.ts';
import { decodeJ8Lines } from '../../../lang/data/j8-lines.ts';
import type { CommandSub, DoubleQuoted, Param } from '../../../lang/syntax/words.ts';
import type { Site } from '../../../lang/text/source.ts';
import defer * as printf from '../../builtins/printf.ts';
import { compileParts, Mode } from '../../compile/pieces.ts';
import { compileCommandSub } from '../../compile/substitutions.ts';
import { Reach, ShellError } from '../../errors.ts';
import { didYouMean, exprError } from '../../value/expr-error.ts';
import { withCodecErrors } from '../functions/text.ts';
import type { Evaluate } from './expressions.ts';
import type { Unit } from './unit.ts';

export function splitLines(output: string): string[] {
  return withCodecErrors(() => decodeJ8Lines(output));
}

/** An expression has no status to carry a failure, so one is an error whatever the options. */
function compileCapture(unit: Unit, node: CommandSub): Evaluate {
  const { shell } = unit.ysh;
  const [capture, site] = [compileCommandSub(unit.compiler, node), unit.site(node)];
  return () => {
    const output = capture();
    const status = shell.substitutionStatus;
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

export function filterNamed(name: string, site?: Site): (text: string) => string {
  const refuse = (): never => {
    const hint =
      didYouMean(name, escapers.keys()) ?? `the filters are ${[...escapers.keys()].join(', ')}`;
    throw exprError(`there is no filter '${name}'`, site, hint);
  };
  return escapers.get(name) ?? refuse;
}

/** `${x|html}` and `${x %.2f}` */
export function compileFormattedParam(unit: Unit, node: Param): () => string {
  const { op } = node;
  const { text } = compileParts(unit.compiler, [{ ...node, op: null }], Mode.Quoted);
  if (op?.kind === 'format') return () => printf.formatOne(unit.ysh.shell, op.spec, text());
  const filter = filterNamed(op?.kind === 'filter' ? op.name : '', unit.site(node));
  return () => filter(text());
}
