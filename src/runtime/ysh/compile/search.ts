/** Questions that both tiers ask about a tree. */

import { type Node, walk } from '../../../lang/syntax/walk.ts';

export function contains(root: Node, isWanted: (node: Node) => boolean): boolean {
  let isFound = false;
  walk(root, (node) => {
    isFound ||= isWanted(node);
    return !isFound;
  });
  return isFound;
}

/** Whether the node is `name` in an expression, or `$name` in a word. */
export function isVariable(node: Node, name: string): boolean {
  return (node.kind === 'name' || node.kind === 'param') && node.name === name;
}

/** How deep loops are nested within the node, which does not count itself. */
export function loopDepthIn(root: Node): number {
  let deepest = 0;
  walk(root, (node) => {
    if (node === root || (node.kind !== 'for-each' && node.kind !== 'while')) return true;
    deepest = Math.max(deepest, 1 + loopDepthIn(node));
    return false;
  });
  return deepest;
}
