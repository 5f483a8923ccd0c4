import type { Node } from '../../syntax/walk.ts';
import type { Symbols } from './symbols.ts';

const literalTypes: Partial<Record<Node['kind'], string>> = {
  int: 'Int',
  float: 'Float',
  'single-quoted': 'Str',
  'double-quoted': 'Str',
  'expr-sub': 'Str',
  'list-literal': 'List',
  'word-list': 'List',
  'dict-literal': 'Dict',
  compare: 'Bool',
  range: 'Range',
  eggex: 'Eggex',
};

/** The expression that a variable always holds: it is declared once, and never assigned. */
function fixedValue(node: Node, symbols: Symbols): Node | null {
  if (node.kind !== 'name' && node.kind !== 'param') return null;
  const occurrence = symbols.named(node.name, 'variable').find((found) => found.node === node);
  const writes = occurrence ? symbols.same(occurrence).filter(({ role }) => role !== 'read') : [];
  const only = writes.length === 1 ? writes[0] : null;
  const isDeclared = only?.ancestors.at(-1)?.kind === 'var-decl' && only.end < node.start;
  if (!isDeclared || only.value === undefined || only.value.end > node.start) return null;
  // A place, a block that runs elsewhere, or the older `:name` may all change it unseen.
  return symbols.script.source.text.includes(`:${node.name}`) ? null : only.value;
}

/** The type of a YSH expression, where it is evident. */
export function evidentType(node: Node, symbols: Symbols): string | null {
  if (node.kind === 'constant') return node.value === null ? 'Null' : 'Bool';
  if (node.kind === 'command-sub') return node.open === '@(' ? 'List' : 'Str';
  if (node.kind === 'binary' && node.op === '++') {
    return evidentType(node.right, symbols) ?? evidentType(node.left, symbols);
  }
  const value = fixedValue(node, symbols);
  return value === null ? (literalTypes[node.kind] ?? null) : evidentType(value, symbols);
}
