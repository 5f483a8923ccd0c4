import { backslashQuote } from '../../lang/text/quote.ts';
import { lowerCase } from '../../lang/text/utf8.ts';
import type { Shell } from '../interpreter/shell.ts';
import { isDirectory } from '../state/directory.ts';
import { commandsWhere } from './completion/actions.ts';
import { historyOf } from './history/history.ts';
import { isSlipFor } from './spelling.ts';

const MOST_GUESSES = 3;
const RECENT_ENTRIES = 1000;

const lettersOf = (name: string): string => lowerCase(name, false).split('').sort().join('');

/** Gives a hint that names what may have been meant by a command that was not found. */
export function guessCommand(shell: Shell, typed: string): string | null {
  if (!shell.options.did_you_mean || typed.length < 2 || !shell.fds.isTerminal(2)) return null;
  const lower = lowerCase(typed, false);
  const isNear = (name: string): boolean =>
    Math.abs(name.length - typed.length) <= 1 && isSlipFor(lower, lowerCase(name, false));
  const near = [...new Set(commandsWhere(shell, isNear))].filter((name) => name !== typed).sort();
  const { entries } = historyOf(shell);
  const recent = entries.slice(entries.length - RECENT_ENTRIES);
  const used = new Set(recent.map(({ text }) => text.split(' ', 1)[0]));
  const likeliestFirst = [
    near.filter((name) => lettersOf(name) === lettersOf(typed)),
    near.filter((name) => used.has(name)),
    // Any two letters are one slip away from dozens of commands.
    typed.length > 2 ? near : [],
  ];
  const guesses = likeliestFirst.find((names) => names.length > 0)?.slice(0, MOST_GUESSES) ?? [];
  if (isDirectory(typed)) guesses.unshift(`cd ${backslashQuote(typed, true)}`);
  if (guesses.length === 0) return null;
  return `did you mean ${guesses.map((name) => `'${name}'`).join(' or ')}?`;
}
