/** How `declare`, `export`, `readonly` and `set` list variables and functions. */

import { printFunction } from '../../../lang/syntax/print-bash.ts';
import {
  doubleQuote,
  hasSpecialCharacters,
  quoteIfNeeded,
  singleQuote,
} from '../../../lang/text/quote.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Attr, Computed, type Cell } from '../../state/cell.ts';
import type { ShellFunction } from '../../state/commands.ts';
import { attributeLetters, declarationOf, quotedValue } from '../../state/declarations.ts';
import { lineOf } from '../../state/line-numbers.ts';

export function functionText({ options }: Shell, { name, body }: ShellFunction): string {
  return `${printFunction(name, body.definition.body, body.site.source, options.posix ? 'posix' : 'declare')}\n`;
}

/** `declare -fx name` */
export function functionDeclaration({ name, flags }: ShellFunction): string {
  return `declare -f${attributeLetters(flags)} ${name}\n`;
}

export function functionOrigin({ name, body }: ShellFunction): string {
  return `${name} ${lineOf(body.site)} ${body.file}\n`;
}

/** Reading a variable such as RANDOM has effects, so a listing leaves its value out. */
function showsValue({ value, flags }: Cell): boolean {
  return (
    !(value instanceof Computed) ||
    (flags & Attr.Computed) === 0 ||
    (flags & (Attr.ReadOnly | Attr.AnyArray | Attr.Export)) !== 0
  );
}

function listedCells({ vars }: Shell): Cell[] {
  return vars.all().map((cell) => {
    if (!(cell.value instanceof Computed) || cell.value.listed === null) return cell;
    const copy = cell.copy();
    copy.value = cell.value.listed();
    return copy;
  });
}

/** POSIX has no `$'…'`. */
function quoteForPosix(text: string): string {
  return hasSpecialCharacters(text) ? singleQuote(text) : text;
}

/** What `set` prints. */
export function listAssignments(shell: Shell): string {
  const lines = listedCells(shell)
    .filter(showsValue)
    .map((cell) => {
      const value = quotedValue(shell, cell, shell.options.posix ? quoteForPosix : quoteIfNeeded);
      return value === null ? '' : `${cell.name}=${value}\n`;
    });
  const functions = shell.options.posix
    ? []
    : shell.commands.functions().map((func) => functionText(shell, func));
  return lines.join('') + functions.join('');
}

/** In POSIX mode, `export` and `readonly` give their own name as `command`. */
export function listDeclarations(
  shell: Shell,
  wanted: (cell: Cell) => boolean,
  command: string | null,
): string {
  const line = (cell: Cell): string => {
    if (!showsValue(cell)) return `declare -${attributeLetters(cell.flags) || '-'} ${cell.name}`;
    if (command === null) return declarationOf(shell, cell);
    const value = quotedValue(shell, cell, doubleQuote);
    const kind = attributeLetters(cell.flags & Attr.AnyArray);
    return `${command} ${kind && `-${kind} `}${cell.name}${value === null ? '' : `=${value}`}`;
  };
  const cells = listedCells(shell).filter(wanted);
  return cells.map((cell) => `${line(cell)}\n`).join('');
}

export { declarationOf };
