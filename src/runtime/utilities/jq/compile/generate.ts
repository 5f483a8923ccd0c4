/** Turns the tree of a filter into JavaScript. context.ts describes the code. */

import { OrderedDict, shapeOf, spellValues } from '../../../../lang/data/dict.ts';
import type { Arithmetic, Comparison, Node, NodeOf } from '../syntax/tree.ts';
import {
  asKey,
  descendants,
  Field,
  getPath,
  index,
  itemsIfAny,
  itemsOf,
  tryIndex,
} from '../values/access.ts';
import { add, divide, modulo, multiply, subtract } from '../values/arithmetic.ts';
import { compare, equal } from '../values/compare.ts';
import type { Editor } from '../values/editor.ts';
import type { Trail } from '../values/trail.ts';
import { constantOf } from './analysis.ts';
import { assignment } from './assignment.ts';
import { destructure, fold, until } from './bindings.ts';
import {
  type CompiledFilter,
  Context,
  invoke,
  member,
  type Next,
  notLast,
  type Progress,
  small,
  Unit,
} from './context.ts';
import { alternative, breakOut, conditional, label, logical, tryCatch } from './control.ts';
import { callFunction, defineFunctions } from './functions.ts';

export const operations = { '+': add, '-': subtract, '*': multiply, '/': divide, '%': modulo };

/** Evaluates a filter for its values, even within a path expression. */
export function generateValue(cx: Context, node: Node, input: string, next: Next): string {
  return generate(cx.in('value'), node, cx.valueOf(input), next);
}

/** Evaluates every combination of the filters' values. The first varies slowest. */
export function combinations(
  cx: Context,
  nodes: Node[],
  input: string,
  use: (values: string[]) => string,
): string {
  const from = (values: string[]): string =>
    values.length === nodes.length
      ? use(values)
      : generateValue(cx, nodes[values.length], input, (value) => from([...values, value]));
  return from([]);
}

export function indexStep(
  cx: Context,
  node: Omit<NodeOf<'index'>, 'kind' | 'target'>,
  target: string,
  key: string,
  next: Next,
): string {
  const { isOptional, site } = node;
  let read = cx.call(isOptional ? tryIndex : index, target, key);
  if (cx.tracksPaths) read = `${member<Trail>(target, isOptional ? 'tryIndex' : 'index')}(${key})`;
  else if (!isOptional && node.key.kind === 'literal' && typeof node.key.value === 'string') {
    read = `${member<Field>(cx.unit.constant(new Field(node.key.value)), 'of')}(${target})`;
  }
  return (
    cx.at(site) +
    cx.keep(read, isOptional ? (item) => `if (${item} !== undefined) { ${next(item)} }\n` : next)
  );
}

function eachItem(cx: Context, array: string, next: Next): string {
  return cx.keep(array, (items) => {
    const i = cx.unit.fresh('i');
    return `for (let ${i} = 0; ${i} < ${items}.length; ${i}++) { ${cx.keep(`${items}[${i}]`, next)} }\n`;
  });
}

function eachYielded(cx: Context, iterable: string, next: Next): string {
  const item = cx.unit.fresh('v');
  return `for (const ${item} of ${iterable}) { ${next(item)} }\n`;
}

function iterate(
  cx: Context,
  { target, isOptional, site }: NodeOf<'iterate'>,
  input: string,
  next: Next,
): string {
  return generate(cx, target, input, (container) => {
    const items = cx.tracksPaths
      ? `${member<Trail>(container, isOptional ? 'itemsIfAny' : 'items')}()`
      : cx.call(isOptional ? itemsIfAny : itemsOf, container);
    return cx.at(site) + eachItem(cx, items, next);
  });
}

function operate(cx: Context, operator: Arithmetic | Comparison, a: string, b: string): string {
  if (operator === '==' || operator === '!=')
    return (operator === '!=' ? '!' : '') + cx.call(equal, a, b);
  if (operator in operations) return cx.call(operations[operator as Arithmetic], a, b);
  return `${cx.call(compare, a, b)} ${operator} 0`;
}

function object(
  cx: Context,
  { entries, site }: NodeOf<'object'>,
  input: string,
  next: Next,
): string {
  const names = entries.flatMap(({ key }) =>
    key.kind === 'literal' && typeof key.value === 'string' ? [key.value] : [],
  );
  const shape = names.length === entries.length ? shapeOf(names) : null;
  const create = `new ${cx.unit.constant(OrderedDict)}`;
  if (shape !== null) {
    const nodes = entries.map(({ value }) => value);
    return combinations(cx, nodes, input, (values) =>
      cx.keep(`${create}(${cx.unit.constant(shape)}, ${spellValues(values)})`, next),
    );
  }
  return combinations(
    cx,
    entries.flatMap(({ key, value }) => [key, value]),
    input,
    (values) => {
      let result = `${create}()`;
      for (let i = 0; i < values.length; i += 2) {
        result = `${member<OrderedDict<never>>(result, 'set')}(${cx.call(asKey, values[i])}, ${values[i + 1]})`;
      }
      return cx.at(site) + cx.keep(result, next);
    },
  );
}

/** The last argument varies slowest. */
function native(cx: Context, node: NodeOf<'native' | 'stream'>, input: string, next: Next): string {
  return combinations(cx, node.args.toReversed(), input, (args) => {
    const call = cx.call(node.run, input, ...args.toReversed());
    return (
      cx.at(node.site) +
      (node.kind === 'native' ? cx.keep(call, next) : eachYielded(cx, call, next))
    );
  });
}

type Computation = NodeOf<
  | 'literal'
  | 'variable'
  | 'array'
  | 'object'
  | 'binary'
  | 'and'
  | 'or'
  | 'assign'
  | 'native'
  | 'stream'
  | 'path'
  | 'take'
  | 'releaseAll'
>;

/** These filters make new values, so they know nothing of paths. */
function compute(cx: Context, node: Computation, input: string, next: Next): string {
  const constant = constantOf(node);
  if (constant !== undefined) return next(cx.unit.constant(constant));
  switch (node.kind) {
    case 'literal':
      return next(cx.unit.constant(node.value));
    case 'variable':
      return next(cx.nameOf(node.variable));
    case 'array':
      return cx.keep(
        '[]',
        (items) =>
          `{ ${generate(
            cx,
            node.body,
            input,
            small((item) => `${items}.push(${item});\n`),
          )} }\n${next(items)}`,
      );
    case 'object':
      return object(cx, node, input, next);
    case 'binary':
      return combinations(
        cx,
        [node.right, node.left],
        input,
        ([b, a]) => cx.at(node.site) + cx.keep(operate(cx, node.operator, a, b), next),
      );
    case 'and':
    case 'or':
      return logical(cx, node, input, next);
    case 'assign':
      return assignment(cx, node, input, next);
    case 'native':
    case 'stream':
      return native(cx, node, input, next);
    case 'path':
      return cx.keep(cx.trailFrom(input), (root) =>
        generate(
          cx.in('path'),
          node.body,
          root,
          (trail) => cx.at(node.site) + cx.keep(`${member<Trail>(trail, 'path')}()`, next),
        ),
      );
    case 'take':
      return combinations(
        cx,
        node.keys.toReversed(),
        input,
        (keys) =>
          cx.at(node.site) +
          cx.keep(
            `${member<Editor>(cx.nameOf(node.editor), 'take')}(${input}, [${keys.toReversed().join(', ')}])`,
            next,
          ),
      );
    case 'releaseAll':
      return cx.keep(`${member<Editor>(cx.nameOf(node.editor), 'releaseAll')}(${input})`, next);
  }
}

/** Gives the code that runs `node` on `input`, and the consumer on each result. */
export function generate(cx: Context, node: Node, input: string, next: Next): string {
  switch (node.kind) {
    case 'identity':
      return next(input);
    case 'empty':
      return '';
    case 'descend':
      if (cx.tracksPaths) return eachYielded(cx, `${member<Trail>(input, 'descendants')}()`, next);
      return eachItem(cx, cx.call(descendants, input), next);
    case 'index':
      return generateValue(cx, node.key, input, (key) =>
        generate(cx, node.target, input, (target) => indexStep(cx, node, target, key, next)),
      );
    case 'iterate':
      return iterate(cx, node, input, next);
    case 'getpath':
      return generateValue(
        cx,
        node.body,
        input,
        (path) =>
          cx.at(node.site) +
          cx.keep(
            cx.tracksPaths
              ? `${member<Trail>(input, 'follow')}(${path})`
              : cx.call(getPath, input, path),
            next,
          ),
      );
    case 'pipe': {
      const after = cx.unit.singles.has(node.left) ? next : notLast(next);
      return generate(cx, node.left, input, (result) => generate(cx, node.right, result, after));
    }
    case 'comma':
      return cx.shared(
        next,
        (each) =>
          `{ ${generate(cx, node.left, input, notLast(each))} }\n{ ${generate(cx, node.right, input, each)} }\n`,
      );
    case 'alternative':
      return alternative(cx, node, input, next);
    case 'if':
      return conditional(cx, node, input, next);
    case 'try':
      return tryCatch(cx, node, input, next);
    case 'label':
      return label(cx, node, input, next);
    case 'break':
      return breakOut(cx, node);
    case 'bind': {
      const after = cx.unit.singles.bindsOnce(node.each) ? next : notLast(next);
      return destructure(cx, node.each, input, (inner, place) =>
        cx.tracksPaths && place !== input
          ? cx.keep(`${member<Trail>(place, 'become')}(${cx.valueOf(input)})`, (same) =>
              generate(inner, node.body, same, after),
            )
          : generate(inner, node.body, input, after),
      );
    }
    case 'fold':
      return fold(cx, node, input, next);
    case 'until':
      return until(cx, node, input, next);
    case 'define':
      return defineFunctions(cx, node, input, next);
    case 'call':
      return callFunction(cx, node, input, next);
    case 'parameter':
      return invoke(cx.procedureOf(node.parameter).nameFor(cx.mode), input, cx.callback(next));
    default:
      return compute(cx.in('value'), node, cx.valueOf(input), cx.computed(input, next));
  }
}

export function compileFilter(node: Node): { run: CompiledFilter; progress: Progress } {
  const unit = new Unit();
  const body = generate(
    new Context(unit),
    node,
    'input',
    small((result) => `emit(${result});\n`),
  );
  return {
    run: unit.link(`(function filter(input, emit) {\n${body}})`) as CompiledFilter,
    progress: unit.progress,
  };
}
