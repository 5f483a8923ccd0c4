import type { Script } from '../../parse/script.ts';
import type { Node } from '../../syntax/walk.ts';

/** A text that is equal for two scripts exactly when they differ only in layout. */
export function meaningOf({ source, tree, comments, errors }: Script): string {
  const remarks = comments.map((comment) => source.slice(comment).trimEnd());
  return JSON.stringify([errors.length, remarks, tree], (key, value: unknown) => {
    if (key === 'start' || key === 'end' || key === 'doc') return undefined;
    if (typeof value === 'bigint') return String(value);
    if (value instanceof Error) return value.message;
    return typeof value === 'object' && value !== null ? essence(value as Node) : value;
  });
}

function essence(node: Node): unknown {
  switch (node.kind) {
    case 'command-sub':
      return node.open === '`' ? { ...node, open: '$(', source: null } : node;
    case 'case-arm':
      return { ...node, terminator: node.terminator ?? ';;' };
    case 'arith':
      return node.parts
        .map((part) => (part.kind === 'literal' ? part.text.replace(/\s+/g, '') : part))
        .filter((part) => part !== '');
    default:
      return node;
  }
}
