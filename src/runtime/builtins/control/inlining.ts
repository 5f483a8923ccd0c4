/** The builtins that test and that steer control, in generated code. */

import type { Word } from '../../../lang/syntax/words.ts';
import { plainText } from '../../interpreter/words/words.ts';
import { textTruth } from '../../jit/arith.ts';
import { type Attempt, unsupported } from '../../jit/attempt.ts';
import type { Ending, Inliner } from '../../jit/inliner.ts';
import { live } from '../../jit/members.ts';
import { testTruth } from '../../jit/tests.ts';
import { asNumber, asString } from '../../jit/variables.ts';
import { constantOf, constantText, fieldValue } from '../../jit/words.ts';
import { Assumption } from '../../state/assumptions.ts';
import { Flow } from '../../state/flow.ts';

export function shift(a: Attempt, words: readonly Word[], name: string): Ending {
  const text = words.length === 0 ? '1' : (plainText(words[0]) ?? '');
  if (words.length > 1 || !/^[1-9]\d?$/.test(text)) unsupported();
  a.require(`${live.params.shifted} + ${Number(text)} <= ${live.params.args}.length`);
  a.line(`${live.params.shifted} += ${Number(text)};`);
  return {
    kind: 'test',
    condition: 'true',
    lastArg: a.emit.constant(words.length === 0 ? name : text),
  };
}

export function letArithmetic(a: Attempt, words: readonly Word[]): Ending {
  const texts = words.map((word) => constantOf(a, word));
  const conditions = texts.map((text) =>
    text === '--' ? unsupported() : a.let(textTruth(a, text)),
  );
  return {
    kind: 'test',
    condition: conditions.at(-1) ?? unsupported(),
    lastArg: a.emit.constant(texts.at(-1)),
  };
}

export const constant =
  (condition: string): Inliner =>
  (a, words, name) => {
    const values = words.map((word) => asString(a, fieldValue(a, word)));
    return { kind: 'test', condition, lastArg: values.at(-1) ?? a.emit.constant(name) };
  };

export const leavingLoop =
  (flow: Flow): Inliner =>
  (a, words, name) => {
    if (words.length > 0) unsupported();
    a.require(`${live.nesting.loopDepth} > 0`);
    return { kind: 'flow', flow, status: '0', lastArg: a.emit.constant(name) };
  };

export function bracket(a: Attempt, words: readonly Word[]): Ending {
  if (a.assumes(Assumption.SimpleTest)) unsupported();
  if (words.length === 0 || plainText(words[words.length - 1]) !== ']') unsupported();
  const condition = testTruth(a, words.slice(0, -1));
  return { kind: 'test', condition, lastArg: a.emit.constant(']') };
}

export function test(a: Attempt, words: readonly Word[]): Ending {
  if (a.assumes(Assumption.SimpleTest) && (words.length < 2 || words.length > 3)) unsupported();
  const condition = testTruth(a, words);
  if (a.hasCommits) unsupported();
  return { kind: 'test', condition, lastArg: asString(a, fieldValue(a, words[words.length - 1])) };
}

export function returnFrom(a: Attempt, words: readonly Word[], name: string): Ending {
  a.require(`${live.calls.frame} !== null`);
  if (words.length > 1) unsupported();
  const operand = words.length === 0 ? constantText(a, name) : fieldValue(a, words[0]);
  const status = words.length === 0 ? a.let(live.status.last) : `${asNumber(a, operand)} & 255`;
  return { kind: 'flow', flow: Flow.Return, status, lastArg: asString(a, operand) };
}
