import { lowerCase } from '../../../lang/text/utf8.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import { Access, WORKING_DIRECTORY } from '../../os/constants.ts';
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
  const ignoresCase = settings?.switches['completion-ignore-case'] === true;
  const fold = (name: string): string => {
    if (!ignoresCase) return name;
    return lowerCase(
      settings.switches['completion-map-case'] ? name.replaceAll('_', '-') : name,
      true,
    );
  };
  const hides = prefix === '' && settings?.switches['match-hidden-files'] === false;
  const wanted = (name: string): boolean => {
    if (!fold(name).startsWith(fold(prefix)) || (hides && name.startsWith('.'))) return false;
    if (kind === 'file' || isDirectory(directory + name)) return true;
    return kind === 'executable' && sys.access(directory + name, Access.Execute) === 0;
  };
  const dots = prefix.startsWith('.') ? ['.', '..'].filter(wanted) : [];
  return [...dots, ...namesIn(directory || '.', wanted)].map((name) => spelled + name);
}

/** A directory that has changed within so many seconds could change again and keep its time. */
const SETTLED_AFTER = 3;

const listings = perShell(() => new Map<string, { version: string; names: string[] }>());

/** A suggestion asks for the programs at each key, so a listing is kept while it is true. */
function listingOf(shell: Shell, directory: string): string[] {
  const stat = sys.statusAt(WORKING_DIRECTORY, directory, true);
  if (typeof stat === 'number') return [];
  const version = `${stat.device} ${stat.inode} ${stat.ctime} ${stat.ctimeNanos}`;
  const known = listings(shell).get(directory);
  if (known?.version === version) return known.names;
  const isSettled = sys.now() / 1e6 - stat.ctime > SETTLED_AFTER;
  const entries = sys.readdir(directory);
  if (typeof entries === 'number') return [];
  if (isSettled) listings(shell).set(directory, { version, names: entries.names });
  return entries.names;
}

/** The search ends once one directory has given `enough` names. */
export function programsWhere(
  shell: Shell,
  wanted: (name: string) => boolean,
  enough: number,
): string[] {
  const programs: string[] = [];
  for (const entry of (setting(shell, 'PATH') ?? '').split(':')) {
    const directory = expandHome(shell, entry) || '.';
    const here: string[] = [];
    for (const name of listingOf(shell, directory)) {
      if (!wanted(name) || !isExecutable(`${directory}/${name}`)) continue;
      here.push(name);
      if (here.length >= enough) return programs.concat(here.sort());
    }
    for (const name of here.sort()) programs.push(name);
  }
  return programs;
}
