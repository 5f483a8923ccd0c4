/** Simple commands: assignments, the builtins that are worth inlining, and calls. */

import type { Simple } from '../../lang/syntax/commands.ts';
import type { ArrayLiteral, Assignment } from '../../lang/syntax/words.ts';
import { noExtras } from '../interpreter/callees.ts';
import { invoke } from '../interpreter/commands/invoke.ts';
import { finishCommand, fixedName } from '../interpreter/commands/simple.ts';
import { isDeclaration } from '../interpreter/words/arguments.ts';
import { Assumption } from '../state/assumptions.ts';
import { Attr } from '../state/cell.ts';
import type { Commands } from '../state/commands.ts';
import { ShellArray } from '../value/shell-array.ts';
import { type Attempt, type Operand, unsupported, type Variable } from './attempt.ts';
import type { Ending } from './inliner.ts';
import { cellAt, membersOf } from './members.ts';
import { elementOf, paramValue } from './params.ts';
import { arrayIn, asNumber, readNumber, write } from './variables.ts';
import { concatenate, fieldsValue, fieldValue, wordValue } from './words.ts';

function assignArray(a: Attempt, { name, append }: Assignment, { items }: ArrayLiteral): void {
  const variable = a.variable(name);
  const values = items.map(({ key, value }) =>
    key === null ? fieldValue(a, value).js : unsupported(),
  );
  a.requireWritable(variable, Attr.Array);
  const array = arrayIn(a, variable, false);
  const pushes = values.map((value) => `${membersOf<ShellArray>(array).push}(${value});`).join(' ');
  const replace = `${cellAt(variable.js).value} = ${membersOf<typeof ShellArray>(a.emit.constant(ShellArray)).of}([${values.join(', ')}]);`;
  a.commit(variable, append ? pushes : replace, null);
}

/** After `declare -i`, `+=` adds. */
function addTo(a: Attempt, variable: Variable, value: Operand): void {
  a.require(`(${cellAt(variable.js).flags} & ${Attr.Integer}) !== 0`);
  const sum = a.let(`${readNumber(a, variable)} + ${asNumber(a, value)}`);
  a.require(`Number.isSafeInteger(${sum})`);
  write(a, variable, { js: sum, type: 'number' });
}

function assign(a: Attempt, node: Assignment): void {
  const { name, subscript, append } = node;
  if (node.value.kind === 'array')
    return subscript === null ? assignArray(a, node, node.value) : unsupported();
  const value = wordValue(a, node.value);
  if (subscript === null) {
    const variable = a.variable(name);
    if (append && ((variable.cell?.flags ?? 0) & Attr.Integer) !== 0)
      return addTo(a, variable, value);
    const old = (): Operand =>
      paramValue(a, { ...node, kind: 'param', braced: false, prefix: '', subscript, op: null });
    return write(a, variable, append ? concatenate(a, [old(), value]) : value);
  }
  const element = elementOf(a, name, subscript);
  const old = (): Operand => ({ js: `(${element.read()} ?? '')`, type: 'scalar' });
  element.write(append ? concatenate(a, [old(), value]) : value);
}

/** With `inline` false, even a builtin that could be inlined is called. */
export function simpleCommand(a: Attempt, node: Simple, last: boolean, inline: boolean): Ending {
  const { words, assignments } = node;
  const name = fixedName(words);
  if (node.typedArgs !== null || node.block !== null) unsupported();
  const { shell } = a.c;
  const slot = name === null ? null : shell.commands.slot(name);
  const isBare = node.redirects.length === 0 && (words.length === 0 || assignments.length === 0);
  const builtin = slot?.func === null ? slot.builtin : null;
  if (inline && slot !== null && builtin?.inline && (isBare || builtin.inlinesWholeCommand)) {
    // Generated code is retired when the name stops meaning this builtin.
    slot.inlined = true;
    if (builtin.old && a.assumes(Assumption.NoOldBuiltins)) unsupported();
    if (!builtin.special && a.assumes(Assumption.HasProcs)) {
      const findProc = membersOf<Commands>(a.emit.constant(shell.commands)).findProc;
      a.require(`${findProc}(${a.emit.constant(slot.name)}) === null`);
    }
    return builtin.inline(a, words.slice(1), slot.name, node);
  }
  if (!isBare) unsupported();
  if (words.length === 0) {
    for (const assignment of assignments) assign(a, assignment);
    return { kind: 'test', condition: 'true', lastArg: "''" };
  }
  if (slot === null || isDeclaration(shell, words) || builtin?.runsOperand === true) unsupported();
  if (builtin?.takesElementNames === true && words.some((word) => word.parts.length > 1))
    unsupported();
  const { emit } = a;
  const args = fieldsValue(a, words.slice(1));
  const extras = emit.constant(last ? { ...noExtras, last } : noExtras);
  const result = emit.call(invoke, 'shell', emit.constant(slot), args, extras);
  return { kind: 'call', js: emit.call(finishCommand, 'shell', emit.constant(name), args, result) };
}
