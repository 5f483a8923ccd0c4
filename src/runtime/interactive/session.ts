/** An interactive shell from start to end. */

import { ParseError } from '../../lang/parse/error.ts';
import { Parser } from '../../lang/parse/parser.ts';
import { runLine } from '../interpreter/evaluate.ts';
import { perShell } from '../interpreter/per-shell.ts';
import type { Shell } from '../interpreter/shell.ts';
import { Signal } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { statusAfterError } from '../process/reports.ts';
import { setting } from '../state/environment.ts';
import { Interrupt } from '../value/errors.ts';
import { Console } from './console.ts';
import { withoutMarkers } from './editor/layout.ts';
import { canEdit, terminalStateOf } from './editor-host.ts';
import { expandHome } from './evaluation.ts';
import { dataFolder, makeDataFolder } from './files.ts';
import { historyOf } from './history/history.ts';
import { controlOf, hangUp, setJobControl } from './jobs/control.ts';
import { describeJob, State, stateOf } from './jobs/listing.ts';
import { defineDefaultPrompt } from './prompt-facts.ts';
import { promptText } from './prompt.ts';

const DEFAULT_IGNORED_EOFS = 10;

/** Started as `bash` or `sh`, the shell begins with these off. */
const comforts = [
  'complete_from_man',
  'complete_installed',
  'complete_loosely',
  'did_you_mean',
  'history_list',
  'history_notes',
  'terminal_reports',
] as const;

function firstPrompt(shell: Shell): string {
  if (shell.dialect !== 'bash' && canEdit(shell)) return defineDefaultPrompt(shell);
  return shell.dialect === 'ysh' ? '\\w\\$ ' : '\\s-\\v\\$ ';
}

function defineDefaults(shell: Shell): void {
  const { vars, dialect } = shell;
  const home = expandHome(shell, '~');
  const folder = dataFolder(shell);
  const historyFile = dialect === 'bash' ? `${home}/.bash_history` : `${folder}/${dialect}_history`;
  const prompt = firstPrompt(shell);
  const define = (name: string, value: string): void => {
    if ((setting(shell, name) ?? vars.get(name)) === undefined) vars.set(name, value);
  };
  define('PS1', prompt);
  define('PS2', '> ');
  define(historyOf(shell).variable, historyFile);
  if (dialect === 'ysh') shell.services.ysh.setDefaultPrompt(shell, prompt);
  if (historyOf(shell).file?.path.startsWith(folder)) makeDataFolder(shell);
}

/** What makes a shell interactive, whatever it then runs. It comes before the start-up files. */
export function becomeInteractive(shell: Shell, edits: boolean): void {
  const { traps, options } = shell;
  shell.setup.interactive = true;
  shell.setup.hasUser = true;
  shell.observers.mayExit = () => mayExit(shell);
  shell.setOption('expand_aliases', true);
  shell.setOption('history', true);
  shell.setOption('rewrite_extern', false);
  shell.setOption('histexpand', shell.dialect !== 'ysh');
  shell.setOption('emacs', edits);
  if (shell.dialect === 'bash') for (const name of comforts) options[name] = false;
  else shell.commands.enableInteractiveBuiltins();
  terminalStateOf(shell).startedOnTerminal = sys.isatty(2);
  setJobControl(shell, true);
  options.monitor = controlOf(shell)?.hasTerminal === true;
  if (!options.monitor) setJobControl(shell, false);
  defineDefaults(shell);
  traps.shield(Signal.QUIT);
  // If it were ignored, a new job would miss a `kill` that came before it had restored the default.
  if (!traps.wasIgnored(Signal.TERM)) traps.handle(Signal.TERM, () => undefined);
  traps.handle(Signal.INT, () => traps.die(Signal.INT));
  if (!traps.wasIgnored(Signal.HUP)) {
    traps.handle(Signal.HUP, () => {
      hangUp(shell, true);
      traps.die(Signal.HUP);
    });
  }
  shell.observers.atExit.push(() => {
    historyOf(shell).save();
    hangUp(shell, options.huponexit && options.login_shell);
    controlOf(shell)?.end();
  });
}

const warnings = perShell(() => ({ atCommand: -Infinity }));

/** The first attempt to leave with stopped jobs only warns of them. */
function mayExit(shell: Shell): boolean {
  const { jobs, options } = shell;
  const { commandNumber } = shell.current;
  jobs.reap();
  const stopped = jobs.table.some((job) => stateOf(job) === State.Stopped);
  const running = options.checkjobs && jobs.table.some((job) => job.running);
  if (!(stopped || running) || commandNumber - warnings(shell).atCommand <= 1) {
    if (shell.dialect !== 'ysh' || sys.isatty(0))
      shell.printError(options.login_shell ? 'logout\n' : 'exit\n');
    return true;
  }
  warnings(shell).atCommand = commandNumber;
  shell.printError(`There are ${stopped ? 'stopped' : 'running'} jobs.\n`);
  if (options.checkjobs) for (const job of jobs.table) shell.printError(describeJob(shell, job));
  return false;
}

/** How many ends of input in a row do not end the shell. */
function ignoredEofs({ vars, options }: Shell): number {
  const text = vars.get('IGNOREEOF');
  if (!sys.isatty(0) || (text === undefined && !options.ignoreeof)) return 0;
  return /^\d+$/.test(text ?? '') ? Number(text) : DEFAULT_IGNORED_EOFS;
}

/** False at the end of input. */
function runNext(shell: Shell, parser: Parser, console: Console): boolean {
  const parsed = parser.next();
  console.recording.finish();
  if (parsed === null) return false;
  if (shell.options.verbose) shell.printError(parsed.source.text);
  const heading = promptText(shell, 'PS0');
  if (heading !== '') shell.printError(withoutMarkers(heading));
  console.beginCommand();
  const compiler = shell.compilerFor(parsed.source);
  try {
    runLine(shell, compiler.later(parsed.command));
  } finally {
    shell.current.commandNumber++;
  }
  return true;
}

/** Reads and runs commands until the user leaves. No error ends it. */
export function readCommands(shell: Shell): never {
  if (shell.options.history) historyOf(shell).loadFile();
  const console = new Console(shell);
  const parser = new Parser(console, shell);
  parser.onWarning = (site, message) => shell.warn(message, site);
  shell.current.commandNumber = 1;
  for (let eofs = 0; ;) {
    try {
      shell.current.site = null;
      if (runNext(shell, parser, console)) eofs = 0;
      else if (eofs++ < ignoredEofs(shell)) shell.printError('Use "exit" to leave the shell.\n');
      else if (mayExit(shell)) break;
    } catch (error) {
      if (error instanceof Interrupt) {
        if (!console.onFreshRow) shell.printError('\n');
        console.onFreshRow = false;
        console.discard();
      } else if (error instanceof ParseError) console.rejectCommand();
      shell.status.stages = statusAfterError(shell, error);
      shell.status.last = shell.status.stages;
      shell.nesting.conditionDepth = 0;
      shell.nesting.tryDepth = 0;
    }
  }
  if (shell.dialect === 'ysh' && !sys.isatty(0)) sys.write(1, '^D\n', 0);
  return shell.exit(shell.status.last);
}
