/** Generates `if`, `and`, `or`, `//`, `try` and `label`. */

import { literal, type Node, type NodeOf } from '../syntax/tree.ts';
import { JqError } from '../values/value.ts';
import { type Context, member, type Next, notLast, small, truthy } from './context.ts';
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
    const body = generate(cx, node.body, input, each.isSmall ? small(guarded) : guarded);
    const handle = cx.computed(input, (error) => generate(cx, node.handler, error, notLast(each)));
    return `let ${isOutside} = false;\ntry { ${body} } ${catchClause(cx, isOutside, handle)}`;
  };
  if (node.handler.kind !== 'empty') return merged(cx, node, next, attempt);
  return cx.unit.singles.has(node.body) ? cx.joined(next, attempt) : attempt(next);
}

/** Runs code that may end early, by returning the token that it is given. */
export function breakable(cx: Context, body: (token: string) => string): string {
  return cx.keep(
    '{}',
    (token) =>
      `{ const broken = (function () {\n${body(token)}})(); if (broken !== undefined && broken !== ${token}) return broken; }\n`,
  );
}

export function label(cx: Context, node: NodeOf<'label'>, input: string, next: Next): string {
  return breakable(cx, (token) =>
    generate(cx.with(node.label, token), node.body, input, notLast(next)),
  );
}
