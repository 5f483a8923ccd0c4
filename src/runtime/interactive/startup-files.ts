import { runText } from '../interpreter/evaluate.ts';
import { sourceText } from '../interpreter/script.ts';
import type { Shell } from '../interpreter/shell.ts';
import { Errno } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { readFile } from '../process/files.ts';
import { isFile } from '../process/search.ts';
import { setting } from '../state/environment.ts';
import { aside, expandHome, expandTemplate } from './evaluation.ts';
import { namesIn } from './files.ts';
import defer * as borrowing from './history/borrowing.ts';

/** What the command line says about start-up files. */
export interface StartupFiles {
  rcfile: string | null;
  rcdir: string | null;
  norc: boolean;
  noprofile: boolean;
  /** Whether sshd has started the shell to run one command. */
  isRemote: boolean;
}

const BASHRC = '~/.bashrc';
const READER = 'OILS_BASHRC_READER';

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

function ownRcFile(shell: Shell): string {
  const folder = setting(shell, 'XDG_CONFIG_HOME') || expandHome(shell, '~/.config');
  return `${folder}/oils/${shell.dialect}rc`;
}

/** Whether this is an `osh` that has no set-up of its own, and so uses that of bash. */
function borrowsFromBash(shell: Shell, { rcfile, rcdir, norc }: StartupFiles): boolean {
  if (shell.dialect !== 'osh' || shell.options.posix || norc) return false;
  if (rcfile !== null || rcdir !== null) return false;
  const file = ownRcFile(shell);
  return sys.mode(file) < 0 && namesIn(`${file}.d`).length === 0;
}

/** A ~/.bashrc that starts `osh` would do so for ever, so the shell that reads it leaves its id. */
function borrowBashrc(shell: Shell): void {
  const { vars, setup } = shell;
  const reader = Number(vars.get(READER));
  const unmark = (): void => vars.unset(vars.find(READER));
  unmark();
  if (reader === setup.pid || reader === sys.getppid()) return;
  aside(shell, () => runText(shell, `export ${READER}=${setup.pid}`, 1));
  run(shell, BASHRC);
  unmark();
}

function runRcFiles(shell: Shell, { rcfile, rcdir }: StartupFiles): void {
  const { dialect, options } = shell;
  let [file, directory] = [rcfile, rcdir];
  if (dialect !== 'bash') {
    file ??= ownRcFile(shell);
    directory ??= `${ownRcFile(shell)}.d`;
  } else if (options.posix) {
    file ??= fileNamedBy(shell, 'ENV');
  } else if (!options.login_shell) {
    run(shell, '/etc/bash.bashrc');
    file ??= BASHRC;
  }
  if (file && !run(shell, file) && rcfile !== null) shell.warn(`${file}: no such file`, null);
  if (directory === null) return;
  const folder = expandHome(shell, directory);
  for (const name of namesIn(folder)) {
    if (!name.startsWith('.') && isFile(`${folder}/${name}`)) run(shell, `${folder}/${name}`);
  }
}

/** Most login files source ~/.bashrc. If they do, the rc files that follow do not load it again. */
function logInThen(shell: Shell, runRest: () => void): void {
  const { observers } = shell;
  const bashrc = sys.realpath(expandHome(shell, BASHRC));
  const isBashrc = (path: string): boolean =>
    typeof bashrc === 'string' && sys.realpath(path) === bashrc;
  let isLoaded = false;
  try {
    observers.skipsSource = (path) => {
      isLoaded ||= shell.setup.interactive && isBashrc(path);
      return false;
    };
    runLoginFiles(shell);
    observers.skipsSource = (path) => isLoaded && isBashrc(path);
    runRest();
  } finally {
    observers.skipsSource = null;
  }
}

export function runStartupFiles(shell: Shell, files: StartupFiles): void {
  const { options, setup, dialect } = shell;
  if (options.privileged || setup.hasBorrowedIds) return;
  const borrows = borrowsFromBash(shell, files);
  const runRest = (): void => {
    const readsRc = setup.interactive || (files.isRemote && !options.login_shell && !options.posix);
    // Scripts call `osh -c` too, but sshd starts only the user's own shell.
    const isOwnShell = setup.interactive || setting(shell, 'SHELL')?.endsWith('/osh') === true;
    if (readsRc && borrows && isOwnShell) borrowBashrc(shell);
    else if (readsRc && !files.norc && (setup.interactive || dialect === 'bash'))
      runRcFiles(shell, files);
    else if (!setup.interactive && !options.posix) run(shell, fileNamedBy(shell, 'BASH_ENV'));
  };
  const logsIn = options.login_shell && !files.noprofile && dialect !== 'ysh';
  const runAll = logsIn ? (): void => logInThen(shell, runRest) : runRest;
  if (borrows && setup.interactive) borrowing.withBashHistory(shell, runAll);
  else runAll();
}
