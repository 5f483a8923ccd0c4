import { sourceText } from '../interpreter/script.ts';
import type { Shell } from '../interpreter/shell.ts';
import { Errno } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { readFile } from '../process/files.ts';
import { isFile } from '../process/search.ts';
import { setting } from '../state/environment.ts';
import { aside, expandHome, expandTemplate } from './evaluation.ts';
import { namesIn } from './files.ts';

/** What the command line says about start-up files. */
export interface StartupFiles {
  rcfile: string | null;
  rcdir: string | null;
  norc: boolean;
  noprofile: boolean;
}

/** False if there is no such file. An error in it ends only that file. */
function run(shell: Shell, name: string): boolean {
  const path = expandHome(shell, name);
  const text = readFile(path);
  if (text === -Errno.ENOENT || text === -Errno.ENOTDIR) return false;
  if (typeof text === 'number') shell.warn(`${path}: ${sys.strerror(-text)}`, null);
  else aside(shell, () => sourceText(shell, path, text, null));
  return true;
}

function fileNamedBy(shell: Shell, variable: string): string {
  return aside(shell, () => expandTemplate(shell, shell.vars.get(variable) ?? '')) ?? '';
}

function runLoginFiles(shell: Shell): void {
  const asBash = shell.dialect === 'bash' && !shell.options.posix;
  run(shell, '/etc/profile');
  [...(asBash ? ['~/.bash_profile', '~/.bash_login'] : []), '~/.profile'].some((name) =>
    run(shell, name),
  );
  if (asBash && shell.setup.interactive)
    shell.observers.atExit.push(() => run(shell, '~/.bash_logout'));
}

function runRcFiles(shell: Shell, { rcfile, rcdir }: StartupFiles): void {
  const { dialect, options } = shell;
  let [file, directory] = [rcfile, rcdir];
  if (dialect !== 'bash') {
    const folder = `${setting(shell, 'XDG_CONFIG_HOME') || '~/.config'}/oils`;
    file ??= `${folder}/${dialect}rc`;
    directory ??= `${folder}/${dialect}rc.d`;
  } else if (options.posix) {
    file ??= fileNamedBy(shell, 'ENV');
  } else if (!options.login_shell) {
    run(shell, '/etc/bash.bashrc');
    file ??= '~/.bashrc';
  }
  if (file && !run(shell, file) && rcfile !== null) shell.warn(`${file}: no such file`, null);
  if (directory === null) return;
  const folder = expandHome(shell, directory);
  for (const name of namesIn(folder)) {
    if (!name.startsWith('.') && isFile(`${folder}/${name}`)) run(shell, `${folder}/${name}`);
  }
}

export function runStartupFiles(shell: Shell, files: StartupFiles): void {
  const { login_shell: login, privileged } = shell.options;
  if (privileged || shell.setup.hasBorrowedIds) return;
  if (login && !files.noprofile && shell.dialect !== 'ysh') runLoginFiles(shell);
  if (shell.setup.interactive && !files.norc) runRcFiles(shell, files);
  if (!shell.setup.interactive && !shell.options.posix) run(shell, fileNamedBy(shell, 'BASH_ENV'));
}
