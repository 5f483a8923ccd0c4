/** Finds the variables whose Floats generated code need not box. */

import type { Command } from '../../../lang/syntax/commands.ts';
import { type Node, walk } from '../../../lang/syntax/walk.ts';
import type { BinaryOp, Expr, Mutation, VarDecl } from '../../../lang/syntax/ysh.ts';
import { Kind } from '../compile/kinds.ts';
import type { Ysh } from '../core/interpreter.ts';

/** One Float among the operands makes these give a Float, or fail. */
export function spreadsFloats(op: BinaryOp): boolean {
  return op === '+' || op === '-' || op === '*' || op === '/';
}

function isFloat(node: Expr | null, floats: Set<string>): boolean {
  if (node?.kind === 'name') return floats.has(node.name);
  if (node?.kind === 'unary') return node.op === '-' && isFloat(node.operand, floats);
  if (node?.kind !== 'binary') return node?.kind === 'float';
  if (node.op === '/') return true;
  return spreadsFloats(node.op) && (isFloat(node.left, floats) || isFloat(node.right, floats));
}

/** Each name that a command assigns, with its expression if that is plain to see. */
function assignedBy(node: VarDecl | Mutation): [name: string, value: Expr | null][] {
  const targets = node.kind === 'var-decl' ? node.names : node.targets;
  const { value } = node;
  return targets.flatMap((target, i): [string, Expr | null][] => {
    if (target.kind !== 'name') return [];
    if (node.kind === 'mutation' && node.op !== null) {
      return [
        [target.name, { ...node, kind: 'binary', op: node.op, left: target, right: node.value }],
      ];
    }
    const item = value?.kind === 'list-literal' ? (value.items.at(i) ?? null) : null;
    return [[target.name, targets.length === 1 ? value : item]];
  });
}

/** The names that the body declares outside any branch or loop. */
function unconditionalNames(body: Command): string[] {
  const outermost = body.kind === 'list' ? body.commands : [];
  const declared = outermost.flatMap((node) => (node.kind === 'var-decl' ? node.names : []));
  return declared.map(({ name }) => name);
}

export interface FloatVariables {
  /** These only ever hold a Float. */
  readonly always: Set<string>;
  /** These have been given a Float that had just been computed, but may hold anything. */
  readonly often: Set<string>;
}

/** Only a name that the body declares unconditionally can be one. `given` get their values from outside. */
export function floatVariables(ysh: Ysh, body: Command, given: string[]): FloatVariables {
  const floats = new Set(unconditionalNames(body).filter((name) => !given.includes(name)));
  const assignments: [string, Expr | null][] = [];
  const computed: string[] = [];
  const hasMetFloat = (node: Node): boolean => ((ysh.kindsMet.get(node) ?? 0) & Kind.Float) !== 0;
  walk(body, (node) => {
    if (node.kind === 'for-each') for (const { name } of node.names) floats.delete(name);
    if (node.kind !== 'var-decl' && node.kind !== 'mutation') return true;
    for (const [name, value] of assignedBy(node)) {
      assignments.push([name, value]);
      if (value?.kind === 'binary' && [value, value.right, node].some(hasMetFloat))
        computed.push(name);
    }
    return true;
  });
  const candidates = computed.filter((name) => floats.has(name));
  for (let before = -1; before !== floats.size;) {
    before = floats.size;
    for (const [name, value] of assignments) if (!isFloat(value, floats)) floats.delete(name);
  }
  return { always: floats, often: new Set(candidates.filter((name) => !floats.has(name))) };
}
