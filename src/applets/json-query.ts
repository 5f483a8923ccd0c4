/** The EXPR of the `json` applet. */

import { parseExpression } from '../lang/parse/fragments.ts';
import { Source } from '../lang/text/source.ts';
import type { Shell } from '../runtime/shell.ts';
import { wrongType } from '../runtime/value/expr-error.ts';
import { Dict, type Value } from '../runtime/value/value.ts';
import type { ExprValue } from '../runtime/ysh/code.ts';
import { compileQuotedExpr } from '../runtime/ysh/compile/calls.ts';
import { Unit } from '../runtime/ysh/compile/unit.ts';
import { yshOf } from '../runtime/ysh/interpreter.ts';

/** Gives `emit` each result for one document. */
export type Query = (document: Value, emit: (result: Value) => void) => void;

// A string, which is skipped, or a dot where an operand starts, with a quoted key if it has one.
const stringOrDot =
  /[ub]'(?:\\.|[^'])*'|'[^']*'|"(?:\\.|[^"])*"|(?<![\w)\]}'".])\.(?:("[^"]*")|(?=[A-Za-z_[),]|$)|(?<=^\.)(?= ))/g;

/** Spells out `.name`, `.[0]`, `."some key"` and `.` as YSH. */
function withoutDots(text: string): string {
  return text
    .trim()
    .replace(stringOrDot, (found, key: string | undefined, at: number, whole: string) => {
      if (!found.startsWith('.')) return found;
      if (key !== undefined) return `_val[${key}]`;
      return /[A-Za-z_]/.test(whole.charAt(at + 1)) ? '_val.' : '_val';
    });
}

export function compileQuery(shell: Shell, text: string, variables: Dict): Query {
  const spelled = withoutDots(text);
  const eachItem = /[\w)\]]\[\]$/.test(spelled);
  const source = new Source('(expression)', eachItem ? spelled.slice(0, -2) : spelled);
  const unit = Unit.running(yshOf(shell), source);
  const expr = compileQuotedExpr(unit, parseExpression(source, shell))() as ExprValue;
  const { cells, evaluate } = expr.bind(['_val', ...variables.keys()]);
  variables.values().forEach((value, i) => (cells[i + 1].value = value));
  return (document, emit) => {
    cells[0].value = document;
    const result = evaluate();
    if (!eachItem) emit(result);
    else if (Array.isArray(result) || result instanceof Dict)
      for (const item of result.values()) emit(item);
    else throw wrongType('a value before []', 'a List or Dict', result, expr.code.site);
  };
}
