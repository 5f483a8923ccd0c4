/** Finds the variables that only ever hold a Float, so that generated code need not box them. */

import type { Command } from '../../../lang/syntax/commands.ts';
import { walk } from '../../../lang/syntax/walk.ts';
import type { BinaryOp, Expr, Mutation, VarDecl } from '../../../lang/syntax/ysh.ts';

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

/** Only a name that the body declares unconditionally can be one. `given` get their values from outside. */
export function floatVariables(body: Command, given: string[]): Set<string> {
  const outermost = body.kind === 'list' ? body.commands : [];
  const declared = outermost.flatMap((node) => (node.kind === 'var-decl' ? node.names : []));
  const floats = new Set(declared.map(({ name }) => name).filter((name) => !given.includes(name)));
  const assignments: [string, Expr | null][] = [];
  walk(body, (node) => {
    if (node.kind === 'var-decl' || node.kind === 'mutation') assignments.push(...assignedBy(node));
    if (node.kind === 'for-each') for (const { name } of node.names) floats.delete(name);
    return true;
  });
  for (let before = -1; before !== floats.size;) {
    before = floats.size;
    for (const [name, value] of assignments) if (!isFloat(value, floats)) floats.delete(name);
  }
  return floats;
}
