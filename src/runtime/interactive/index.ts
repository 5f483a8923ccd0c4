/** Everything that the core asks of the interactive shell. Each part loads on first use. */

import type { LineFilter } from '../../lang/parse/context.ts';
import type { Shell } from '../interpreter/shell.ts';
import defer * as editing from './editor-host.ts';
import defer * as guessing from './guess-command.ts';
import defer * as headless from './headless.ts';
import defer * as list from './history/history.ts';
import defer * as recording from './history/recording.ts';
import defer * as control from './jobs/control.ts';
import defer * as prompts from './prompt-escapes.ts';
import defer * as session from './session.ts';
import defer * as spelling from './spelling.ts';
import defer * as startup from './startup-files.ts';
import type { StartupFiles } from './startup-files.ts';

export function expandPrompt(shell: Shell, prompt: string): string {
  return prompts.expandPrompt(shell, prompt);
}

export function becomeInteractive(shell: Shell, edits: boolean): void {
  session.becomeInteractive(shell, edits);
}

/** Login files, rc files, and BASH_ENV for a shell that is not interactive. */
export function runStartupFiles(shell: Shell, files: StartupFiles): void {
  startup.runStartupFiles(shell, files);
}

export function readCommands(shell: Shell): never {
  return session.readCommands(shell);
}

export function openChannel(shell: Shell): headless.Channel {
  return headless.openChannel(shell);
}

export function serveRequests(shell: Shell, channel: headless.Channel): never {
  return headless.serveRequests(shell, channel);
}

/** For `read -e`. Null at the end of the input. */
export function editLine(shell: Shell, prompt: string, initial: string): string | null {
  return editing.editLine(shell, prompt, initial);
}

export function correctDirectory(path: string): string {
  return spelling.correctDirectory(path);
}

export function guessCommand(shell: Shell, name: string): string | null {
  return guessing.guessCommand(shell, name);
}

export function optionChanged(shell: Shell, name: 'monitor' | 'history'): void {
  if (name === 'monitor') control.setJobControl(shell, shell.options.monitor);
  else if (shell.options.history && !shell.setup.interactive) recording.startInScript(shell);
}

/** `unset HISTFILE; kill -9 $$` must leave nothing either, so this cannot wait for a prompt. */
export function historyFileChanged(shell: Shell): void {
  const { depth, hidden } = shell.vars.find('HISTFILE');
  const history = list.historyOf(shell);
  const isOff = /^(\/dev\/null)?$/.test(shell.vars.get('HISTFILE') ?? '');
  if (isOff && depth === 0 && hidden === null && shell.inPlace === null) history.followFile();
}

/** A script's use of history. */
export const scriptHistory = {
  filter: (shell: Shell): LineFilter => recording.filterOf(shell),
  /** HISTCMD */
  number: (shell: Shell): number => list.historyOf(shell).number,
  trimFile: (shell: Shell): void => list.historyOf(shell).trimFile(),
};
