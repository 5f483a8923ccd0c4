import { lowerCase } from '../../../lang/text/utf8.ts';
import { Access } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { isExecutable } from '../../process/search.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { isDirectory } from '../../state/directory.ts';
import { setting } from '../../state/environment.ts';
import { expandHome } from '../evaluation.ts';
import { namesIn } from '../files.ts';
import { settingsOf } from '../settings.ts';
import { correctDirectory } from '../spelling.ts';

export type PathKind = 'file' | 'directory' | 'executable';

/** Expands a leading `~` and, if asked, `$name`. Completion never runs what has been typed. */
export function resolvePath(shell: Shell, path: string, variables: boolean): string {
  const home = expandHome(shell, path);
  if (!variables || !home.includes('$') || sys.mode(home) >= 0) return home;
  return home.replace(/\$(\w+)|\$\{(\w+)\}/g, (whole, bare?: string, braced?: string) => {
    return shell.vars.get(bare ?? braced ?? '') ?? whole;
  });
}

/** The paths that start with `word`, with its directory spelled as it was. */
export function matchPaths(shell: Shell, word: string, kind: PathKind, typed: boolean): string[] {
  const cut = word.lastIndexOf('/') + 1;
  const prefix = word.slice(cut);
  const resolved = resolvePath(shell, word.slice(0, cut), typed);
  const directory = typed && shell.options.dirspell ? correctDirectory(resolved) : resolved;
  const respelled = directory !== resolved || (typed && shell.options.direxpand);
  const spelled = respelled ? directory : word.slice(0, cut);
  const settings = typed ? settingsOf(shell) : null;
  const ignoresCase = settings?.isOn('completion-ignore-case') === true;
  const fold = (name: string): string => {
    if (!ignoresCase) return name;
    return lowerCase(settings.isOn('completion-map-case') ? name.replaceAll('_', '-') : name, true);
  };
  const hides = prefix === '' && settings?.isOn('match-hidden-files') === false;
  const wanted = (name: string): boolean => {
    if (!fold(name).startsWith(fold(prefix)) || (hides && name.startsWith('.'))) return false;
    if (kind === 'file' || isDirectory(directory + name)) return true;
    return kind === 'executable' && sys.access(directory + name, Access.Execute) === 0;
  };
  const dots = prefix.startsWith('.') ? ['.', '..'].filter(wanted) : [];
  return [...dots, ...namesIn(directory || '.', wanted)].map((name) => spelled + name);
}

export function programsWhere(shell: Shell, wanted: (name: string) => boolean): string[] {
  return (setting(shell, 'PATH') ?? '').split(':').flatMap((entry) => {
    const directory = expandHome(shell, entry) || '.';
    return namesIn(directory, (name) => wanted(name) && isExecutable(`${directory}/${name}`));
  });
}
