/** Simple commands: assignments, the builtins that are worth inlining, and calls. */

import { asAssignment } from '../../lang/syntax/assignment.ts';
import type { Simple } from '../../lang/syntax/commands.ts';
import type { ArrayLiteral, Assignment, Word } from '../../lang/syntax/words.ts';
import { noExtras } from '../builtins/builtin.ts';
import { Attr, isName } from '../state/cell.ts';
import { ShellArray } from '../value/shell-array.ts';
import { isDeclaration } from '../interpreter/words/arguments.ts';
import { Flow } from '../state/flow.ts';
import { invoke } from '../interpreter/commands/invoke.ts';
import { finishCommand, fixedName } from '../interpreter/commands/simple.ts';
import { mayHaveBraces, plainText } from '../interpreter/words/words.ts';
import { textTruth } from './arith.ts';
import { unsupported, type Attempt, type Operand, type Variable } from './attempt.ts';
import { constantOf, echo, printf, read } from '../builtins/io/inlining.ts';
import { elementOf, paramValue } from './params.ts';
import { referenceFor } from './support.ts';
import { testTruth } from './tests.ts';
import { arrayIn, asNumber, asString, readNumber, write } from './variables.ts';
import { concatenate, constantText, fieldsValue, fieldValue, wordValue } from './words.ts';

/** How a command ends, once its attempt has been committed. */
export type Ending =
  /** Its status is 0 if the condition holds, and otherwise 1. */
  | { kind: 'test'; condition: string; lastArg: string | null }
  | { kind: 'flow'; flow: Flow; status: string; lastArg: string }
  /** An expression that runs the command and finishes it. */
  | { kind: 'call'; js: string };

function assignArray(a: Attempt, { name, append }: Assignment, { items }: ArrayLiteral): void {
  const variable = a.variable(name);
  const values = items.map(({ key, value }) =>
    key === null ? fieldValue(a, value).js : unsupported(),
  );
  a.requireWritable(variable, Attr.Array);
  const array = arrayIn(a, variable, false);
  const pushes = values.map((value) => `${array}.push(${value});`).join(' ');
  const replace = `${variable.js}.value = ${a.emit.constant(ShellArray)}.of([${values.join(', ')}]);`;
  a.commit(variable, append ? pushes : replace, null);
}

/** After `declare -i`, `+=` adds. */
function addTo(a: Attempt, variable: Variable, value: Operand): void {
  a.require(`(${variable.js}.flags & ${Attr.Integer}) !== 0`);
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

function declareLocals(a: Attempt, words: readonly Word[]): Ending {
  const flags = localFlags.get(plainText(words[0]) ?? '') ?? Attr.None;
  const operands = flags === Attr.None ? words : words.slice(1);
  if (operands.length === 0) unsupported();
  a.require('vars.functionDepth > 0 && !options.localvar_inherit && vars.stamp >= 0');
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
    a.require(`(${own.js}.flags & ${special}) === 0 && ${own.js}.depth < vars.functionDepth`);
    if (flags === Attr.ReadOnly)
      a.require(`${own.js}.depth > 0 || (${own.js}.flags & ${flags}) === 0`);
    a.commit(
      own,
      `vars.bind(${own.js}, vars.functionDepth).value = ${value}; ${own.js}.flags = ${flags};`,
      null,
    );
    if (flags === Attr.NameRef) a.nameRefs.add(name);
  }
  return { kind: 'test', condition: 'true', lastArg };
}

function shift(a: Attempt, words: readonly Word[], name: string): Ending {
  const text = words.length === 0 ? '1' : (plainText(words[0]) ?? '');
  if (words.length > 1 || !/^[1-9]\d?$/.test(text)) unsupported();
  a.require(`shell.shifted + ${Number(text)} <= shell.args.length`);
  a.line(`shell.shifted += ${Number(text)};`);
  return {
    kind: 'test',
    condition: 'true',
    lastArg: a.emit.constant(words.length === 0 ? name : text),
  };
}

function letArithmetic(a: Attempt, words: readonly Word[]): Ending {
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
  ['echo', echo],
  ['printf', printf],
  ['shift', shift],
  ['let', letArithmetic],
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

/** Whether the name means its builtin. If so, generated code is retired when that changes. */
function mayInline(a: Attempt, name: string): boolean {
  const slot = a.c.shell.commands.slot(name);
  const isBuiltin = slot.func === null && slot.builtin !== null;
  slot.inlined ||= isBuiltin;
  return isBuiltin;
}

/** With `inline` false, even a builtin that could be inlined is called. */
export function simpleCommand(a: Attempt, node: Simple, last: boolean, inline: boolean): Ending {
  const { words, assignments } = node;
  const name = fixedName(words);
  if (node.typedArgs !== null || node.block !== null) unsupported();
  if (inline && name === 'read' && mayInline(a, name)) return read(a, node);
  if (node.redirects.length > 0) unsupported();
  if (words.length === 0) {
    for (const assignment of assignments) assign(a, assignment);
    return { kind: 'test', condition: 'true', lastArg: "''" };
  }
  if (name === null || assignments.length > 0) unsupported();
  const inliner = inline ? inliners.get(name) : undefined;
  if (inliner !== undefined && mayInline(a, name)) return inliner(a, words.slice(1), name);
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
