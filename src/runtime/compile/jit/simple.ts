/** Simple commands: assignments, the builtins that are worth inlining, and calls. */

import { asAssignment } from '../../../lang/syntax/assignment.ts';
import type { Simple } from '../../../lang/syntax/commands.ts';
import type { ArrayLiteral, Assignment, Word } from '../../../lang/syntax/words.ts';
import { noExtras } from '../../builtins/builtin.ts';
import { Attr, isName } from '../../state/cell.ts';
import { ShellArray } from '../../value/shell-array.ts';
import { isDeclaration } from '../arguments.ts';
import { Flow } from '../flow.ts';
import { invoke } from '../invoke.ts';
import { finishCommand, fixedName } from '../simple.ts';
import { mayHaveBraces, plainText } from '../words.ts';
import { unsupported, type Attempt, type Operand } from './attempt.ts';
import { elementOf, paramValue } from './params.ts';
import { testTruth } from './tests.ts';
import { arrayIn, asNumber, asString, write } from './variables.ts';
import { concatenate, constantText, fieldsValue, fieldValue, wordValue } from './words.ts';

/** How a command ends, once its attempt has been committed. */
export type Ending =
  /** Its status is 0 if the condition holds, and otherwise 1. */
  | { kind: 'test'; condition: string; lastArg: string | null }
  | { kind: 'flow'; flow: Flow; status: string; lastArg: string }
  /** An expression that runs the command and finishes it. */
  | { kind: 'call'; js: string };

function assignArray(a: Attempt, { name, append }: Assignment, { items }: ArrayLiteral): void {
  const cell = a.cell(name);
  const values = items.map(({ key, value }) =>
    key === null ? fieldValue(a, value).js : unsupported(),
  );
  a.requireWritable(cell, Attr.Array);
  const array = arrayIn(a, cell, false);
  const pushes = values.map((value) => `${array}.push(${value});`).join(' ');
  const replace = `${a.emit.constant(cell)}.value = ${a.emit.constant(ShellArray)}.of([${values.join(', ')}]);`;
  a.commit(cell, append ? pushes : replace, null);
}

function assign(a: Attempt, node: Assignment): void {
  const { name, subscript, append } = node;
  if (node.value.kind === 'array')
    return subscript === null ? assignArray(a, node, node.value) : unsupported();
  const value = wordValue(a, node.value);
  if (subscript === null) {
    const old = (): Operand =>
      paramValue(a, { ...node, kind: 'param', braced: false, prefix: '', subscript, op: null });
    return write(a, a.cell(name), append ? concatenate(a, [old(), value]) : value);
  }
  const element = elementOf(a, name, subscript);
  const old = (): Operand => ({ js: `(${element.read()} ?? '')`, type: 'scalar' });
  element.write(append ? concatenate(a, [old(), value]) : value);
}

function declareLocals(a: Attempt, words: readonly Word[]): Ending {
  a.require('vars.functionDepth > 0 && !options.localvar_inherit');
  let lastArg = '';
  // Every value is expanded before any of the names becomes local.
  const locals = words.map((word) => {
    const assignment = asAssignment(word);
    const name = assignment?.name ?? plainText(word) ?? '';
    if (!isName(name) || mayHaveBraces(word.parts)) unsupported();
    lastArg = a.emit.constant(assignment === null ? name : `${name}=`);
    if (assignment === null) return { cell: a.cell(name), value: 'undefined' };
    const { subscript, append, value } = assignment;
    if (subscript !== null || append || value.kind === 'array') unsupported();
    const { js } = wordValue(a, value);
    lastArg += ` + ${js}`;
    return { cell: a.cell(name), value: js };
  });
  for (const { cell, value } of locals) {
    const name = a.emit.constant(cell);
    if (a.pendingIn(cell) !== undefined) unsupported();
    a.require(
      `(${name}.flags & ${~(Attr.Integer | Attr.AnyArray)}) === 0 && ${name}.depth < vars.functionDepth && vars.stamp >= 0`,
    );
    a.commit(cell, `vars.bind(${name}, vars.functionDepth).value = ${value};`, null);
  }
  return { kind: 'test', condition: 'true', lastArg };
}

type Inliner = (a: Attempt, words: readonly Word[], name: string) => Ending;

const constant =
  (condition: string): Inliner =>
  (a, words, name) => {
    const values = words.map((word) => asString(a, fieldValue(a, word)));
    return { kind: 'test', condition, lastArg: values.at(-1) ?? a.emit.constant(name) };
  };

const leavingLoop =
  (flow: Flow): Inliner =>
  (a, words, name) => {
    if (words.length > 0) unsupported();
    a.require('shell.loopDepth > 0');
    return { kind: 'flow', flow, status: '0', lastArg: a.emit.constant(name) };
  };

const inliners = new Map<string, Inliner>([
  [':', constant('true')],
  ['true', constant('true')],
  ['false', constant('false')],
  ['break', leavingLoop(Flow.Break)],
  ['continue', leavingLoop(Flow.Continue)],
  ['local', (a, words) => (words.length > 0 ? declareLocals(a, words) : unsupported())],
  [
    '[',
    (a, words) => {
      if (words.length === 0 || plainText(words[words.length - 1]) !== ']') unsupported();
      return {
        kind: 'test',
        condition: testTruth(a, words.slice(0, -1)),
        lastArg: a.emit.constant(']'),
      };
    },
  ],
  [
    'test',
    (a, words) => {
      const condition = testTruth(a, words);
      if (a.hasCommits) unsupported();
      return {
        kind: 'test',
        condition,
        lastArg: asString(a, fieldValue(a, words[words.length - 1])),
      };
    },
  ],
  [
    'return',
    (a, words, name) => {
      a.require('shell.frame !== null');
      if (words.length > 1) unsupported();
      const operand = words.length === 0 ? constantText(a, name) : fieldValue(a, words[0]);
      const status = words.length === 0 ? a.let('shell.status') : `${asNumber(a, operand)} & 255`;
      return { kind: 'flow', flow: Flow.Return, status, lastArg: asString(a, operand) };
    },
  ],
]);

function inlinerFor(a: Attempt, name: string): Inliner | undefined {
  const { commands } = a.c.shell;
  const slot = commands.slot(name);
  const inliner = slot.func === null && slot.builtin !== null ? inliners.get(name) : undefined;
  if (inliner !== undefined) slot.inlined = true;
  return inliner;
}

/** With `inline` false, even a builtin that could be inlined is called. */
export function simpleCommand(a: Attempt, node: Simple, last: boolean, inline: boolean): Ending {
  const { words, assignments } = node;
  if (node.redirects.length > 0 || node.typedArgs !== null || node.block !== null) unsupported();
  if (words.length === 0) {
    for (const assignment of assignments) assign(a, assignment);
    return { kind: 'test', condition: 'true', lastArg: "''" };
  }
  const name = fixedName(words);
  if (name === null || assignments.length > 0) unsupported();
  const inliner = inline ? inlinerFor(a, name) : undefined;
  if (inliner !== undefined) return inliner(a, words.slice(1), name);
  if (isDeclaration(words) || name === 'command') unsupported();
  const { emit } = a;
  const args = fieldsValue(a, words.slice(1));
  const extras = emit.constant(last ? { ...noExtras, last } : noExtras);
  const result = emit.call(
    invoke,
    'shell',
    emit.constant(a.c.shell.commands.slot(name)),
    args,
    extras,
  );
  return { kind: 'call', js: emit.call(finishCommand, 'shell', emit.constant(name), args, result) };
}
