/** `pp`, which shows values and the interpreter's own state. */

import { quoteJ8 } from '../../../lang/data/quote.ts';
import { displayWidth } from '../../../lang/text/width.ts';
import { builtin, type Call, eachOperand, usage } from '../../builtins/builtin.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Attr, type Reference } from '../../state/cell.ts';
import { cellForm, testForm, treeForm } from '../../value/dump.ts';
import { fail } from '../../value/errors.ts';
import type { Value } from '../../value/value.ts';
import { docOfFunction, Proc } from '../core/callables.ts';
import { locationName } from '../core/code.ts';
import { formatValue } from '../core/display.ts';
import { yshOf } from '../core/interpreter.ts';
import { typedArguments } from '../core/typed-args.ts';
import { any } from '../functions/native.ts';

type Action = (call: Call<unknown>, names: string[]) => number;

function printing(format: (value: Value, call: Call<unknown>) => string): Action {
  return (call) => {
    call.shell.print(`${format(typedArguments(call, [any('value')])[0], call)}\n`);
    return 0;
  };
}

/** Quotes the line of code before the value. */
function withLocation(value: Value, { shell, extras }: Call<unknown>): string {
  const { source, span } = extras.typed?.site ?? fail('expected a value');
  const line = source.lineSpan(span.start);
  const caret = `${' '.repeat(displayWidth(source.text.slice(line.start, span.start)))}^`;
  const place = `${locationName(source)}:${source.lineAt(span.start)}: `;
  return `\n  ${source.slice(line)}\n  ${caret}\n${place}${formatValue(shell, value, place.length)}`;
}

const cells: Action = ({ shell }, names) =>
  eachOperand(shell, names, (name) => {
    const cell = shell.vars.find(name.replace(/^:/, ''));
    if (!cell.exists) fail(`${name}: no such variable`);
    const has = (attribute: Attr): boolean => (cell.flags & attribute) !== 0;
    const flags = {
      exported: has(Attr.Export),
      readonly: has(Attr.ReadOnly),
      nameref: has(Attr.NameRef),
    };
    const value = has(Attr.NameRef)
      ? (cell.value as Reference | undefined)?.text
      : yshOf(shell).valueIn(cell);
    shell.print(`${cell.name} = ${cellForm(value, flags)}\n`);
  });

const frameVariables: Action = ({ shell }) => {
  const ysh = yshOf(shell);
  shell.print(`    [frame_vars_] ${[...ysh.frameValue(ysh.frame).toDict().keys()].join(' ')}\n`);
  return 0;
};

function docComments(shell: Shell): Map<string, string | null> {
  const docs = new Map(shell.commands.functions().map((func) => [func.name, docOfFunction(func)]));
  for (const { name, value } of [...shell.vars.all(), ...(yshOf(shell).frame?.own() ?? [])]) {
    if (value instanceof Proc) docs.set(name, value.definition.doc);
  }
  return docs;
}

const procs: Action = ({ shell }, names) => {
  const docs = docComments(shell);
  const unknown = names.find((name) => !docs.has(name));
  if (unknown !== undefined) fail(`${unknown}: no such proc`);
  const cell = (name: string): string =>
    /^(?!true$|false$|null$)[\w./-]+$/.test(name) ? name : quoteJ8(name);
  const rows = (names.length > 0 ? names : [...docs.keys()].sort()).map(
    (name) => `${cell(name)}\t${quoteJ8(docs.get(name) ?? '')}\n`,
  );
  shell.print(`proc_name\tdoc_comment\n${rows.join('')}`);
  return 0;
};

const actions = new Map<string, Action>([
  ['value', printing((value, { shell }) => formatValue(shell, value))],
  ['proc', procs],
  ['test_', printing(testForm)],
  ['asdl_', printing((value) => treeForm(value))],
  ['cell_', cells],
  ['frame_vars_', frameVariables],
]);

export const pp = builtin({
  typed: true,
  operands: '[value|test_|asdl_] (VALUE) | proc [NAME...] | cell_ NAME... | frame_vars_',
  pure: true,
  run(call) {
    const [name, ...names] = call.operands;
    if (call.operands.length === 0) return printing(withLocation)(call, []);
    return (actions.get(name) ?? usage(`${name}: no such action`))(call, names);
  },
});
