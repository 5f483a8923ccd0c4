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
  /** No entry is a better answer for `prefix`, so this one lasts for as long as it is typed out. */
  private best: { prefix: string; text: string } | null = null;

  constructor(private readonly shell: Shell) {}

  /** Call this when history may have changed. */
  reset(): void {
    this.search = null;
    this.best = null;
  }

  fromHistory(text: string): string {
    const { best } = this;
    const isTypedOut = best !== null && text.startsWith(best.prefix) && best.text.startsWith(text);
    // Once a newline is typed, entries of several lines fit that did not before.
    return (isTypedOut && !text.includes('\n') ? best.text : this.bestFor(text)).slice(text.length);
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

  private bestFor(prefix: string): string {
    const { shell } = this;
    const { entries, notes } = historyOf(shell);
    const search = this.narrowedTo(prefix, entries.length);
    const { matches } = search;
    let chosen = '';
    let here: ReadonlyMap<number, boolean> | null = null;
    for (let i = 0; i < matches.length || extend(search, entries); i++) {
      // A longer prefix has fewer matches, and so may reach an older one that ran here.
      if (i === MOST_CHECKED) return chosen;
      const { text, key } = matches[i];
      if (text.includes('\n', prefix.length)) continue;
      if (shell.options.history_notes) here ??= notes.runsIn(shell.directory.current);
      // A command that was not found is most likely a slip of the fingers.
      if (here?.get(key) === false) continue;
      const isBest = here === null || here.size === 0 || here.has(key);
      if (isBest || chosen === '') chosen = text;
      if (isBest) break;
    }
    this.best = { prefix, text: chosen };
    return chosen;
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
