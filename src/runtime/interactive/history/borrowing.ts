/** How an `osh` that runs on bash's set-up gets bash's history and leaves bash's file alone. */

import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { createFile } from '../../process/files.ts';
import { aside, expandHome } from '../evaluation.ts';
import { dataFolder, readText } from '../files.ts';
import { historyOf } from './history.ts';

/** In ~/.bashrc these are about bash's file. The limits would cut down the history of `osh`. */
const fileVariables = ['HISTFILE', 'HISTSIZE', 'HISTFILESIZE'];

/** Runs bash's start-up files. A history of our own that does not exist yet starts as a copy. */
export function withBashHistory(shell: Shell, runFiles: () => void): void {
  const { vars } = shell;
  const history = historyOf(shell);
  const before = new Map(fileVariables.map((name) => [name, vars.get(name)]));
  const own = before.get('HISTFILE') ?? '';
  history.mayTrimFile = false;
  runFiles();
  history.mayTrimFile = true;
  const chosen = vars.get('HISTFILE') ?? '';
  const isOff =
    /^(\/dev\/null)?$/.test(chosen) || fileVariables.some((name) => vars.get(name) === '0');
  for (const [name, value] of before) {
    const theirs = vars.get(name);
    if (theirs === value) continue;
    if (theirs && theirs !== '/dev/null') history.overruled.set(name, { theirs, ours: value });
    // Unsetting drops an export too, which would lead a child bash to our file.
    aside(shell, () => {
      vars.unset(vars.find(name));
      if (value !== undefined) vars.set(name, value);
    });
  }
  if (sys.mode(own) >= 0) return;
  // Whoever keeps no history in bash wants none here.
  if (isOff) return void aside(shell, () => vars.unset(vars.find('HISTFILE')));
  if (own !== `${dataFolder(shell)}/osh_history` || !sys.isatty(0)) return;
  const text = readText(chosen === own ? expandHome(shell, '~/.bash_history') : chosen);
  if (text) createFile(shell, own, text);
}
