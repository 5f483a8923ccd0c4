/**
 * Lets `reduce`, `foreach` and `until` change their state in place, where copying it at each step would take
 * quadratic time. The update is rewritten so that it either edits the state through one Editor, or
 * releases whatever part of the state it looks at.
 */

import { has, length, setPath } from '../library/collections.ts';
import { bindEach } from '../syntax/parser.ts';
import { type Binding, empty, identity, type Node, type NodeOf, pipe } from '../syntax/tree.ts';
import { deletePaths } from '../values/deletion.ts';
import { keysOf } from './analysis.ts';
import type { Unit } from './context.ts';

/** Whether the results are sure to hold no part of the input. */
function onlyMeasures(node: Node): boolean {
  if (node.kind === 'native')
    return (node.run === length || node.run === has) && node.args.every(onlyMeasures);
  if (node.kind === 'binary') return onlyMeasures(node.left) && onlyMeasures(node.right);
  return (
    node.kind === 'literal' ||
    node.kind === 'variable' ||
    (node.kind === 'pipe' && onlyMeasures(node.left))
  );
}

/** All the arguments are evaluated before a parameter is bound, since a recursive call may mention those. */
function inlined({ callee: { parameters, body }, args, site }: NodeOf<'call'>): Node {
  const copies = parameters.map((parameter) => ({
    ...parameter,
    variable: parameter.variable && { name: 'argument' },
  }));
  const bound = copies.reduceRight(
    (inner, { variable }, i) =>
      variable ? bindEach({ kind: 'variable', variable }, parameters[i], inner, site) : inner,
    body,
  );
  return copies.reduceRight((inner, copy, i) => bindEach(args[i], copy, inner, site), bound);
}

export class InPlace {
  readonly editor: Binding = { name: 'editor' };

  constructor(private readonly unit: Unit) {}

  /** For a filter whose one result is the next state. */
  edits(node: Node): Node {
    const { editor } = this;
    switch (node.kind) {
      case 'identity':
        return node;
      case 'pipe':
        return { ...node, left: this.edits(node.left), right: this.edits(node.right) };
      case 'if':
        return {
          ...node,
          condition: this.reads(node.condition),
          then: this.edits(node.then),
          otherwise: this.edits(node.otherwise),
        };
      case 'bind':
        // The keys of a pattern see only the value that it takes apart.
        return {
          ...node,
          each: { ...node.each, source: this.reads(node.each.source) },
          body: this.edits(node.body),
        };
      case 'binary':
        if ((node.operator !== '+' && node.operator !== '*') || node.left.kind !== 'identity')
          break;
        return {
          kind: 'assign',
          operator: node.operator,
          left: identity,
          right: this.reads(node.right),
          site: node.site,
          editor,
        };
      case 'native': {
        const left = this.deletedBy(node);
        if (left)
          return this.edits({ kind: 'assign', operator: '|', left, right: empty, site: node.site });
        if (node.run !== setPath) break;
        const [path, right] = node.args.map(this.reads);
        return {
          kind: 'assign',
          operator: '',
          left: { kind: 'getpath', body: path, site: node.site },
          right,
          site: node.site,
          editor,
        };
      }
      case 'call': {
        const { parameters } = node.callee;
        // To inline each call only once puts an end to recursion.
        if (this.unit.inlined.has(node) || parameters.some(({ isCalled }) => isCalled)) break;
        this.unit.inlined.add(node);
        return this.edits(inlined(node));
      }
      case 'assign': {
        if (keysOf(node.left, this.unit.singles) === null) break;
        const right = node.operator === '|' ? node.right : this.reads(node.right);
        return { ...node, left: this.steps(node.left), right, editor };
      }
    }
    return pipe(this.reads(node), { kind: 'releaseAll', editor });
  }

  /** For a filter that has the state as its input, and whose results may outlive the step. */
  readonly reads = (node: Node): Node => {
    const { editor } = this;
    switch (node.kind) {
      case 'literal':
      case 'variable':
      case 'empty':
      case 'break':
        return node;
      case 'index': {
        const keys = keysOf(node, this.unit.singles);
        if (keys !== null)
          return { kind: 'take', editor, keys: keys.map(this.reads), site: node.site };
        return { ...node, target: this.reads(node.target), key: this.reads(node.key) };
      }
      case 'pipe':
        if (keysOf(node.left, this.unit.singles) && onlyMeasures(node.right))
          return { ...node, left: this.steps(node.left) };
        return { ...node, left: this.reads(node.left) };
      case 'comma':
      case 'and':
      case 'or':
      case 'alternative':
      case 'binary':
        return { ...node, left: this.reads(node.left), right: this.reads(node.right) };
      case 'if':
        return {
          ...node,
          condition: this.reads(node.condition),
          then: this.reads(node.then),
          otherwise: this.reads(node.otherwise),
        };
      case 'array':
        return { ...node, body: this.reads(node.body) };
      case 'object':
        return {
          ...node,
          entries: node.entries.map(({ key, value }) => ({
            key: this.reads(key),
            value: this.reads(value),
          })),
        };
      case 'native':
        if (node.run === length || node.run === has)
          return { ...node, args: node.args.map(this.reads) };
    }
    return pipe({ kind: 'releaseAll', editor }, node);
  };

  /** If the builtin is `del(.a[$key])`, the path in it. */
  private deletedBy({ run, args: [paths] }: NodeOf<'native'>): Node | null {
    if (run !== deletePaths || paths.kind !== 'array' || paths.body.kind !== 'path') return null;
    return keysOf(paths.body.body, this.unit.singles) && paths.body.body;
  }

  /** Leaves the steps of a path as they are, and rewrites their keys. */
  private steps(node: Node): Node {
    return node.kind === 'index'
      ? { ...node, target: this.steps(node.target), key: this.reads(node.key) }
      : node;
  }
}
