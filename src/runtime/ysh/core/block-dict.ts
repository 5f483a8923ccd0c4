/** The variables that a block has defined, as the Dict that `to_dict` and Hay give. */

import { type Node, walk } from '../../../lang/syntax/walk.ts';
import { type Dict, dictOf } from '../../value/value.ts';
import type { BlockCode } from './code.ts';
import type { Frame } from './frame.ts';

/** Gives the offset at which each name is first defined, leaving out the code nested in `body`. */
function findDefinitions(body: Node): Map<string, number> {
  const offsets = new Map<string, number>();
  const note = ({ name, start }: { name: string; start: number }): void => {
    if (!offsets.has(name)) offsets.set(name, start);
  };
  const visit = (node: Node): boolean => {
    if (node.kind === 'var-decl') node.names.forEach(note);
    else if (node.kind === 'place') note(node);
    else if (node.kind === 'proc' || node.kind === 'func') note(node.name);
    else if (node.kind === 'simple' && node.typedArgs !== null) walk(node.typedArgs, visit);
    return !['simple', 'proc', 'func', 'block-literal'].includes(node.kind);
  };
  walk(body, visit);
  return offsets;
}

/**
 * Leaves out the names that end in `_`. A frame's own order depends on the branches that earlier
 * runs of the block took, so the names that its text defines are put in the order of the text.
 */
export function blockDict(code: BlockCode, frame: Frame): Dict {
  code.definitions ??= findDefinitions(code.body);
  const offsets = code.definitions;
  const cells = frame.own().filter(({ name }) => !name.endsWith('_'));
  const written = cells
    .filter(({ name }) => offsets.has(name))
    .sort((a, b) => (offsets.get(a.name) ?? 0) - (offsets.get(b.name) ?? 0));
  let next = 0;
  const ordered = cells.map((cell) => (offsets.has(cell.name) ? written[next++] : cell));
  return dictOf(ordered.map((cell) => [cell.name, code.unit.ysh.valueIn(cell) ?? null]));
}
