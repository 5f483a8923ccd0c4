/**
 * Scripts use `eval` above all to assign a variable whose name they have computed, as in
 * `eval "$name=\$value"`. Each such text differs, so to parse and compile it would be most of the work.
 */

import { copyOf } from '../../../lang/text/piece.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Attr, isName, nameEnd } from '../../state/cell.ts';
import type { Scalar } from '../../value/shell-array.ts';

const plainWord = /^[\w./:,+-]*$/;

function parameter({ vars, params }: Shell, name: string): Scalar | undefined {
  if (name.length === 1 && name >= '1' && name <= '9') {
    const index = params.shifted + Number(name) - 1;
    return index < params.args.length ? params.args[index] : undefined;
  }
  if (!isName(name)) return undefined;
  const value = vars.module.valueIn(name);
  return typeof value === 'string' || typeof value === 'number' ? value : undefined;
}

function between(text: string, open: string, close: string): string {
  const end = text.length - 1;
  return end > 0 && text[0] === open && text[end] === close ? text.slice(1, end) : text;
}

/** Gives undefined unless the word is plain text, or one parameter that holds a string. */
function valueOf(shell: Shell, word: string): Scalar | undefined {
  const bare = between(word, '"', '"');
  if (bare !== '' && bare[0] === '$') return parameter(shell, between(bare.slice(1), '{', '}'));
  return plainWord.test(bare) ? bare : undefined;
}

/** Does what the text says and gives true, or else does nothing. */
export function tryPlainAssignment(shell: Shell, text: string): boolean {
  const end = nameEnd(text);
  if (end === 0 || end === text.length || text[end] !== '=') return false;
  const { vars, options, modes } = shell;
  const isWatched = modes.needsSlowPath || options.verbose || modes.sandbox !== null;
  if (isWatched || options.parse_proc || vars.frame !== null) return false;
  const value = valueOf(shell, text.slice(end + 1));
  if (value === undefined) return false;
  const cell = vars.target(copyOf(text.slice(0, end)));
  if ((cell.flags & ~(Attr.Export | Attr.Declared)) !== 0) return false;
  vars.assign(cell, value);
  return true;
}
