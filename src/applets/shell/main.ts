/** The `osh`, `ysh`, `sh`, `bash` and `rbash` applets. */

import defer * as changes from '../../runtime/builtins/variables/option-changes.ts';
import defer * as interactive from '../../runtime/interactive/index.ts';
import { noExtras } from '../../runtime/interpreter/callees.ts';
import { type Origin, runScript, type Script } from '../../runtime/interpreter/script.ts';
import type { Shell } from '../../runtime/interpreter/shell.ts';
import { sys } from '../../runtime/os/sys.ts';
import { statusAfterError } from '../../runtime/process/reports.ts';
import { searchPath } from '../../runtime/process/search.ts';
import { startShell } from '../../runtime/session/start.ts';
import { Computed } from '../../runtime/state/cell.ts';
import { setting } from '../../runtime/state/environment.ts';
import defer * as ysh from '../../runtime/ysh/index.ts';
import type { Invocation } from '../invocation.ts';
import defer * as texts from '../usage.ts';
import {
  badUsage,
  type CommandLine,
  longFlag,
  type OptionChange,
  parseCommandLine,
} from './command-line.ts';
import defer * as debugging from './debug-file.ts';
import defer * as sessions from './replay.ts';
import defer * as inspection from './syntax-tools.ts';

function applyChange(shell: Shell, { kind, name, on }: OptionChange): void {
  if (name === null) {
    const args = kind === 'set' ? [on ? '-o' : '+o'] : on ? [] : ['-p'];
    shell.commands.builtin(kind)?.run(shell, args, noExtras);
    return;
  }
  const info = kind === 'letter' ? changes.optionByLetter(name) : changes.setOptionNamed(name);
  if (kind !== 'shopt' && info !== undefined) return changes.changeOption(shell, info.name, on);
  if (kind === 'letter') badUsage(`${on ? '-' : '+'}${name}: invalid option`);
  // OSH's -o takes the names of shopt too, as in `-o ysh:upgrade`.
  const mayBeShopt = kind === 'shopt' || shell.dialect !== 'bash';
  if (!mayBeShopt || !changes.changeShoptOption(shell, name, on))
    badUsage(`${name}: invalid option name`);
}

/** Takes the script and its parameters from the operands. */
function chooseScript(shell: Shell, { modes, operands }: CommandLine): Script {
  if (modes.includes('c')) {
    const text = operands.at(0) ?? badUsage('-c: option requires an argument');
    shell.setup.inputFlags = 'c';
    shell.params.zero = operands.at(1) ?? shell.params.zero;
    shell.params.set(operands.slice(2));
    return { kind: 'text', text };
  }
  if (modes.includes('s') || operands.length === 0) {
    shell.setup.inputFlags = 's';
    shell.params.set(operands);
    return { kind: 'stdin' };
  }
  shell.params.zero = operands[0];
  shell.params.set(operands.slice(1));
  return { kind: 'file', path: operands[0] };
}

function originOf(line: CommandLine): Origin {
  const firstLine = longFlag(line, 'location-start-line') ?? '1';
  if (!/^[1-9]\d{0,8}$/.test(firstLine)) badUsage('--location-start-line takes a line number');
  return { name: longFlag(line, 'location-str'), firstLine: Number(firstLine) };
}

/** `$BASH` is looked for only if a script asks, but where the shell was and on the PATH that it had. */
function executablePath(shell: Shell, argv0: string): string | Computed {
  const name = argv0.replace(/^-/, '');
  if (name.startsWith('/')) return name;
  const { current } = shell.directory;
  const path = setting(shell, 'PATH');
  return new Computed(() =>
    name.includes('/')
      ? `${current}/${name.replace(/^\.\//, '')}`
      : (searchPath(shell, name, path) ?? name),
  );
}

function configure(
  shell: Shell,
  line: CommandLine,
  { applet, argv0, environment, pending }: Invocation,
): void {
  const has = (name: string): boolean => longFlag(line, name) !== null;
  shell.params.zero = argv0;
  shell.options.login_shell = argv0.startsWith('-') || line.modes.includes('l') || has('login');
  shell.options.privileged = line.changes.some(
    ({ name, on }) => on && (name === 'p' || name === 'privileged'),
  );
  shell.options.restricted_shell =
    applet === 'rbash' || line.modes.includes('r') || has('restricted');
  const dialect = applet === 'osh' || applet === 'ysh' ? applet : 'bash';
  startShell(shell, { dialect, executable: argv0, environment, pending });
  shell.traps.enterMainShell();
  shell.vars.main.fixed('BASH').value = executablePath(shell, argv0);
  if (applet === 'sh' || has('posix')) changes.changeOption(shell, 'posix', true);
  // Only the flag, and not the name `sh`, makes bash tidy the PWD that it inherits.
  if (has('posix') && shell.directory.current !== '')
    shell.vars.set('PWD', shell.directory.current);
  if (has('verbose')) shell.setOption('verbose', true);
}

function defineGlobals(shell: Shell): void {
  if (shell.options.init_ysh_globals || shell.options.env_obj) ysh.initialize(shell, false);
  if (shell.options.no_init_globals) ysh.dropBashVariables(shell);
}

/** Starts the shell as if it had no arguments, for an applet that gives it code to run. */
export function startPlainly(shell: Shell, invocation: Invocation): void {
  configure(shell, parseCommandLine([]), invocation);
  defineGlobals(shell);
}

/** Whether this is the first shell of `ssh host command`. */
function isStartedBySshd({ vars }: Shell): boolean {
  return (
    vars.get('SHLVL') === '1' && (vars.get('SSH_CLIENT') ?? vars.get('SSH2_CLIENT')) !== undefined
  );
}

function run(shell: Shell, invocation: Invocation): number {
  const line = parseCommandLine(invocation.args);
  const has = (name: string): boolean => longFlag(line, name) !== null;
  configure(shell, line, invocation);
  if (has('licenses')) return inspection.printLicences(shell);
  if (has('help') || has('version')) {
    shell.print(
      has('help') ? texts.shellUsage(invocation.applet) : texts.version(invocation.applet),
    );
    return 0;
  }
  const tool = longFlag(line, 'tool');
  if (tool === 'cat-em') return inspection.catEmbedded(shell, line.operands);
  if (tool === 'replay') return sessions.replay(shell, line.operands);

  const script = chooseScript(shell, line);
  if (invocation.isBundle) shell.params.zero = invocation.argv0;
  shell.setup.scriptArgs = shell.params.args;
  if (script.kind === 'text') shell.vars.main.fixed('BASH_EXECUTION_STRING').value = script.text;
  const isTyped = script.kind === 'stdin' && sys.isatty(0) && sys.isatty(2);
  if (has('headless') || line.modes.includes('i') || isTyped)
    interactive.becomeInteractive(shell, !has('noediting'));
  // Start-up files test PS1 to tell whether there is a user.
  else for (const name of ['PS1', 'PS2']) shell.vars.unset(shell.vars.find(name));
  for (const change of line.changes) applyChange(shell, change);
  defineGlobals(shell);
  if (has('debug-file')) debugging.openDebugFile(shell, line, invocation);
  if (
    tool !== null ||
    (shell.options.noexec && shell.dialect !== 'bash' && !shell.setup.interactive)
  ) {
    return inspection.inspect(shell, script, tool ?? 'syntax-tree', longFlag(line, 'ast-format'));
  }

  const channel = has('headless') ? interactive.openChannel(shell) : null;
  for (const [flag, path] of line.long) {
    if (flag === 'eval' || flag === 'eval-pure')
      ysh.evaluateFile(shell, path, flag === 'eval-pure');
  }
  if (!shell.setup.interactive && shell.dialect !== 'bash') {
    for (const flag of ['rcfile', 'rcdir'].filter(has)) {
      shell.warn(`--${flag} is ignored, because the shell is not interactive`, null);
    }
  }
  const isRemote = script.kind === 'text' && isStartedBySshd(shell);
  if (
    shell.setup.interactive ||
    shell.options.login_shell ||
    isRemote ||
    shell.vars.get('BASH_ENV')
  ) {
    const rcfile = longFlag(line, 'rcfile') ?? longFlag(line, 'init-file');
    const files = {
      rcfile,
      rcdir: longFlag(line, 'rcdir'),
      norc: has('norc'),
      noprofile: has('noprofile'),
      isRemote,
    };
    interactive.runStartupFiles(shell, files);
  }
  if (shell.options.restricted_shell) changes.restrict(shell);
  if (channel !== null) return interactive.serveRequests(shell, channel);
  return shell.setup.interactive && script.kind === 'stdin'
    ? interactive.readCommands(shell)
    : runScript(shell, script, originOf(line));
}

export function shellApplet(shell: Shell, invocation: Invocation): never {
  let status: number;
  try {
    status = run(shell, invocation);
  } catch (error) {
    status = statusAfterError(shell, error);
  }
  return shell.exit(status);
}
