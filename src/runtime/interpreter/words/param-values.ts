/** What the name and subscript of a `$…` stand for, before any operator. */

import type { Param } from '../../../lang/syntax/words.ts';
import { fatalStatus, type Lookup, specialLookup } from '../../expand/parameters.ts';
import { isName, type Stored } from '../../state/cell.ts';
import { environmentHint } from '../../state/environment.ts';
import { AssocArray } from '../../value/assoc-array.ts';
import { Reach, ShellError } from '../../value/errors.ts';
import { ShellArray } from '../../value/shell-array.ts';
import { compileSubscript } from '../arith/subscripts.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';

export function isList({ name, subscript }: Param): boolean {
  return name === '@' || name === '*' || subscript === '@' || subscript === '*';
}

export function isStar({ name, subscript }: Param): boolean {
  return name === '*' || subscript === '*';
}

export function describe(c: Compiler, { name, subscript, braced }: Param): string {
  if (subscript === null) return isName(name) || braced ? name : `$${name}`;
  return `${name}[${typeof subscript === 'string' ? subscript : c.source.slice(subscript)}]`;
}

export function paramError(c: Compiler, param: Param, problem: string, reach: Reach): ShellError {
  const site = c.fromData ? null : c.siteOf(param);
  const status = reach === Reach.Shell ? fatalStatus(c.shell) : 1;
  return new ShellError(`${describe(c, param)}: ${problem}`, { site, reach, status });
}

/** What an unset parameter expands to. */
export function whenUnset(c: Compiler, param: Param): string {
  if (c.shell.options.strict_nameref) c.shell.vars.checkBound(c.shell.vars.find(param.name));
  if (!c.shell.options.nounset) return '';
  const error = paramError(c, param, 'unbound variable', Reach.Shell);
  const isArgument = /^[1-9]\d*$/.test(param.name) && c.shell.calls.frame?.kind === 'proc';
  error.hint = isArgument
    ? `a proc has its words in ARGV: write $[ARGV[${Number(param.name) - 1}]], or give it a signature`
    : (environmentHint(c.shell, param.name) ?? null);
  throw error;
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
    const value = shell.services.ysh.builtinValue(shell, name);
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
  if (param.subscript === null) return () => shell.params.list();
  const read = compileReader(c, param.name);
  return () => shell.vars.listOf(checked(c, param, read(), true));
}
