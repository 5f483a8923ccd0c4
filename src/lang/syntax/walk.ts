import type { CaseArm, Command, Cond, HereDoc, IfArm, Redirect } from './commands.ts';
import type { Arith, ArrayItem, Assignment, Word, WordPart } from './words.ts';
import type * as ysh from './ysh.ts';

/** Everything in a tree that has a kind and a span. */
export type Node =
  | Command
  | IfArm
  | CaseArm
  | Cond
  | Redirect
  | HereDoc
  | Word
  | WordPart
  | Arith
  | ArrayItem
  | Assignment
  | ysh.Expr
  | ysh.TypeExpr
  | ysh.YshCaseArm
  | ysh.Signature
  | ysh.Parameter
  | ysh.ArgList
  | ysh.NamedArg
  | ysh.Spread
  | ysh.DictEntry
  | ysh.Re
  | ysh.ReRange;

/** Visits a node and then, unless `visit` returns false, all that it holds. */
export function walk(node: Node, visit: (node: Node) => unknown): void {
  if (visit(node) === false) return;
  for (const child of childrenOf(node)) walk(child, visit);
}

/** The nodes directly under one, in the order of its fields. */
export function childrenOf(node: Node): readonly Node[] {
  // Most nodes are of these kinds, and reflection is several times as slow.
  if (node.kind === 'literal' || node.kind === 'single-quoted') return [];
  if (node.kind === 'word' || node.kind === 'double-quoted') return node.parts;
  if (node.kind === 'list') return node.commands;
  if (node.kind === 'param' && node.op === null && node.subscript === null) return [];
  if (node.kind === 'name' || node.kind === 'int') return [];
  if (node.kind === 'binary' || node.kind === 'logical') return [node.left, node.right];
  if (node.kind === 'attribute') return [node.object];
  if (node.kind === 'index') return [node.object, node.index];
  if (node.kind === 'call') return [node.callee, node.args];
  const children: Node[] = [];
  if (node.kind !== 'command-sub') collect(Object.values(node), children);
  else if (!(node.body instanceof Error)) children.push(node.body);
  return children;
}

function collect(values: unknown[], children: Node[]): void {
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    if ('start' in value) children.push(value as Node);
    else collect(Array.isArray(value) ? value : Object.values(value), children);
  }
}

/** Like `walk`, but only where spans refer to the tree's own source, and with each node's ancestors. */
export function walkInSource(root: Node, visit: (node: Node, ancestors: Node[]) => unknown): void {
  const ancestors: Node[] = [];
  const descend = (node: Node): void => {
    if (visit(node, ancestors) === false) return;
    if (node.kind === 'command-sub' && node.source !== null) return;
    ancestors.push(node);
    for (const child of childrenOf(node)) descend(child);
    ancestors.pop();
  };
  descend(root);
}
