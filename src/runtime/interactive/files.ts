import type { Shell } from '../interpreter/shell.ts';
import { sys } from '../os/sys.ts';
import { readFile, readToEnd } from '../process/files.ts';
import { setting } from '../state/environment.ts';
import { expandHome } from './evaluation.ts';

/** The folder in which the shell keeps its history. */
export function dataFolder(shell: Shell): string {
  return `${setting(shell, 'XDG_DATA_HOME') || expandHome(shell, '~/.local/share')}/oils`;
}

export function makeDataFolder(shell: Shell): void {
  const folder = dataFolder(shell);
  if (folder.startsWith('~') || sys.mode(folder) >= 0) return;
  for (const { index } of `${folder}/`.matchAll(/(?<=.)\//g))
    sys.mkdir(folder.slice(0, index), 0o700);
}

export function readRest(fd: number): string {
  const text = readToEnd(fd);
  return typeof text === 'string' ? text : '';
}

export function readText(path: string): string | null {
  const text = readFile(path);
  return typeof text === 'string' ? text : null;
}

/** Filtering comes before sorting, which is the slow part in a large directory. */
export function namesIn(directory: string, wanted = (name: string) => name !== ''): string[] {
  const entries = sys.readdir(directory);
  return typeof entries === 'number' ? [] : entries.names.filter(wanted).sort();
}
