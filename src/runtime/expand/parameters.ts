/** The values of the special parameters, and the sizes and keys of arrays. */

import { listOptions } from '../../lang/options.ts';
import type { ShellProcess } from '../process/shell-process.ts';
import type { Stored } from '../state/cell.ts';
import { AssocArray } from '../value/assoc-array.ts';
import { type Scalar, ShellArray } from '../value/shell-array.ts';

/** A lookup gives undefined if the parameter is not set. */
export type Lookup = () => Scalar | undefined;

export function optionLetters(shell: ShellProcess): string {
  const on = listOptions().filter(({ name }) => shell.options[name]);
  const letters = on.map(({ letter }) => letter ?? '').join('');
  const all = letters + (shell.setup.hasUser ? 'i' : '') + (shell.setup.restricted ? 'r' : '');
  return (
    [...'abefhikmnprtuvxBCEHPT'].filter((l) => all.includes(l)).join('') + shell.setup.inputFlags
  );
}

/** What a shell exits with when an expansion ends it. */
export function fatalStatus({
  options,
  setup: { inputFlags },
  nesting: { subshellDepth },
}: ShellProcess): number {
  const isBash = !options.strict_array && !options.errexit;
  return isBash && inputFlags === 'c' && subshellDepth === 0 ? 127 : 1;
}

export function specialLookup(shell: ShellProcess, name: string): Lookup {
  switch (name) {
    case '#':
      return () => shell.params.args.length - shell.params.shifted;
    case '?':
      return () => shell.status.last;
    case '$':
      return () => shell.setup.pid;
    case '!':
      return () => shell.jobs.lastBackground || undefined;
    case '-':
      return () => optionLetters(shell);
  }
  const index = Number(name) - 1;
  if (index < 0) return () => shell.params.zero;
  return () =>
    shell.params.shifted + index < shell.params.args.length
      ? shell.params.args[shell.params.shifted + index]
      : undefined;
}

export function countOf(shell: ShellProcess, stored: Stored): number {
  const value = shell.vars.wholeOf(stored);
  if (value instanceof ShellArray || value instanceof AssocArray) return value.size;
  return shell.vars.listOf(value).length;
}

export function keysOf(shell: ShellProcess, stored: Stored): readonly string[] {
  const value = shell.vars.wholeOf(stored);
  if (value instanceof AssocArray) return value.keys(shell.options.simple_word_eval);
  if (value instanceof ShellArray) return value.indices().map(String);
  return shell.vars.listOf(value).map((_, index) => `${index}`);
}
