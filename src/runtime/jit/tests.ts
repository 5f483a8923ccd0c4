/** `[[ … ]]`, `[ … ]` and `test`, as JavaScript conditions. */

import type { Cond } from '../../lang/syntax/commands.ts';
import type { Word } from '../../lang/syntax/words.ts';
import { PatternUse } from '../interpreter/words/patterns.ts';
import { plainText } from '../interpreter/words/words.ts';
import { unsupported, type Attempt, type Operand } from './attempt.ts';
import { matches } from './patterns.ts';
import { integerOps } from './support.ts';
import { asNumber, asString } from './variables.ts';
import { fieldValue, wordValue } from './words.ts';

const stringOps = new Map([
  ['=', '==='],
  ['==', '==='],
  ['!=', '!=='],
]);

function emptiness(op: string, { js }: Operand): string {
  return op === '-n' ? `${js} !== ''` : op === '-z' ? `${js} === ''` : unsupported();
}

function integer(a: Attempt, word: Word, valueOf: typeof wordValue): string {
  const text = plainText(word);
  return text !== null && /^(0|-?[1-9]\d{0,14})$/.test(text)
    ? `(${Number(text)})`
    : asNumber(a, valueOf(a, word));
}

function compareIntegers(
  a: Attempt,
  op: string,
  left: Word,
  right: Word,
  valueOf: typeof wordValue,
): string {
  const js = integerOps.get(op) ?? unsupported();
  return `${integer(a, left, valueOf)} ${js} ${integer(a, right, valueOf)}`;
}

export function condTruth(a: Attempt, node: Cond): string {
  switch (node.kind) {
    case 'cond-word':
      return emptiness('-n', wordValue(a, node.word));
    case 'cond-unary':
      return emptiness(node.op, wordValue(a, node.operand));
    case 'cond-group':
      return condTruth(a, node.inner);
    case 'cond-not':
      return `!(${condTruth(a, node.operand)})`;
    case 'cond-logic': {
      const result = a.let(condTruth(a, node.left));
      a.line(
        `if (${node.op === '&&' ? '' : '!'}${result}) ${a.branch(result, () => condTruth(a, node.right))}`,
      );
      return result;
    }
    case 'cond-binary': {
      if (!stringOps.has(node.op))
        return compareIntegers(a, node.op, node.left, node.right, wordValue);
      const isMatch = matches(a, asString(a, wordValue(a, node.left)), node.right, PatternUse.cond);
      return node.op === '!=' ? `!(${isMatch})` : isMatch;
    }
  }
}

/** The forms of `test` whose meaning does not depend on what their operands expand to. */
export function testTruth(a: Attempt, words: readonly Word[]): string {
  const [first, second] = words.map(plainText);
  if (words.length === 1) return emptiness('-n', fieldValue(a, words[0]));
  if (words.length === 2) return emptiness(first ?? '', fieldValue(a, words[1]));
  const isNegated = first === '!' && (words.length === 4 || second === '-n' || second === '-z');
  if (isNegated && words.length <= 4) return `!(${testTruth(a, words.slice(1))})`;
  if (words.length !== 3 || second === null) unsupported();
  const js = stringOps.get(second);
  if (js === undefined) return compareIntegers(a, second, words[0], words[2], fieldValue);
  return `${asString(a, fieldValue(a, words[0]))} ${js} ${asString(a, fieldValue(a, words[2]))}`;
}
