/** Chooses the arm of a `case`. */

import type { Node } from '../../../lang/syntax/walk.ts';
import type { Word } from '../../../lang/syntax/words.ts';
import type { YshCase, YshCaseArm } from '../../../lang/syntax/ysh.ts';
import { isAscii } from '../../../lang/text/primitives.ts';
import { positionOf } from '../../../lang/text/search.ts';
import { live } from '../../jit/members.ts';
import { contains } from '../compile/search.ts';
import { compileArm } from '../compile/statements.ts';
import type { Emitter } from './emitter.ts';
import { expression, withAtoms } from './expressions.ts';
import { type Code, compare } from './operators.ts';
import { type JitScope, NeedsFrame } from './scopes.ts';

const constantKinds = /^(?:word|literal|escaped|single-quoted|int|constant|eggex|re-.*)$/;

function nodesOf({ pattern }: YshCaseArm): Node[] {
  if (pattern.kind === 'globs') return pattern.words;
  if (pattern.kind === 'values') return pattern.exprs;
  return pattern.kind === 'eggex' ? [pattern] : [];
}

/** Whether the pattern reads no variable, and so needs no frame. */
function isConstant(arm: YshCaseArm): boolean {
  return !nodesOf(arm).some((node) => contains(node, ({ kind }) => !constantKinds.test(kind)));
}

/** Gives the ASCII texts before, between and after the word's stars, or null if it has more to it. */
function textsAroundStars({ parts }: Word): string[] | null {
  const texts = [''];
  for (const part of parts) {
    const isQuoted = part.kind === 'escaped' || part.kind === 'single-quoted';
    if (!isQuoted && !(part.kind === 'literal' && /^[\w./:=,%*-]*$/.test(part.text))) return null;
    const [first, ...others] = isQuoted ? [part.text] : part.text.split('*');
    texts[texts.length - 1] += first;
    texts.push(...others);
  }
  return texts.every(isAscii) ? texts : null;
}

/** Null unless the word is like `a`, `a*b` or `*a*`. The subject must be a string. */
function wordTest(emit: Emitter, word: Word, subject: string): string | null {
  const texts = textsAroundStars(word);
  if (texts === null) return null;
  const [start, end] = [texts[0], texts[texts.length - 1]];
  if (texts.length === 1) return `${subject} === ${emit.constant(start)}`;
  if (texts.length === 3 && start + end === '')
    return `${emit.call(positionOf, subject, emit.constant(texts[1]))} >= 0`;
  if (texts.length > 2) return null;
  const tests = [`${subject}.length >= ${start.length + end.length}`];
  if (start !== '') tests.push(`${subject}.startsWith(${emit.constant(start)})`);
  if (end !== '') tests.push(`${subject}.endsWith(${emit.constant(end)})`);
  return `(${tests.join(' && ')})`;
}

/** Null unless the arm has only plain words. The subject must be a string. */
function wordsTest(emit: Emitter, { pattern }: YshCaseArm, subject: string): string | null {
  if (pattern.kind !== 'globs') return null;
  const tests = pattern.words.map((word) => wordTest(emit, word, subject));
  return tests.includes(null) ? null : tests.join(' || ');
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
  if (!node.arms.every(isConstant) && !scope.hasFrame) throw new NeedsFrame();
  const isPlain = `typeof ${subject.js} === 'string' && ${live.options.nocasematch} === false`;
  return node.arms.map((arm) => {
    if (arm.pattern.kind === 'else') return 'true';
    const general = emit.call(compileArm(unit, arm), subject.js);
    const byWords = wordsTest(emit, arm, subject.js);
    return byWords === null ? general : `(${isPlain} ? ${byWords} : ${general})`;
  });
}
