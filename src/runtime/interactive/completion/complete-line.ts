/** The ways to ask for completions: by Tab, which may match loosely, and for a suggestion. */

import { lowerCase } from '../../../lang/text/utf8.ts';
import type { Shell } from '../../interpreter/shell.ts';
import type { CompletionKind } from '../editor/host.ts';
import { Completer, type LineCompletion } from './completer.ts';
import { unquote } from './words.ts';

/** `beforeCode` is called before completion code runs, which may take any time. */
export function completeLine(
  shell: Shell,
  text: string,
  point: number,
  kind: CompletionKind,
  beforeCode = (): void => undefined,
  sorts = true,
): LineCompletion {
  const exact = new Completer(shell, text, point, beforeCode, sorts).complete(kind);
  const mayBeLoose = shell.setup.hasUser && shell.options.complete_loosely && kind !== 'glob';
  if (exact.candidates.length > 0 || !mayBeLoose) return exact;

  // Whatever produces the candidates is asked again without the last part of the word.
  const typed = text.slice(exact.start, point).replace(/^.*\/|^-+/s, '');
  if (typed === '' || /[$`*?]/.test(typed)) return exact;
  const cut = point - typed.length;
  const shorter = text.slice(0, cut) + text.slice(point);
  const all = new Completer(shell, shorter, cut, beforeCode, sorts).complete(kind);
  const part = lowerCase(unquote(typed), true);
  const nameOf = (label: string): string => lowerCase(label.replace(/^-+/, ''), true);
  const containing = all.candidates.filter(({ label }) => nameOf(label).includes(part));
  const starting = containing.filter(({ label }) => nameOf(label).startsWith(part));
  return { ...all, candidates: starting.length > 0 ? starting : containing, isLoose: true };
}

/** Gives what can be known of the end of a line without running any completion code. */
export function completeQuietly(shell: Shell, text: string): LineCompletion {
  const completer = new Completer(shell, text, text.length, null);
  const { start } = completer;
  // Where no word has been begun, anything could follow.
  if (start === text.length) return { start, candidates: [], arePaths: false };
  return completer.complete('any');
}

/** Gives the completions of the end of a line as Oils exports them: the last one found is first. */
export function completeForExport(shell: Shell, text: string): LineCompletion {
  const found = completeLine(shell, text, text.length, 'any', undefined, false);
  return { ...found, candidates: found.candidates.toReversed() };
}
