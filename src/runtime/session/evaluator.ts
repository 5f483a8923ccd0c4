import { changeCase } from '../expand/characters.ts';
import type { Shell } from '../interpreter/shell.ts';
import type { Evaluator } from '../state/variables.ts';
import defer * as ysh from '../ysh/index.ts';
import { evaluateArithmetic } from '../interpreter/arith/arith.ts';
import { subscriptFromText } from '../interpreter/arith/subscripts.ts';

export function makeEvaluator(shell: Shell): Evaluator {
  return {
    arithmetic: (text) => evaluateArithmetic(shell, text),
    subscript: (text) => subscriptFromText(shell, text),
    changeCase: (text, flags) => changeCase(text, flags, shell.locale.utf8),
    stringify: (value) => ysh.stringify(value),
    joiner: () => shell.splitter().joiner,
    warn: (message) => shell.warn(message),
  };
}
