import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import type { PastRun } from '../editor/host.ts';
import { withTilde } from '../prompt-facts.ts';
import { historyOf } from './history.ts';

const units = [
  ['y', 365 * 86_400],
  ['d', 86_400],
  ['h', 3600],
  ['m', 60],
] as const;

function age(time: number): string {
  const seconds = sys.now() / 1e6 - time;
  const unit = units.find(([, length]) => seconds >= length);
  return unit ? `${Math.floor(seconds / unit[1])}${unit[0]}` : 'now';
}

/** Says what is known of the last run of an entry's command. */
export function describeEntry(shell: Shell, index: number): PastRun {
  const history = historyOf(shell);
  const entry = history.entries.at(index) ?? { text: '', time: 0 };
  const note = shell.options.history_notes ? history.notes.lastRun(entry.text) : null;
  const time = Math.max(note?.time ?? 0, entry.time);
  return {
    age: time > 0 ? age(time) : '',
    directory: withTilde(shell, note?.directory ?? ''),
    status: note?.status ?? 0,
  };
}
