/** What the default prompt shows. No program is run to find any of it. */

import { perShell } from '../interpreter/per-shell.ts';
import type { Shell } from '../interpreter/shell.ts';
import { FileType } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { setting } from '../state/environment.ts';
import { readText } from './files.ts';
import { isRegular } from './history/file.ts';

const LONG_SECONDS = 2;
const SHORT_COMMIT = 7;

/** How the command line before this prompt ended. Both are 0 if nothing ran. */
export const outcomeOf = perShell(() => ({ status: 0, seconds: 0 }));

export function withTilde(shell: Shell, path: string): string {
  const home = setting(shell, 'HOME') ?? '';
  if (home.length <= 1 || !path.startsWith(home)) return path;
  const rest = path.slice(home.length);
  return rest === '' || rest.startsWith('/') ? `~${rest}` : path;
}

/** Reading a named pipe would hang the prompt. */
const firstLine = (path: string): string =>
  (isRegular(path) ? readText(path) : null)?.split(/\r?\n/, 1)[0] ?? '';

/** In a work tree or a submodule, `.git` is a file that names the real directory. */
function gitDirectory(folder: string): string | null {
  const path = `${folder}/.git`;
  const mode = sys.mode(path);
  if (mode >= 0 && (mode & FileType.Mask) === FileType.Directory) return path;
  const named = mode < 0 ? undefined : /^gitdir: (.+)/.exec(firstLine(path))?.[1];
  if (named !== undefined) return named.startsWith('/') ? named : `${folder}/${named}`;
  return folder.includes('/') ? gitDirectory(folder.slice(0, folder.lastIndexOf('/'))) : null;
}

function branch(shell: Shell): string {
  const directory = gitDirectory(shell.directory.current);
  if (directory === null) return '';
  const head = firstLine(`${directory}/HEAD`);
  const name = /^ref: (?:refs\/heads\/)?(.+)/.exec(head)?.[1] ?? head.slice(0, SHORT_COMMIT);
  // A repository in the reftable format keeps its real HEAD elsewhere.
  return name === '' || name === '.invalid' ? '' : ` (${name})`;
}

function status(shell: Shell): string {
  const outcome = outcomeOf(shell);
  return outcome.status === 0 ? '' : ` [${outcome.status}]`;
}

function duration(shell: Shell): string {
  const seconds = Math.floor(outcomeOf(shell).seconds);
  const minutes = Math.floor(seconds / 60);
  if (seconds < LONG_SECONDS) return '';
  if (minutes >= 60) return ` ${Math.floor(minutes / 60)}h${minutes % 60}m`;
  return minutes > 0 ? ` ${minutes}m${seconds % 60}s` : ` ${seconds}s`;
}

/** These are the escapes such as `\{branch}`. Each gives a space and its text, or nothing. */
export const namedFacts = { '{branch}': branch, '{status}': status, '{duration}': duration };

/** Gives the default PS1. In OSH this also defines the variable that it refers to. */
export function defineDefaultPrompt(shell: Shell): string {
  const paint = (style: string, text: string): string =>
    setting(shell, 'NO_COLOR') ? text : `\\[\\e[${style}m\\]${text}\\[\\e[m\\]`;
  const directory = paint('1;34', '\\w');
  const facts = paint('35', '\\{branch}') + paint('31', '\\{status}') + paint('33', '\\{duration}');
  if (shell.dialect === 'ysh') return `${directory}${facts} \\$ `;
  // ble.sh decodes PS1 itself, as does a bash that inherits it, and neither knows these escapes.
  shell.vars.set('OILS_PROMPT_FACTS', facts);
  return `${directory}\${OILS_PROMPT_FACTS@P} \\$ `;
}
