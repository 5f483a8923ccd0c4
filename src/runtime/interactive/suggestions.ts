/** The grey text that offers the rest of a line. */

import type { Shell } from '../interpreter/shell.ts';
import defer * as completion from './completion/complete-line.ts';
import type { Entry } from './history/format.ts';
import { historyOf } from './history/history.ts';
import { keyOf } from './history/notes.ts';

/** Only so many of the newest matches are checked for having run in this directory. */
const MOST_CHECKED = 2000;
const SHORTEST_COMPLETED = 3;
const LONGEST_COMPLETED = 1024;

export class Suggestions {
  /** The entries that start with `prefix`. Each further key need only search these. */
  private narrowed: { prefix: string; entries: readonly Entry[] } | null = null;

  constructor(private readonly shell: Shell) {}

  /** Call this when history may have changed. */
  reset(): void {
    this.narrowed = null;
  }

  fromHistory(text: string): string {
    const { shell, narrowed } = this;
    const history = historyOf(shell);
    const pool = narrowed && text.startsWith(narrowed.prefix) ? narrowed.entries : history.entries;
    const entries = pool.filter((entry) => entry.text.startsWith(text));
    this.narrowed = { prefix: text, entries };
    const fitting = entries
      .slice(-MOST_CHECKED)
      .filter((entry) => !entry.text.includes('\n', text.length));
    const wantsNotes = fitting.length > 1 && shell.options.history_notes;
    const here = wantsNotes ? history.notes.keysIn(shell.directory.current) : null;
    const local = here?.size ? fitting.findLast((entry) => here.has(keyOf(entry.text))) : null;
    return (local ?? fitting.at(-1))?.text.slice(text.length) ?? '';
  }

  fromCompletions(text: string): string {
    if (text.length > LONGEST_COMPLETED || /[\s/=.-]$|(?:^|\s)#/.test(text)) return '';
    if (text.length < SHORTEST_COMPLETED) return '';
    const { start, candidates, areCommands } = completion.completeQuietly(this.shell, text);
    const typed = text.slice(start);
    const texts = candidates.map((item) => item.text).filter((item) => item.startsWith(typed));
    // Among thousands of programs, the first that fits is seldom the one that is meant.
    if (typed === '' || texts.includes(typed) || (areCommands && texts.length > 1)) return '';
    return texts.at(0)?.slice(typed.length) ?? '';
  }
}
