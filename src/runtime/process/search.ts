import { compileGlob } from '../../lang/pattern/glob.ts';
import { Access, FileType } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { Attr } from '../state/cell.ts';
import type { CommandSlot } from '../state/commands.ts';
import { setting } from '../state/environment.ts';
import type { ShellProcess } from './shell-process.ts';

export const standardPath = '/bin:/usr/bin';

export function isFile(path: string): boolean {
  const mode = sys.mode(path);
  return mode >= 0 && (mode & FileType.Mask) !== FileType.Directory;
}

export function isExecutable(path: string): boolean {
  return isFile(path) && sys.access(path, Access.Execute) === 0;
}

/** Where `name` might be, in the order of PATH. An empty entry is the working directory. */
export function candidates(shell: ShellProcess, name: string, path?: string): string[] {
  if (name.includes('/')) return [name];
  const home = shell.options.posix ? undefined : setting(shell, 'HOME');
  return (path ?? setting(shell, 'PATH') ?? '').split(':').map((entry) => {
    const folder = home !== undefined && /^~(\/|$)/.test(entry) ? home + entry.slice(1) : entry;
    return folder.endsWith('/') ? folder + name : `${folder || '.'}/${name}`;
  });
}

export function isIgnored(shell: ShellProcess, file: string): boolean {
  const patterns = shell.vars.get('EXECIGNORE')?.split(':') ?? [];
  const flags = { extglob: true, ignoreCase: true, utf8: shell.locale.utf8 };
  return patterns.some((pattern) => compileGlob(pattern, flags).matches(file));
}

/** The first executable file, or else the first file, so that the error can say what is wrong. */
export function searchPath(shell: ShellProcess, name: string, path?: string): string | null {
  let fallback: string | null = null;
  for (const file of candidates(shell, name, path)) {
    if (!isFile(file) || isIgnored(shell, file)) continue;
    if (sys.access(file, Access.Execute) === 0) return file;
    fallback ??= file;
  }
  return fallback;
}

/** Finds a program, and remembers where. */
export function findProgram(shell: ShellProcess, slot: CommandSlot): string | null {
  const { name } = slot;
  if (name.includes('/')) return name;
  const { options, vars } = shell;
  // What is remembered belongs to the PATH of the shell itself.
  const path = vars.find('PATH');
  const ownPath = (path.flags & Attr.Temporary) === 0;
  if (!ownPath || !options.hashall || options.env_obj) return searchPath(shell, name);
  const checked = options.checkhash || options.posix;
  if (slot.path === null || (checked && !isExecutable(slot.path))) {
    const found = searchPath(shell, name);
    if (found === null || found.startsWith('./')) return found;
    shell.commands.remember(slot, found);
  }
  shell.commands.countHit(slot);
  return slot.path;
}
