/** Generates `if`, `and`, `or`, `//`, `try` and `label`. */

import { literal, type Node, type NodeOf } from '../syntax/tree.ts';
import { equal } from '../values/compare.ts';
import { JqError, type Json, objectOf, raise } from '../values/value.ts';
import {
  type Context,
  type Label,
  member,
  type Next,
  notLast,
  type Progress,
  small,
  truthy,
} from './context.ts';
import { generate, generateValue } from './generate.ts';

/** For a filter whose results come from several places in its code. */
export function merged(cx: Context, node: Node, next: Next, use: (next: Next) => string): string {
  if (next.isSmall) return use(next);
  return cx.unit.singles.has(node) ? cx.joined(next, use) : cx.shared(next, use);
}

export function conditional(cx: Context, node: NodeOf<'if'>, input: string, next: Next): string {
  const branch = (each: Next): string => {
    const after = cx.unit.singles.has(node.condition) ? each : notLast(each);
    return generateValue(
      cx,
      node.condition,
      input,
      (test) =>
        `if ${truthy(test)} { ${generate(cx, node.then, input, after)} } else { ${generate(cx, node.otherwise, input, after)} }\n`,
    );
  };
  const hasOneBranch = node.then.kind === 'empty' || node.otherwise.kind === 'empty';
  return hasOneBranch ? branch(next) : merged(cx, node, next, branch);
}

export function logical(
  cx: Context,
  node: NodeOf<'and' | 'or'>,
  input: string,
  next: Next,
): string {
  const right: Node = {
    kind: 'if',
    condition: node.right,
    then: literal(true),
    otherwise: literal(false),
  };
  const [then, otherwise] = node.kind === 'and' ? [right, literal(false)] : [literal(true), right];
  return conditional(cx, { kind: 'if', condition: node.left, then, otherwise }, input, next);
}

export function alternative(
  cx: Context,
  node: NodeOf<'alternative'>,
  input: string,
  next: Next,
): string {
  return merged(cx, node, next, (each) => {
    const found = cx.unit.fresh('found');
    const left = generate(
      cx,
      node.left,
      input,
      (result) => `if ${truthy(cx.valueOf(result))} { ${found} = true; ${each(result)} }\n`,
    );
    return `let ${found} = false;\n{ ${left} }\nif (!${found}) { ${generate(cx, node.right, input, each)} }\n`;
  });
}

/** A `catch` for the errors of the jq language, which hands on the error's value. */
export function catchClause(cx: Context, isForeign: string, handle: Next): string {
  const error = cx.unit.fresh('e');
  const rethrow = `if (${isForeign} || !(${error} instanceof ${cx.unit.constant(JqError)})) throw ${error};\n`;
  return `catch (${error}) { ${rethrow}${cx.keep(member<JqError>(error, 'value'), handle)} }\n`;
}

export function tryCatch(cx: Context, node: NodeOf<'try'>, input: string, next: Next): string {
  const attempt = (each: Next): string => {
    // The consumer runs within the `try`, but its errors must not be caught here.
    const isOutside = cx.unit.fresh('outside');
    const guarded = (result: string): string =>
      `${isOutside} = true; { ${each(result)} } ${isOutside} = false;\n`;
    const body = generate(cx.guarded(), node.body, input, each.isSmall ? small(guarded) : guarded);
    const handle = cx.computed(input, (error) => generate(cx, node.handler, error, notLast(each)));
    return `let ${isOutside} = false;\ntry { ${body} } ${catchClause(cx, isOutside, handle)}`;
  };
  if (node.handler.kind !== 'empty') return merged(cx, node, next, attempt);
  return cx.unit.singles.has(node.body) ? cx.joined(next, attempt) : attempt(next);
}

function catchingReturn(token: string, body: string): string {
  return `{ const broken = (function () {\n${body}})(); if (broken !== undefined && broken !== ${token}) return broken; }\n`;
}

/** Runs code that may end early, by returning the token that it is given. */
export function breakable(cx: Context, body: (token: string) => string): string {
  return cx.keep('{}', (token) => catchingReturn(token, body(token)));
}

/** This is what a `catch` sees of a `break`. */
function numberedLabel(progress: Progress): Json {
  return objectOf({ __jq: progress.labels++ });
}

function isBreak(error: unknown, token: Json): boolean {
  return error instanceof JqError && equal(error.value, token);
}

export function label(cx: Context, node: NodeOf<'label'>, input: string, next: Next): string {
  const { unit } = cx;
  const target: Label = { token: unit.fresh('v'), isRaised: false };
  const { token } = target;
  const body = generate(cx.with(node.label, target), node.body, input, notLast(next));
  const run = catchingReturn(token, body);
  if (!target.isRaised) return `const ${token} = {};\n${run}`;
  return `const ${token} = ${cx.call(numberedLabel, unit.constant(unit.progress))};
    try { ${run} } catch (error) { if (!${cx.call(isBreak, 'error', token)}) throw error; }\n`;
}

/** A `break` is an error that `try` can catch. Where none can, a return does the same much faster. */
export function breakOut(cx: Context, node: NodeOf<'break'>): string {
  const target = cx.labelOf(node.label);
  if (!cx.isGuardedSince(node.label)) return `return ${target.token};\n`;
  target.isRaised = true;
  return `${cx.call(raise, target.token)};\n`;
}
