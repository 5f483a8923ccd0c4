/** What the name and subscript of a `$…` stand for, before any operator. */

import { listOptions } from '../../../lang/options.ts';
import type { Param } from '../../../lang/syntax/words.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import type { Shell } from '../shell.ts';
import { isName, type Stored } from '../../state/cell.ts';
import { AssocArray } from '../../value/assoc-array.ts';
import { ShellArray, type Scalar } from '../../value/shell-array.ts';
import defer * as ysh from '../../ysh/index.ts';
import type { Compiler } from '../compiler.ts';
import { compileSubscript } from '../arith/subscripts.ts';

/** Undefined if the parameter is not set. */
export type Lookup = () => Scalar | undefined;

export function optionLetters(shell: Shell): string {
  const on = listOptions().filter(({ name }) => shell.options[name]);
  const letters = on.map(({ letter }) => letter ?? '').join('');
  const all = letters + (shell.mayExit === null ? '' : 'i') + (shell.restricted ? 'r' : '');
  return [...'abefhikmnprtuvxBCEHPT'].filter((l) => all.includes(l)).join('') + shell.inputFlags;
}

export function isList({ name, subscript }: Param): boolean {
  return name === '@' || name === '*' || subscript === '@' || subscript === '*';
}

export function isStar({ name, subscript }: Param): boolean {
  return name === '*' || subscript === '*';
}

export function describe(c: Compiler, { name, subscript }: Param): string {
  if (subscript === null) return isName(name) ? name : `$${name}`;
  return `${name}[${typeof subscript === 'string' ? subscript : c.source.slice(subscript)}]`;
}

/** What a shell exits with when an expansion ends it. */
export function fatalStatus({ inputFlags, subshellDepth, options }: Shell): number {
  const isBash = !options.strict_array && !options.errexit;
  return isBash && inputFlags === 'c' && subshellDepth === 0 ? 127 : 1;
}

export function paramError(c: Compiler, param: Param, problem: string, reach: Reach): ShellError {
  const site = c.fromData ? null : c.siteOf(param);
  const status = reach === Reach.Shell ? fatalStatus(c.shell) : 1;
  return new ShellError(`${describe(c, param)}: ${problem}`, { site, reach, status });
}

/** What an unset parameter expands to. */
export function whenUnset(c: Compiler, param: Param): string {
  if (c.shell.options.strict_nameref) c.shell.vars.checkBound(c.shell.vars.find(param.name));
  if (c.shell.options.nounset) throw paramError(c, param, 'unbound variable', Reach.Shell);
  return '';
}

function specialLookup(shell: Shell, name: string): Lookup {
  switch (name) {
    case '#':
      return () => shell.args.length - shell.shifted;
    case '?':
      return () => shell.status;
    case '$':
      return () => shell.pid;
    case '!':
      return () => shell.jobs.lastBackground || undefined;
    case '-':
      return () => optionLetters(shell);
  }
  const index = Number(name) - 1;
  if (index < 0) return () => shell.name;
  return () =>
    shell.shifted + index < shell.args.length ? shell.args[shell.shifted + index] : undefined;
}

const statusLists = new Set(['_pipeline_status', '_process_sub_status']);
/** Shell scripts use these for variables of their own, so only YSH code sees them. */
const yshScalars = new Set(['_status', 'INFINITY', 'NAN']);

export function mayBeBuiltin({ options }: Shell, name: string): boolean {
  return statusLists.has(name) || (options.simple_word_eval && yshScalars.has(name));
}

/** Reads a variable or, if there is none, YSH's builtin value of that name. */
export function compileReader({ scope, shell }: Compiler, name: string): () => Stored {
  const read = scope.reader(name);
  if (!statusLists.has(name) && !yshScalars.has(name)) return read;
  return () => {
    const stored = read();
    if (stored !== undefined || !mayBeBuiltin(shell, name)) return stored;
    const value = ysh.builtinValue(shell, name);
    return Array.isArray(value) ? ShellArray.of(value.map(Number)) : value;
  };
}

export function compileLookup(c: Compiler, param: Param): Lookup {
  const { shell } = c;
  const { name, subscript } = param;
  if (!isName(name)) return specialLookup(shell, name);
  const read = compileReader(c, name);
  if (subscript !== null && typeof subscript !== 'string') {
    const compiled = compileSubscript(c, subscript);
    return () => shell.vars.elementOf(checked(c, param, read(), true), compiled, name);
  }
  return () => {
    const value = read();
    return typeof value === 'string' ? value : shell.vars.scalarOf(checked(c, param, value, false));
  };
}

/** With strict_array, an array is never taken for a string, nor a string for an array. */
export function checked(c: Compiler, param: Param, stored: Stored, wantsArray: boolean): Stored {
  if (!c.shell.options.strict_array) return stored;
  const value = c.shell.vars.valueOf(stored);
  if (wantsArray && typeof value === 'string') {
    throw paramError(c, param, 'a string cannot be indexed', Reach.Shell);
  }
  const isArray = value instanceof ShellArray || value instanceof AssocArray;
  const alsoScalar = /^(FUNCNAME|BASH_SOURCE|BASH_LINENO)$/.test(param.name);
  if (!wantsArray && isArray && !alsoScalar && param.op?.kind !== 'transform') {
    throw paramError(c, param, 'an array needs a subscript', Reach.Shell);
  }
  return value;
}

export function compileList(c: Compiler, param: Param): () => readonly string[] {
  const { shell } = c;
  if (param.subscript === null) return () => shell.positional();
  const read = compileReader(c, param.name);
  return () => shell.vars.listOf(checked(c, param, read(), true));
}

export function countOf(shell: Shell, stored: Stored): number {
  const value = shell.vars.wholeOf(stored);
  if (value instanceof ShellArray || value instanceof AssocArray) return value.size;
  return shell.vars.listOf(value).length;
}

export function keysOf(shell: Shell, stored: Stored): readonly string[] {
  const value = shell.vars.wholeOf(stored);
  if (value instanceof AssocArray) return value.keys(shell.options.simple_word_eval);
  if (value instanceof ShellArray) return value.indices().map(String);
  return shell.vars.listOf(value).map((_, index) => `${index}`);
}
