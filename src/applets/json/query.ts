/** The EXPR of the `json` applet. */

import type { JsonPath } from '../../lang/data/long-json.ts';
import { parseExpression } from '../../lang/parse/fragments.ts';
import { Source } from '../../lang/text/source.ts';
import { sourceText } from '../../runtime/interpreter/script.ts';
import type { Shell } from '../../runtime/interpreter/shell.ts';
import { readEmbedded } from '../../runtime/process/files.ts';
import { truthy } from '../../runtime/value/convert.ts';
import { Callable } from '../../runtime/value/entities.ts';
import { wrongType } from '../../runtime/value/expr-error.ts';
import { Dict, type Value } from '../../runtime/value/value.ts';
import { compileQuotedExpr } from '../../runtime/ysh/compile/calls.ts';
import { Unit } from '../../runtime/ysh/compile/unit.ts';
import type { ExprValue } from '../../runtime/ysh/core/code.ts';
import { yshOf } from '../../runtime/ysh/core/interpreter.ts';
import { parseSteps, pathOf, type Step } from './spelling.ts';

export type Consumer = (value: Value) => void;

export interface Query {
  /** Gives what takes each document, and passes its results to `emit`. */
  connect: (emit: Consumer) => Consumer;
  /** It looks at no other part of a document. */
  path: JsonPath;
}

export const identity: Query = { connect: (emit) => emit, path: [] };

/** What errors call the EXPR. */
export const EXPRESSION = '(expression)';

const library = '///ysh/list.ysh';
const libraryNames = /(?<![.\w])(?:abs|all|any|max|min|repeat|round|sum)\b/;

function compileStep(shell: Shell, step: Step, variables: Dict, next: Consumer): Consumer {
  if (step.kind === 'collect') {
    let items: Value[] = [];
    const run = compileSteps(shell, step.steps, variables, (item) => items.push(item));
    return (input) => {
      items = [];
      run(input);
      next(items);
    };
  }
  const source = new Source(EXPRESSION, step.code === 'length' ? 'len' : step.code);
  const unit = Unit.running(yshOf(shell), source);
  const expr = compileQuotedExpr(unit, parseExpression(source, shell))() as ExprValue;
  const { site } = expr.code;
  const { cells, evaluate } = expr.bind(['_val', ...variables.keys()]);
  variables.values().forEach((value, i) => {
    cells[i + 1].value = value;
  });
  return (input) => {
    cells[0].value = input;
    const value = evaluate();
    const result = value instanceof Callable ? value.call([input], null, site) : value;
    if (step.kind === 'value') return next(result);
    if (step.kind === 'select') return truthy(result) ? next(input) : undefined;
    if (!Array.isArray(result) && !(result instanceof Dict)) {
      throw wrongType('a value before []', 'a List or Dict', result, site);
    }
    for (const item of result.values()) next(item);
  };
}

function compileSteps(shell: Shell, steps: Step[], variables: Dict, emit: Consumer): Consumer {
  return steps.reduceRight((next, step) => compileStep(shell, step, variables, next), emit);
}

export function compileQuery(shell: Shell, text: string, variables: Dict): Query {
  if (libraryNames.test(text)) sourceText(shell, library, readEmbedded(library) ?? '', null);
  const steps = parseSteps(text, variables.keys());
  return { connect: (emit) => compileSteps(shell, steps, variables, emit), path: pathOf(steps[0]) };
}
