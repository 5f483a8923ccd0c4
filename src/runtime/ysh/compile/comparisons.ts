/** The comparison operators, some of which leave a match behind. */

import { compileGlob } from '../../../lang/pattern/glob.ts';
import type { CompareOp } from '../../../lang/syntax/ysh.ts';
import type { Site } from '../../../lang/text/source.ts';
import { equal, isKeyOf, magnitude, spells } from '../../value/comparison.ts';
import { type Match, toEggex } from '../../value/eggex.ts';
import { locate } from '../../value/errors.ts';
import { wrongType } from '../../value/expr-error.ts';
import { Float, type Value } from '../../value/value.ts';
import type { Ysh } from '../core/interpreter.ts';

export type Comparison = (left: Value, right: Value, site: Site, ysh: Ysh) => boolean;

function text(value: Value, side: string, site: Site): string {
  if (typeof value === 'string') return value;
  throw wrongType(side, 'a Str', value, site);
}

function search(subject: Value, pattern: Value, site: Site, ysh: Ysh): Match | null {
  try {
    return toEggex(pattern, ysh.regexes).sharedMatch(text(subject, 'the left side of ~', site));
  } catch (error) {
    throw locate(error, site);
  }
}

/** Records the match for `_group()`, and for `BASH_REMATCH` where `[[` is still in use. */
export const matches: Comparison = (subject, pattern, site, ysh) => {
  const { shell, match } = ysh;
  shell.inPlace?.onLeaving(() => {
    ysh.match = match;
  });
  ysh.match = search(subject, pattern, site, ysh);
  if (!shell.options.no_parse_dbracket)
    shell.vars.setArray('BASH_REMATCH', ysh.match?.texts() ?? []);
  return ysh.match !== null;
};

const globFlags = { extglob: false, ignoreCase: false, utf8: true };

function matchesGlob(subject: Value, pattern: Value, site: Site, { globs }: Ysh): boolean {
  const source = text(pattern, 'the right side of ~~', site);
  let glob = globs.get(source);
  if (glob === undefined) {
    glob = compileGlob(source, globFlags);
    globs.keep(source, glob);
  }
  return glob.matches(text(subject, 'the left side of ~~', site));
}

/** A Float has no identity, since generated code boxes and unboxes it freely. */
function isSame(a: Value, b: Value): boolean {
  return a === b || (a instanceof Float && b instanceof Float && Object.is(a.value, b.value));
}

export const comparisons: Record<CompareOp, Comparison> = {
  '<': (a, b, site) => magnitude(a, site) < magnitude(b, site),
  '>': (a, b, site) => magnitude(a, site) > magnitude(b, site),
  '<=': (a, b, site) => magnitude(a, site) <= magnitude(b, site),
  '>=': (a, b, site) => magnitude(a, site) >= magnitude(b, site),
  '===': equal,
  '!==': (a, b, site) => !equal(a, b, site),
  '~==': spells,
  in: isKeyOf,
  'not in': (a, b, site) => !isKeyOf(a, b, site),
  is: isSame,
  'is not': (a, b) => !isSame(a, b),
  '~': matches,
  '!~': (a, b, site, ysh) => search(a, b, site, ysh) === null,
  '~~': matchesGlob,
  '!~~': (a, b, site, ysh) => !matchesGlob(a, b, site, ysh),
};
