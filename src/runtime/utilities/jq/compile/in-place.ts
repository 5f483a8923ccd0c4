/**
 * Lets `reduce` and `foreach` change their state in place, where copying it at each step would take
 * quadratic time. The update is rewritten so that it either edits the state through one Editor, or
 * releases whatever part of the state it looks at.
 */

import { has, length, setPath } from '../library/collections.ts';
import { type Binding, identity, type Node, pipe } from '../syntax/tree.ts';
import { keysOf, type Singles } from './analysis.ts';

export class InPlace {
  readonly editor: Binding = { name: 'editor' };

  constructor(private readonly singles: Singles) {}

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
        if (node.operator !== '+' || node.left.kind !== 'identity') break;
        return {
          kind: 'assign',
          operator: '+',
          left: identity,
          right: this.reads(node.right),
          site: node.site,
          editor,
        };
      case 'native': {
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
      case 'assign': {
        if (keysOf(node.left, this.singles) === null) break;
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
        const keys = keysOf(node, this.singles);
        if (keys !== null)
          return { kind: 'take', editor, keys: keys.map(this.reads), site: node.site };
        return { ...node, target: this.reads(node.target), key: this.reads(node.key) };
      }
      case 'pipe':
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

  /** Leaves the steps of a path as they are, and rewrites their keys. */
  private steps(node: Node): Node {
    return node.kind === 'index'
      ? { ...node, target: this.steps(node.target), key: this.reads(node.key) }
      : node;
  }
}
