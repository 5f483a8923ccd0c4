import { Source } from '../../../lang/text/source.ts';
import { builtin, flag, option, usage } from '../../builtins/builtin.ts';
import { runSource, runText } from '../../interpreter/evaluate.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { setting } from '../../state/environment.ts';
import { fail } from '../../value/errors.ts';
import { editText } from '../external-editor.ts';
import type { History } from './history.ts';
import { historyOf } from './history.ts';

/** The index of the last command before `fc` itself. */
function lastIndex({ entries, current }: History): number {
  return entries.length - (current === entries.at(-1) ? 2 : 1);
}

/** A number that is out of range means `fallback`. */
function find(history: History, spec: string, fallback: number): number {
  const last = lastIndex(history);
  if (!/^[-+]?\d+$/.test(spec)) {
    const index = history.entries.findStarting(spec, last);
    return index < 0 ? fail(`${spec}: no command found`) : index;
  }
  const number = Number(spec);
  if (number === 0) return spec.startsWith('-') ? history.entries.length - 1 : last;
  if (number < 0) return Math.max(0, last + 1 + number);
  const index = number - history.base;
  return index < 0 || index > last ? fallback : index;
}

function rerun(shell: Shell, code: string): number {
  const history = historyOf(shell);
  shell.printError(code.endsWith('\n') ? code : `${code}\n`);
  history.forgetCurrent();
  history.record(code);
  return runText(shell, code, 1);
}

function substitute(shell: Shell, operands: string[]): number {
  const history = historyOf(shell);
  const changes = operands.filter((operand) => operand.includes('='));
  const index = find(history, operands.at(changes.length) ?? '-1', lastIndex(history));
  if (index < 0 || index > lastIndex(history)) fail('no command found');
  let code = history.entries.textAt(index);
  for (const change of changes) {
    const old = change.slice(0, change.indexOf('='));
    code = code.replaceAll(old, () => change.slice(old.length + 1));
  }
  return rerun(shell, code);
}

const declaration = builtin({
  flags: {
    list: flag('-l', 'list the commands, and do not run them'),
    bare: flag('-n', 'list them without numbers'),
    reverse: flag('-r', 'reverse their order'),
    substitute: flag('-s', 'run one command again, after each OLD=NEW'),
    editor: option('-e', 'EDITOR', 'edit with this, and not FCEDIT or EDITOR'),
  },
  operands: '[OLD=NEW...] [FIRST [LAST]]',
  run({ shell, flags, operands }) {
    if (flags.substitute || flags.editor === '-') return substitute(shell, operands);
    if (operands.length > 2 && shell.options.strict_arg_parse) usage('too many arguments');
    const history = historyOf(shell);
    const newest = lastIndex(history);
    if (newest < 0)
      return flags.list || history.entries.length === 0 ? 0 : fail('no command found');
    if (!flags.list && operands.includes('-0')) fail('history specification out of range');
    const first = find(history, operands.at(0) ?? (flags.list ? '-16' : '-1'), 0);
    const last =
      operands.length > 1
        ? find(history, operands[1], newest)
        : flags.list
          ? Math.max(newest, first)
          : first;
    const start = Math.min(first, last);
    const rows = history.entries
      .slice(start, Math.max(first, last) + 1)
      .map(({ text }, i) => ({ text, number: flags.bare ? '' : history.base + start + i }));
    if (flags.reverse || last < first) rows.reverse();
    if (flags.list) {
      const gap = shell.options.posix ? '\t' : '\t ';
      shell.print(rows.map(({ text, number }) => `${number}${gap}${text}\n`).join(''));
      return 0;
    }
    history.forgetCurrent();
    const editor = flags.editor ?? setting(shell, 'FCEDIT');
    const code = editText(shell, rows.map(({ text }) => text).join('\n'), editor);
    if (code === null) return 1;
    shell.printError(`${code}\n`);
    // Each command enters the history by itself, as if it were typed.
    return runSource(shell, new Source('(fc)', `${code}\n`), { main: true });
  },
});

/** A negative number is an operand, and so ends the flags. */
export const fc: typeof declaration = {
  ...declaration,
  run(shell, args, extras) {
    const end = args.findIndex((arg, i) => !/^-[^\d-]/.test(arg) && args[i - 1] !== '-e');
    const numeric = end >= 0 && /^-\d/.test(args[end]);
    return declaration.run(shell, numeric ? args.toSpliced(end, 0, '--') : args, extras);
  },
};
