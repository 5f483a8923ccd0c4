import { perShell } from '../interpreter/per-shell.ts';
import type { Shell } from '../interpreter/shell.ts';
import { setting } from '../state/environment.ts';
import { readInputrc } from './editor/inputrc.ts';
import { Settings } from './editor/settings.ts';
import { expandHome } from './evaluation.ts';
import { readText } from './files.ts';

/** Reads the first of the files that exists; by default, of those that readline looks for. */
export function loadInputrc(shell: Shell, settings: Settings, path?: string): boolean {
  const named = path ?? setting(shell, 'INPUTRC');
  const context = {
    settings,
    terminal: setting(shell, 'TERM') ?? '',
    read: (file: string): string | null => readText(expandHome(shell, file)),
  };
  return (named ? [named] : ['~/.inputrc', '/etc/inputrc']).some((f) => readInputrc(f, context));
}

export const settingsOf = perShell((shell) => {
  const settings = new Settings(shell.options);
  loadInputrc(shell, settings);
  return settings;
});
