/** The grey text that offers the rest of a line. */

import type { Shell } from '../interpreter/shell.ts';
import defer * as completion from './completion/complete-line.ts';
import type { Entries } from './history/entry-list.ts';
import { historyOf } from './history/history.ts';
import { keyOf } from './history/notes.ts';

/** Only so many of the newest matches are checked for having run in this directory. */
const MOST_CHECKED = 2000;
const SHORTEST_COMPLETED = 3;
const LONGEST_COMPLETED = 1024;

/** How far history has been searched for the entries that start with `prefix`. */
interface Search {
  prefix: string;
  /** The newest comes first. */
  matches: Match[];
  /** The count of the older entries, which have not been looked at. */
  unsearched: number;
}

interface Match {
  text: string;
  key: number;
}

/** Finds one more match; false if there is none. */
function extend(search: Search, entries: Entries): boolean {
  const index = entries.findStarting(search.prefix, search.unsearched - 1);
  search.unsearched = Math.max(index, 0);
  if (index < 0) return false;
  const text = entries.textAt(index);
  search.matches.push({ text, key: keyOf(text) });
  return true;
}

export class Suggestions {
  /** Each further key goes on with this search. */
  private search: Search | null = null;

  constructor(private readonly shell: Shell) {}

  /** Call this when history may have changed. */
  reset(): void {
    this.search = null;
  }

  fromHistory(text: string): string {
    const { shell } = this;
    const { entries, notes } = historyOf(shell);
    const search = this.narrowedTo(text, entries.length);
    const { matches } = search;
    let newest = '';
    let here: ReadonlySet<number> | null = null;
    for (let i = 0; i < MOST_CHECKED && (i < matches.length || extend(search, entries)); i++) {
      const match = matches[i];
      if (match.text.includes('\n', text.length)) continue;
      newest ||= match.text;
      if (!shell.options.history_notes) break;
      here ??= notes.keysIn(shell.directory.current);
      if (here.size === 0) break;
      if (here.has(match.key)) return match.text.slice(text.length);
    }
    return newest.slice(text.length);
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

  private narrowedTo(prefix: string, entryCount: number): Search {
    const { search } = this;
    const goesOn = search !== null && prefix.startsWith(search.prefix);
    const matches: Match[] = [];
    if (goesOn)
      for (const match of search.matches) if (match.text.startsWith(prefix)) matches.push(match);
    this.search = { prefix, matches, unsearched: goesOn ? search.unsearched : entryCount };
    return this.search;
  }
}
