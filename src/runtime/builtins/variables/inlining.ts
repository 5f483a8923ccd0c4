/** `local` in generated code. */

import { asAssignment } from '../../../lang/syntax/assignment.ts';
import type { Word } from '../../../lang/syntax/words.ts';
import { mayHaveBraces, plainText } from '../../interpreter/words/words.ts';
import { type Attempt, type Operand, unsupported, type Variable } from '../../jit/attempt.ts';
import type { Ending } from '../../jit/inliner.ts';
import { cellAt, live } from '../../jit/members.ts';
import { referenceFor } from '../../jit/support.ts';
import { asNumber, asString } from '../../jit/variables.ts';
import { wordValue } from '../../jit/words.ts';
import { Attr, isName } from '../../state/cell.ts';

const localFlags = new Map([
  ['-n', Attr.NameRef],
  ['-i', Attr.Integer],
  ['-r', Attr.ReadOnly],
]);

function localValue(a: Attempt, own: Variable, flags: Attr, value: Operand): string {
  if (flags === Attr.Integer) return asNumber(a, value);
  if (flags !== Attr.NameRef) return value.js;
  return a.defined(a.emit.call(referenceFor, own.js, asString(a, value)));
}

export function declareLocals(a: Attempt, words: readonly Word[]): Ending {
  if (words.length === 0) unsupported();
  const flags = localFlags.get(plainText(words[0]) ?? '') ?? Attr.None;
  const operands = flags === Attr.None ? words : words.slice(1);
  if (operands.length === 0) unsupported();
  a.require(
    `${live.vars.functionDepth} > 0 && !${live.options.localvar_inherit} && ${live.vars.stamp} >= 0`,
  );
  let lastArg = '';
  // Every value is expanded before any of the names becomes local.
  const locals = operands.map((word) => {
    const assignment = asAssignment(word);
    const name = assignment?.name ?? plainText(word) ?? '';
    if (!isName(name) || mayHaveBraces(word.parts)) unsupported();
    lastArg = a.emit.constant(assignment === null ? name : `${name}=`);
    if (assignment === null) return { name, value: 'undefined' };
    if (assignment.subscript !== null || assignment.append || assignment.value.kind === 'array')
      unsupported();
    const value = wordValue(a, assignment.value);
    if (word === operands.at(-1)) lastArg += ` + ${asString(a, value)}`;
    return { name, value: localValue(a, a.cell(name), flags, value) };
  });
  const special =
    Attr.Export | Attr.Watched | Attr.Temporary | (flags === Attr.ReadOnly ? 0 : Attr.ReadOnly);
  for (const { name, value } of locals) {
    const own = a.cell(name);
    if (a.pendingIn(own) !== undefined) unsupported();
    a.require(
      `(${cellAt(own.js).flags} & ${special}) === 0 && ${cellAt(own.js).depth} < ${live.vars.functionDepth}`,
    );
    if (flags === Attr.ReadOnly)
      a.require(`${cellAt(own.js).depth} > 0 || (${cellAt(own.js).flags} & ${flags}) === 0`);
    const bound = `${live.vars.bind}(${own.js}, ${live.vars.functionDepth})`;
    a.commit(own, `${cellAt(bound).value} = ${value}; ${cellAt(own.js).flags} = ${flags};`, null);
    if (flags === Attr.NameRef) a.nameRefs.add(name);
  }
  return { kind: 'test', condition: 'true', lastArg };
}
