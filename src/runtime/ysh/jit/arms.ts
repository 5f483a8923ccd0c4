/** Chooses the arm of a `case`. */

import type { Node } from '../../../lang/syntax/walk.ts';
import type { Word } from '../../../lang/syntax/words.ts';
import type { YshCase } from '../../../lang/syntax/ysh.ts';
import { live } from '../../jit/members.ts';
import { contains } from '../compile/search.ts';
import { compileArm } from '../compile/statements.ts';
import { expression, withAtoms } from './expressions.ts';
import { type Code, compare } from './operators.ts';
import { isFixed, wordTest } from './patterns.ts';
import { type JitScope, NeedsFrame } from './scopes.ts';

const constantKinds = /^(?:single-quoted|int|constant|eggex|re-.*)$/;

/** Whether the pattern reads no variable, and so needs no frame. */
function isConstant(pattern: Node): boolean {
  return !contains(pattern, ({ kind }) => !constantKinds.test(kind));
}

/** The subject is an atom that holds a string. */
export function globsTest(scope: JitScope, words: Word[], subject: string): string {
  const { emit, unit } = scope;
  if (!scope.hasFrame && !words.every(isFixed)) throw new NeedsFrame();
  const tests = words.map((word) => {
    const [general, quick] = [emit.call(unit.glob(word), subject), wordTest(emit, word, subject)];
    return quick === null
      ? general
      : `(${live.options.nocasematch} === false ? ${quick} : ${general})`;
  });
  return `(${tests.join(' || ')})`;
}

/** Gives a test for each arm, to be made in order. The subject is a variable. */
export function armTests(scope: JitScope, node: YshCase, subject: Code): string[] {
  const { emit, unit } = scope;
  if (node.arms.every(({ pattern }) => pattern.kind === 'values' || pattern.kind === 'else')) {
    return node.arms.map((arm) => {
      if (arm.pattern.kind !== 'values') return 'true';
      const equals = ([value]: Code[]): Code => ({
        js: compare(emit, '===', subject, value, unit.site(arm)),
      });
      return arm.pattern.exprs
        .map((expr) => withAtoms(scope, [expression(scope, expr)], equals).js)
        .join(' || ');
    });
  }
  return node.arms.map((arm) => {
    const { pattern } = arm;
    if (pattern.kind === 'else') return 'true';
    if (pattern.kind === 'globs')
      return `typeof ${subject.js} === 'string' && ${globsTest(scope, pattern.words, subject.js)}`;
    const nodes = pattern.kind === 'values' ? pattern.exprs : [pattern];
    if (!scope.hasFrame && !nodes.every(isConstant)) throw new NeedsFrame();
    return emit.call(compileArm(unit, arm), subject.js);
  });
}
