import { builtin, flag, option } from '../../builtins/builtin.ts';
import { fail } from '../../value/errors.ts';
import { sys } from '../../os/sys.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { formatTime } from '../prompt-escapes.ts';
import { expanderOf } from './expansion.ts';
import { HistoryFile } from './file.ts';
import type { History } from './history.ts';
import { historyOf } from './history.ts';

function list(shell: Shell, [count, extra]: (string | undefined)[]): void {
  if (count !== undefined && !/^\+?\d+$/.test(count)) fail(`${count}: numeric argument required`);
  if (extra !== undefined) fail('too many arguments');
  const { entries, base } = historyOf(shell);
  const format = shell.vars.get('HISTTIMEFORMAT');
  const first = Math.max(0, entries.length - Number(count ?? Infinity));
  const rows = entries.slice(first).map(({ text, time }, i) => {
    const stamp = !format ? '' : time > 0 ? formatTime(shell, format, time) : '?? ';
    return `${String(base + first + i).padStart(5)}  ${stamp}${text}\n`;
  });
  shell.print(rows.join(''));
}

function remove(history: History, range: string): void {
  const { entries, base } = history;
  const [, from = '', to = from] = /^(-?\d+)(?:-(-?\d+))?$/.exec(range) ?? [];
  const [first, last] = [from, to].map((text) => {
    const index = Number(text) + (text.startsWith('-') ? entries.length : -base);
    return index >= 0 && index < entries.length
      ? index
      : fail(`${range}: history position out of range`);
  });
  history.remove(first, last - first + 1);
}

export const history = builtin({
  flags: {
    clear: flag('-c', 'forget every entry'),
    remove: option('-d', 'N[-M]', 'forget these entries; negative numbers count from the end'),
    append: flag('-a', 'append the entries that are not yet saved to the file'),
    readNew: flag('-n', 'read what other shells have appended to the file'),
    read: flag('-r', 'read the whole file'),
    write: flag('-w', 'replace the file with these entries'),
    print: flag('-p', 'print the history expansion of each WORD'),
    store: flag('-s', 'record the WORDs as one entry'),
  },
  operands: '[COUNT | FILE | WORD...]',
  undoable: true,
  run({ shell, flags, operands }) {
    const entries = historyOf(shell);
    const transfers = [flags.append, flags.readNew, flags.read, flags.write].filter(Boolean).length;
    if (transfers > 1) fail('cannot use more than one of -anrw');
    // Hooks such as bash-preexec run `$(history 1)` for each command, and a listing needs no fork.
    const changes = flags.clear || flags.store || flags.print || flags.remove !== null;
    if (changes || transfers > 0) shell.separate();
    if (flags.clear) entries.clear();
    if (flags.store || flags.print) {
      if (operands.length > 0) entries.forgetCurrent();
      if (flags.store) entries.record(operands.join(' '));
      else for (const word of operands) shell.print(`${expanderOf(shell).expand(word).text}\n`);
      entries.current = null;
    } else if (flags.remove !== null) remove(entries, flags.remove);
    else if (transfers > 0) {
      const named = operands.length > 0 && operands[0] !== entries.file?.path;
      if (named && shell.setup.restricted && operands[0].includes('/'))
        fail(`${operands[0]}: restricted`);
      const file = named ? new HistoryFile(shell, operands[0]) : entries.file;
      if (file === null) return fail(`${entries.variable} does not name a file`);
      let result: string | number;
      if (flags.append) result = entries.append(file);
      else if (flags.write) result = entries.write(file);
      else result = flags.read ? file.read() : file.readNew();
      if (typeof result === 'string') entries.load(result, flags.read && !named);
      else if (result < 0) fail(`${file.path}: ${sys.strerror(-result)}`);
    } else if (!flags.clear) list(shell, operands);
    return 0;
  },
});
