/** What can be known of a filter without running it. */

import { OrderedDict } from '../../../../lang/data/dict.ts';
import type { Definition, Destructuring, Node, Pattern } from '../syntax/tree.ts';
import type { Json } from '../values/value.ts';

/** Finds the filters that give exactly one result unless they fail, and so need no callback. */
export class Singles {
  private readonly known = new Map<Node | Definition, boolean>();

  readonly has = (node: Node): boolean => {
    const isSingle = this.known.get(node) ?? this.examine(node);
    this.known.set(node, isSingle);
    return isSingle;
  };

  bindsOnce({ source, patterns }: Destructuring): boolean {
    return patterns.length === 1 && this.has(source) && this.matchesOnce(patterns[0]);
  }

  private matchesOnce({ parts }: Pattern): boolean {
    return parts.every(({ key, pattern }) => this.has(key) && this.matchesOnce(pattern));
  }

  private returnsOnce(definition: Definition): boolean {
    const known = this.known.get(definition);
    if (known !== undefined) return known;
    // A recursive call is taken to be single. If that proves wrong, so may all that was found since.
    const before = this.known.size;
    this.known.set(definition, true);
    if (this.has(definition.body)) return true;
    for (const [key, isSingle] of [...this.known].slice(before))
      if (isSingle) this.known.delete(key);
    this.known.set(definition, false);
    return false;
  }

  private examine(node: Node): boolean {
    const { has } = this;
    switch (node.kind) {
      case 'identity':
      case 'literal':
      case 'variable':
      case 'array':
      case 'take':
      case 'releaseAll':
        return true;
      case 'empty':
      case 'descend':
      case 'iterate':
      case 'comma':
      case 'label':
      case 'break':
      case 'parameter':
      case 'stream':
        return false;
      case 'index':
        return !node.isOptional && has(node.target) && has(node.key);
      case 'pipe':
      case 'and':
      case 'or':
      case 'binary':
        return has(node.left) && has(node.right);
      case 'alternative':
        return (
          (has(node.left) ||
            (node.left.kind === 'index' && has({ ...node.left, isOptional: false }))) &&
          has(node.right)
        );
      case 'assign':
        return node.operator === '|' || has(node.right);
      case 'if':
        return has(node.condition) && has(node.then) && has(node.otherwise);
      case 'try':
        return has(node.body) && has(node.handler);
      case 'object':
        return node.entries.every(({ key, value }) => has(key) && has(value));
      case 'bind':
        return this.bindsOnce(node.each) && has(node.body);
      case 'until':
        return has(node.done) && has(node.step);
      case 'fold':
        return node.extract === null && has(node.start);
      case 'define':
      case 'path':
      case 'getpath':
        return has(node.body);
      case 'call':
        return (
          node.args.every((arg, i) => node.callee.parameters[i].variable === null || has(arg)) &&
          this.returnsOnce(node.callee)
        );
      case 'native':
        return node.args.every(has);
    }
  }
}

function collectConstants(node: Node, items: Json[]): boolean {
  if (node.kind === 'comma')
    return collectConstants(node.left, items) && collectConstants(node.right, items);
  const item = constantOf(node);
  if (item !== undefined) items.push(item);
  return item !== undefined || node.kind === 'empty';
}

/** The value of a filter that is plain JSON, or undefined. */
export function constantOf(node: Node): Json | undefined {
  if (node.kind === 'literal') return node.value;
  const items: Json[] = [];
  if (node.kind === 'array') return collectConstants(node.body, items) ? items : undefined;
  if (node.kind !== 'object') return undefined;
  const object = new OrderedDict<Json>();
  for (const entry of node.entries) {
    const key = constantOf(entry.key);
    const value = constantOf(entry.value);
    if (typeof key !== 'string' || value === undefined) return undefined;
    object.set(key, value);
  }
  return object;
}

/** The keys of a filter such as `.a[$i]`, or null for any other kind. */
export function keysOf(node: Node, singles: Singles): Node[] | null {
  if (node.kind === 'identity') return [];
  if (node.kind !== 'index' || !singles.has(node)) return null;
  const keys = keysOf(node.target, singles);
  return keys && [...keys, node.key];
}
