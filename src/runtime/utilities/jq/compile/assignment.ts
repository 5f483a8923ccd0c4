/** Generates `=`, `|=` and the arithmetic assignments. */

import type { Assignment } from '../syntax/tree.ts';
import { Editor } from '../values/editor.ts';
import type { Trail } from '../values/trail.ts';
import { keysOf } from './analysis.ts';
import { type Context, member, type Next, small, truthy } from './context.ts';
import { breakable } from './control.ts';
import { combinations, generate, operations } from './generate.ts';

function eachPath(
  cx: Context,
  { left, site, editor }: Assignment,
  input: string,
  use: Next,
): string {
  // This is a `setpath`, which in-place.ts has turned into an assignment.
  if (editor && left.kind === 'getpath') return generate(cx, left.body, input, use);
  const keys = keysOf(left, cx.unit.singles);
  if (keys !== null) {
    return combinations(cx, keys.toReversed(), input, (values) =>
      cx.keep(`[${values.toReversed().join(', ')}]`, use),
    );
  }
  return cx.keep(cx.trailFrom(input), (root) =>
    generate(
      cx.in('path'),
      left,
      root,
      (trail) => cx.at(site) + cx.keep(`${member<Trail>(trail, 'path')}()`, use),
    ),
  );
}

/** The names of what one assignment works with. */
interface Work {
  editor: string;
  result: string;
}

function store(
  cx: Context,
  { site }: Assignment,
  { editor, result }: Work,
  path: string,
  value: string,
): string {
  return `${cx.at(site)}${result} = ${member<Editor>(editor, 'set')}(${result}, ${path}, ${value});\n`;
}

function withOld(
  cx: Context,
  { site }: Assignment,
  { editor, result }: Work,
  path: string,
  use: Next,
): string {
  return cx.at(site) + cx.keep(`${member<Editor>(editor, 'take')}(${result}, ${path})`, use);
}

/** Each place takes the first result of the right side. Those that get none are deleted at the end. */
function update(cx: Context, node: Assignment, work: Work, input: string): string {
  const eachOld = (use: (path: string, old: string) => string): string =>
    eachPath(cx, node, input, (path) => withOld(cx, node, work, path, (old) => use(path, old)));
  if (cx.unit.singles.has(node.right)) {
    return eachOld((path, old) =>
      generate(cx, node.right, old, (value) => store(cx, node, work, path, value)),
    );
  }
  return cx.keep('[]', (doomed) => {
    const changes = eachOld((path, old) =>
      breakable(cx, (token) => {
        const takeFirst = small(
          (value) => `${store(cx, node, work, path, value)}return ${token};\n`,
        );
        return `{ ${generate(cx, node.right, old, takeFirst)} }\n${doomed}.push(${path});\n`;
      }),
    );
    const remove = `${member<Editor>(work.editor, 'remove')}(${work.result}, ${doomed})`;
    return `{ ${changes} }\n${work.result} = ${remove};\n`;
  });
}

function combine(cx: Context, node: Assignment, work: Work, path: string, value: string): string {
  const { operator } = node;
  if (operator === '' || operator === '|') return store(cx, node, work, path, value);
  if (operator === '+' || operator === '*') {
    const method = operator === '+' ? 'append' : 'multiply';
    return `${cx.at(node.site)}${work.result} = ${member<Editor>(work.editor, method)}(${work.result}, ${path}, ${value});\n`;
  }
  return withOld(cx, node, work, path, (old) =>
    store(
      cx,
      node,
      work,
      path,
      operator === '//'
        ? `${truthy(old)} ? ${old} : ${value}`
        : cx.call(operations[operator], old, value),
    ),
  );
}

export function assignment(cx: Context, node: Assignment, input: string, next: Next): string {
  const perform = (change: (work: Work) => string): string =>
    cx.keep(
      node.editor ? cx.nameOf(node.editor) : `new ${cx.unit.constant(Editor)}()`,
      (editor) => {
        const result = cx.unit.fresh('v');
        return `let ${result} = ${input};\n{ ${change({ editor, result })} }\n${next(result)}`;
      },
    );
  if (node.operator === '|') return perform((work) => update(cx, node, work, input));
  return generate(cx, node.right, input, (value) =>
    perform((work) => eachPath(cx, node, input, (path) => combine(cx, node, work, path, value))),
  );
}
