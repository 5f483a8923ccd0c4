/**
 * Asks the system's bash-completion about a command, when no start-up file has loaded it. It is
 * loaded in a child, since it sets options and defines functions with names such as `quote`.
 */

import { singleQuote } from '../../../lang/text/quote.ts';
import { runText } from '../../interpreter/evaluate.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { captureOutput } from '../../process/capture.ts';
import { isFile } from '../../process/search.ts';
import { setting } from '../../state/environment.ts';
import defer * as ysh from '../../ysh/index.ts';
import { type Answer, generate, type Question } from './generate.ts';
import { completionsOf, type SpecOption, specialNames } from './spec.ts';

/** These functions only list files, or guess flags by running the command with `--help`. */
const guessers = /^_(?:comp_complete_)?(?:minimal|longopt)$/;

/** Bash-completion has proved to know nothing of these commands. */
const unknownCommandsOf = perShell(() => new Set<string>());

interface Reply {
  matches: string[];
  options: SpecOption[];
}

function findLibrary(shell: Shell): string | undefined {
  const folders = (setting(shell, 'XDG_DATA_DIRS') ?? '').split(':').filter(Boolean);
  return [...folders, '/usr/local/share', '/usr/share']
    .map((folder) => `${folder}/bash-completion/bash_completion`)
    .find(isFile);
}

function askLibrary(shell: Shell, library: string, name: string, question: Question): Reply | null {
  const { specs } = completionsOf(shell);
  runText(shell, `exec 2>/dev/null; set +euf; unalias -a; . ${singleQuote(library)}`, 1);
  const loader = specs.get(specialNames.get('D') ?? '');
  if (loader && !specs.has(name)) generate(shell, loader, question);
  const spec = specs.get(name) ?? specs.get(question.command);
  if (!spec || guessers.test(spec.texts.F ?? '')) return null;
  const { matches, options } = generate(shell, spec, question);
  return { matches, options: [...options] };
}

/** Null if bash-completion is not installed, or has nothing for the command. */
export function askInstalled(shell: Shell, name: string, question: Question): Answer | null {
  const unknown = unknownCommandsOf(shell);
  const library = unknown.has(name) ? undefined : findLibrary(shell);
  if (library === undefined) return null;
  const { output } = captureOutput(shell, () => {
    shell.separate();
    const ask = (): Reply | null => askLibrary(shell, library, name, question);
    // The NUL sets the reply apart from anything that the scripts have printed.
    shell.print(`\0${JSON.stringify(shell.options.parse_proc ? ysh.asOsh(shell, ask) : ask())}\0`);
    return 0;
  });
  const text = /\0([^\0]+)\0$/.exec(output)?.[1];
  if (text === undefined) return null;
  const reply = JSON.parse(text) as Reply | null;
  if (reply === null) unknown.add(name);
  return reply && { matches: reply.matches, options: new Set(reply.options), retry: false };
}
