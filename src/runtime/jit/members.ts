/**
 * Generated code names the interpreter's fields and methods through these references, so that the
 * type checker, a search and a rename all see each use. `live.status.last` is the text `status.last`.
 */

import type { Shell } from '../interpreter/shell.ts';
import type { Cell } from '../state/cell.ts';

export type Members<T> = { readonly [Key in keyof T]-?: string };

/** Gives the JavaScript for each member of the object that `js` yields. */
export function membersOf<T>(js: string): Members<T> {
  const object = /^[a-z]\w*$/.test(js) ? js : `(${js})`;
  return new Proxy({}, { get: (_, key) => `${object}.${String(key)}` }) as Members<T>;
}

export const cellAt = membersOf<Cell>;

const parts = [
  'vars',
  'options',
  'locale',
  'modes',
  'params',
  'status',
  'calls',
  'current',
  'nesting',
  'traps',
  'trapRunner',
  'observers',
] as const;

type Live = { [Part in (typeof parts)[number]]: Members<Shell[Part]> } & { shell: Members<Shell> };

/** The running shell and its parts. */
export const live = Object.fromEntries(
  ['shell', ...parts].map((name) => [name, membersOf(name)]),
) as Live;

/** Gives the objects that the names of `live` stand for. */
export function liveObjects(shell: Shell): Record<string, unknown> {
  return { shell, ...Object.fromEntries(parts.map((name) => [name, shell[name]])) };
}
