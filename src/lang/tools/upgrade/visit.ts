import { childrenOf, type Node } from '../../syntax/walk.ts';
import { expressionOf } from './arithmetic.ts';
import {
  rewriteBrackets,
  rewriteCase,
  rewriteFor,
  rewriteFunction,
  rewriteIf,
  rewriteWhile,
} from './compound.ts';
import { isExternal } from './plan/obstacles.ts';
import type { Rewrite } from './rewrite.ts';
import { rewriteSimple } from './simple.ts';
import { rewriteParam, rewriteWord } from './words.ts';

/** Rewrites a node, or with `onlyChildren`, leaves it as it is and rewrites what it holds. */
export function visit(r: Rewrite, node: Node, onlyChildren = false): void {
  if (!onlyChildren && rewrite(r, node)) return;
  if (node.kind === 'command-sub' && node.source !== null) return;
  for (const child of childrenOf(node)) visit(r, child);
}

type Rewriters = { [N in Node as N['kind']]?: (r: Rewrite, node: N) => void };

function rewrite(r: Rewrite, node: Node): boolean {
  const rewriters: Rewriters = {
    simple: rewriteSimple,
    word: rewriteWord,
    param: rewriteParam,
    if: rewriteIf,
    while: rewriteWhile,
    for: rewriteFor,
    case: rewriteCase,
    function: rewriteFunction,
    'cond-command': rewriteBrackets,
  };
  const rewriter = rewriters[node.kind] as ((r: Rewrite, node: Node) => void) | undefined;
  if (rewriter !== undefined) rewriter(r, node);
  return rewriter !== undefined || rewriteOther(r, node);
}

function rewriteOther(r: Rewrite, node: Node): boolean {
  if (node.kind === 'arith-sub') {
    const expression = expressionOf(r, node.expr, 'value');
    if (expression !== null) r.replace(node, `$[${expression}]`);
    if (expression !== null) return true;
  }
  // YSH runs the last stage in the shell itself, where its assignments would last.
  const last = node.kind === 'pipeline' && node.stages.length > 1 ? node.stages.at(-1) : undefined;
  const isApart = last === undefined || last.kind === 'subshell' || isExternal(r.subject, last);
  // Where there is hidden code, the head of the file turns lastpipe off instead.
  if (!isApart && r.plan.hiddenCode.length === 0) r.wrap(last, '( ', ' )');
  if (/^(arith-sub|arith-command|for-arith)$/.test(node.kind)) r.leave('arithmetic', node);
  if (node.kind === 'array' || (node.kind === 'assignment' && node.subscript !== null))
    r.leave('arrays', node);
  return false;
}
