/** `${#name}`, `${#name[i]}` and `${#name[@]}`. */

import type { Param, Word } from '../../../lang/syntax/words.ts';
import { lengthOf } from '../../expand/characters.ts';
import { countOf } from '../../expand/parameters.ts';
import { checkedText } from '../../expand/string-ops.ts';
import { isName, Reference, type Stored } from '../../state/cell.ts';
import { Reach } from '../../value/errors.ts';
import { add, type Int } from '../../value/int.ts';
import { ShellArray, textOf } from '../../value/shell-array.ts';
import { compileSubscript } from '../arith/subscripts.ts';
import type { Compiler } from '../compiler.ts';
import type { Shell } from '../shell.ts';
import * as values from './param-values.ts';

/** `text` is that of `stored`. */
export function measure(shell: Shell, text: string, stored: Stored): number {
  // bash measures only a whole variable through a nameref.
  if (stored instanceof Reference && stored.subscript !== null && !shell.options.nounset) return 0;
  return lengthOf(checkedText(shell, text), shell.locale);
}

function ofScalar(c: Compiler, param: Param): () => number {
  const { shell } = c;
  const lookup = values.compileLookup(c, param);
  const read = isName(param.name) ? values.compileReader(c, param.name) : null;
  return () => measure(shell, textOf(lookup() ?? values.whenUnset(c, param)), read?.());
}

/** Under `set -u`, only an array may be given a subscript here. */
function checkIsArray(c: Compiler, param: Param, stored: Stored): void {
  const { options, vars } = c.shell;
  values.checked(c, param, stored, true);
  if (!options.nounset || options.parse_proc || typeof vars.wholeOf(stored) === 'object') return;
  throw values.paramError(c, { ...param, subscript: null }, 'unbound variable', Reach.Line);
}

function ofElement(c: Compiler, param: Param, word: Word): () => number {
  const { shell } = c;
  const read = values.compileReader(c, param.name);
  const subscript = compileSubscript(c, word);
  return () => {
    const stored = read();
    checkIsArray(c, param, stored);
    const index = (): Int => {
      const given = subscript.index();
      const array = shell.vars.wholeOf(stored);
      if (given >= 0 || (array instanceof ShellArray && add(given, array.end) >= 0)) return given;
      if (array === undefined) return 0;
      throw values.paramError(c, param, 'bad array subscript', Reach.Line);
    };
    const element = shell.vars.elementOf(stored, { key: () => subscript.key(), index }, param.name);
    return lengthOf(checkedText(shell, textOf(element ?? '')), shell.locale);
  };
}

export function compileLength(c: Compiler, param: Param): () => number {
  const { shell } = c;
  const { name, subscript } = param;
  if (subscript === null) {
    return values.isList(param)
      ? () => shell.params.args.length - shell.params.shifted
      : ofScalar(c, param);
  }
  if (typeof subscript !== 'string') return ofElement(c, param, subscript);
  const read = values.compileReader(c, name);
  return () => {
    const stored = read();
    checkIsArray(c, param, stored);
    return countOf(shell, stored);
  };
}
