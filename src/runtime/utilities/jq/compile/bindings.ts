/** Generates `as`, `reduce`, `foreach` and `until`. */

import type { Destructuring, Fold, NodeOf, Pattern } from '../syntax/tree.ts';
import { Editor } from '../values/editor.ts';
import type { Trail } from '../values/trail.ts';
import { type Context, invoke, member, type Next, notLast, small, truthy } from './context.ts';
import { catchClause } from './control.ts';
import { generate, generateValue, indexStep } from './generate.ts';
import { InPlace } from './in-place.ts';

/** In a path expression, `place` is the trail of the part that was taken out last. */
type Body = (inner: Context, place: string) => string;

function match(
  cx: Context,
  { variable, parts, site }: Pattern,
  subject: string,
  body: Body,
): string {
  const from = (inner: Context, count: number, place: string): string => {
    if (count === parts.length) return body(inner, place);
    const { key, pattern } = parts[count];
    return generateValue(inner, key, subject, (name) =>
      indexStep(inner, { key, site, isOptional: false }, subject, name, (part) =>
        match(inner, pattern, part, (deeper, last) => from(deeper, count + 1, last)),
      ),
    );
  };
  return from(variable === null ? cx : cx.with(variable, cx.valueOf(subject)), 0, subject);
}

/** Tries each pattern in turn, until the body runs without an error. */
function matchAny(
  cx: Context,
  { patterns, variables }: Destructuring,
  subject: string,
  body: (inner: Context) => string,
): string {
  const names = variables.map(() => cx.unit.fresh('v'));
  const inner = variables.reduce((outer, variable, i) => outer.with(variable, names[i]), cx);
  const unset = variables.reduce((outer, variable) => outer.with(variable, 'null'), cx.in('value'));
  return cx.keep(`(function (${names.join(', ')}) {\n${body(inner.guarded())}})`, (run) => {
    const attempts = patterns.map((pattern) =>
      match(unset, pattern, subject, (bound) =>
        invoke(run, ...variables.map((variable) => bound.nameOf(variable))),
      ),
    );
    return attempts.reduceRight(
      (rest, attempt) => `try { ${attempt} } ${catchClause(cx, 'false', () => rest)}`,
    );
  });
}

export function destructure(cx: Context, each: Destructuring, input: string, body: Body): string {
  const { source, patterns } = each;
  return generateValue(cx, source, input, (value) => {
    if (patterns.length > 1) return matchAny(cx, each, value, (inner) => body(inner, input));
    if (patterns[0].parts.length > 0 && source.kind === 'identity')
      return match(cx, patterns[0], input, body);
    return match(cx.in('value'), patterns[0], value, (inner) => body(inner.in(cx.mode), input));
  });
}

function loop(
  cx: Context,
  { each, update, extract }: Fold,
  input: string,
  first: string,
  next: Next,
): string {
  const state = cx.unit.fresh('state');
  // An update without a result leaves null.
  const clear = `${state} = ${cx.tracksPaths ? `${member<Trail>(input, 'become')}(null)` : 'null'};\n`;
  const steps = destructure(cx, each, input, (inner) =>
    cx.keep(state, (old) => {
      const store = (result: string): string => `${state} = ${result};\n`;
      const after =
        extract === null
          ? small(store)
          : (result: string) => store(result) + generate(inner, extract, result, next);
      return clear + generate(inner, update, old, after);
    }),
  );
  return `let ${state} = ${first};\n{ ${steps} }\n${extract === null ? cx.keep(state, next) : ''}`;
}

export function fold(cx: Context, node: Fold, input: string, next: Next): string {
  const { singles } = cx.unit;
  return generate(cx, node.start, input, (first) => {
    // A second result, or a second pattern, would need the state as it was.
    if (cx.tracksPaths || !singles.has(node.update) || node.each.patterns.length > 1) {
      return loop(cx, node, input, first, notLast(next));
    }
    const rewriter = new InPlace(cx.unit);
    const update = rewriter.edits(node.update);
    const extract = node.extract && rewriter.reads(node.extract);
    return cx.keep(`new ${cx.unit.constant(Editor)}()`, (editor) =>
      loop(
        cx.with(rewriter.editor, editor),
        { ...node, update, extract },
        input,
        first,
        notLast(next),
      ),
    );
  });
}

export function until(cx: Context, node: NodeOf<'until'>, input: string, next: Next): string {
  if (cx.tracksPaths || !cx.unit.singles.has(node))
    return generate(cx, node.general, input, notLast(next));
  const rewriter = new InPlace(cx.unit);
  const [state, rounds] = [cx.unit.fresh('state'), cx.unit.fresh('rounds')];
  return cx.keep(`new ${cx.unit.constant(Editor)}()`, (editor) => {
    const inner = cx.with(rewriter.editor, editor);
    const round = cx.keep(
      state,
      (old) =>
        generate(
          inner,
          rewriter.reads(node.done),
          old,
          (test) => `if ${truthy(test)} break ${rounds};\n`,
        ) + generate(inner, rewriter.edits(node.step), old, (result) => `${state} = ${result};\n`),
    );
    return `let ${state} = ${input};\n${rounds}: for (;;) { ${round} }\n${cx.keep(state, next)}`;
  });
}
