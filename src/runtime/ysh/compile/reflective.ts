/** The names that let code find variables at run time, so that hot code must keep them in frames. */

import type { List } from '../../../lang/syntax/commands.ts';
import type { Node } from '../../../lang/syntax/walk.ts';
import type { Definition } from '../core/callables.ts';
import { contains } from './search.ts';

/** With these, a callee can look into the frames of its callers. */
export const reflectiveNames = new Set(['vm', 'shvarGet', '__builtins__']);

/** Builtin functions that use the running frame. */
export const frameReaders = new Set([
  'getVar',
  'setVar',
  'parseCommand',
  'parseExpr',
  'split',
  'shSplit',
]);

function declares(node: Node, name: string): boolean {
  if (node.kind === 'place') return node.name === name;
  const hasNames = node.kind === 'var-decl' || node.kind === 'for-each';
  return hasNames && node.names.some((declared) => declared.name === name);
}

/** To search the text first spares most bodies the walk. */
export function reflects({ unit, parameters }: Definition, body: List): boolean {
  const text = unit.source.slice(body);
  const isOwn = (name: string): boolean =>
    !text.includes('getFrame') &&
    (parameters.some(({ global }) => global.name === name) ||
      contains(body, (node) => declares(node, name)));
  const isRead = (name: string): boolean =>
    contains(body, (node) => node.kind === 'name' && node.name === name);
  return [...reflectiveNames].some((name) => text.includes(name) && isRead(name) && !isOwn(name));
}
