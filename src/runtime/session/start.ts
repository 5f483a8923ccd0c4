import { listOptions, optionGroup } from '../../lang/options.ts';
import type { Dialect } from '../../lang/parse/context.ts';
import defer * as users from '../expand/users.ts';
import type { Shell } from '../interpreter/shell.ts';
import { sys } from '../os/sys.ts';
import { Attr, Computed } from '../state/cell.ts';
import { isDirectory } from '../state/directory.ts';
import { Reach, ShellError } from '../value/errors.ts';
import { parseDecimal } from '../value/int.ts';
import { type Scalar, ShellArray } from '../value/shell-array.ts';
import defer * as ysh from '../ysh/index.ts';
import defer * as crashes from './crash-report.ts';
import { importEnvironment } from './environment.ts';
import defer * as counts from './program-counts.ts';

/** The releases of Oils and of bash whose languages this shell implements. */
export const oilsVersion = '0.37.0';
const bashVersion = ['5', '2', '15', '1', 'release'];

const defaultPath = '/usr/local/bin:/usr/local/sbin:/usr/bin:/usr/sbin:/bin:/sbin';

export interface Start {
  dialect: Dialect;
  /** `$BASH` gives this path. */
  executable: string;
  environment: readonly string[];
  pending: Uint8Array;
}

function defineVariables(shell: Shell, executable: string, uid: number, euid: number): void {
  const { vars } = shell;
  const define = (name: string, value: Scalar | ShellArray | Computed, flags: number = 0): void => {
    const cell = vars.main.fixed(name);
    cell.value = value;
    cell.flags |= flags;
  };
  const unlessInherited = (name: string, value: Scalar | Computed, flags: number = 0): void => {
    if (vars.main.fixed(name).value === undefined) define(name, value, flags);
  };
  const [hostname, machine] = sys.uname();
  const system = `${machine}-${machine === 'x86_64' ? 'pc' : 'unknown'}-linux-gnu`;
  const level = Number(parseDecimal(vars.get('SHLVL') ?? '') ?? 0) + 1;

  define('IFS', ' \t\n');
  define('OPTIND', 1, Attr.Integer);
  define('OPTERR', 1);
  define('COMP_WORDBREAKS', ' \t\n"\'@><=;|&(:');
  vars.main.fixed('_').flags &= ~Attr.Export;
  define('PPID', sys.getppid(), Attr.Integer | Attr.ReadOnly);
  define('SHLVL', level >= 1000 ? 1 : Math.max(level, 0), Attr.Export);
  define('BASH', executable);
  define('BASH_VERSION', `${bashVersion.slice(0, 3).join('.')}(1)-release`);
  define('BASH_VERSINFO', ShellArray.of([...bashVersion, system]), Attr.Array | Attr.ReadOnly);
  // Root does not trust its environment with code.
  if (euid === 0 || shell.setup.hasBorrowedIds) define('PS4', '+ ');
  unlessInherited('PS4', '+ ');
  unlessInherited('UID', uid, Attr.Integer | Attr.ReadOnly);
  unlessInherited('EUID', euid, Attr.Integer | Attr.ReadOnly);
  unlessInherited('PATH', defaultPath);
  unlessInherited('TERM', 'dumb');
  unlessInherited('HOSTNAME', hostname);
  unlessInherited('HOSTTYPE', machine);
  unlessInherited('MACHTYPE', system);
  unlessInherited('OSTYPE', 'linux-gnu');
  // Looking the user up can wait until someone asks; an assignment simply replaces this.
  unlessInherited('SHELL', new Computed(() => users.currentUser(shell)?.shell ?? '/bin/sh'));
  const directory = shell.directory.start(valueIn(shell.setup.firstEnvironment, 'PWD'));
  if (directory !== '') define('PWD', directory, Attr.Export);

  const previous = vars.main.fixed('OLDPWD');
  previous.flags |= Attr.Export;
  if (typeof previous.value === 'string' && !isDirectory(previous.value))
    previous.value = undefined;
  if (shell.dialect === 'bash') return;
  define('OILS_VERSION', oilsVersion);
  define('OIL_VERSION', oilsVersion);
  define('LIB_OSH', '///osh');
  define('LIB_YSH', '///ysh');
}

function valueIn(environment: readonly string[], name: string): string | undefined {
  const prefix = `${name}=`;
  return environment.find((entry) => entry.startsWith(prefix))?.slice(prefix.length);
}

function inheritOptions(shell: Shell, environment: readonly string[]): void {
  for (const [variable, family] of [
    ['SHELLOPTS', 'set'],
    ['BASHOPTS', 'bash'],
  ]) {
    const names = valueIn(environment, variable)?.split(':');
    if (names === undefined) continue;
    for (const info of listOptions()) {
      if (info.family === family && names.includes(info.name)) shell.setOption(info.name, true);
    }
  }
}

/** Gives up an effective user or group that is not the real one, unless `-p` asks to keep it. */
function settleIds(shell: Shell): [uid: number, euid: number] {
  const [uid, euid, gid, egid] = sys.credentials();
  shell.setup.hasBorrowedIds = uid !== euid || gid !== egid;
  if (!shell.setup.hasBorrowedIds || shell.options.privileged) return [uid, euid];
  const result = sys.dropPrivileges();
  if (result === 0) return [uid, uid];
  throw new ShellError(`cannot give up privileges: ${sys.strerror(-result)}`, {
    reach: Reach.Shell,
  });
}

/** Connects a new Shell to the process that it runs in. */
export function startShell(shell: Shell, start: Start): void {
  const { dialect, environment } = start;
  const { vars } = shell;
  shell.setup.dialect = dialect;
  shell.setup.firstEnvironment = environment;
  shell.traps.pending = start.pending;
  shell.setup.pid = sys.getpid();
  shell.setup.startedAt = sys.now() / 1e6;
  shell.params.lastArg = valueIn(environment, '_') ?? start.executable;
  shell.setup.alwaysFork = valueIn(environment, 'OILS_FORK_SUBSHELLS') === '1';
  shell.setup.checksSubshells = valueIn(environment, 'OILS_CHECK_SUBSHELLS') === '1';
  const tier = valueIn(environment, 'OILS_TIER');
  if (tier === 'closures') shell.setup.hotAfter = Infinity;
  if (tier === 'compiled') shell.setup.hotAfter = 0;
  const [uid, euid] = settleIds(shell);
  const { privileged, restricted_shell: restricted } = shell.options;
  const isTrusted = !privileged && !restricted && !shell.setup.hasBorrowedIds;
  if (dialect !== 'bash') shell.commands.enableYshBuiltins();
  if (dialect === 'ysh') {
    shell.locale.alwaysUtf8 = true;
    for (const name of optionGroup('ysh:all')) shell.setOption(name, true);
    shell.setOption('lastpipe', true);
  } else {
    importEnvironment(shell, environment, isTrusted);
    if (isTrusted) inheritOptions(shell, environment);
  }
  defineVariables(shell, start.executable, uid, euid);
  vars.set('SECONDS', valueIn(environment, 'SECONDS')?.replace(/.*\D.*/s, '') ?? 0);
  if (valueIn(environment, 'POSIXLY_CORRECT') !== undefined) shell.setOption('posix', true);
  if (dialect === 'ysh') ysh.initialize(shell, true);
  const crashDirectory = valueIn(environment, 'OILS_CRASH_DUMP_DIR');
  if (crashDirectory && isTrusted) crashes.reportCrashes(shell, crashDirectory);
  const traceDirectory = valueIn(environment, 'OILS_TRACE_DIR');
  if (traceDirectory && isTrusted) counts.countPrograms(shell, traceDirectory);
  shell.locale.update();
  shell.refresh();
}
