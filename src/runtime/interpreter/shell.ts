import { defaultOptions, type OptionName, type Options } from '../../lang/options.ts';
import type { Dialect, ParseContext } from '../../lang/parse/context.ts';
import type { Command } from '../../lang/syntax/commands.ts';
import { formatDiagnostic, formatSite } from '../../lang/text/diagnostic.ts';
import type { Site } from '../../lang/text/source.ts';
import { coreBuiltins, yshBuiltins } from '../session/builtins.ts';
import { makeEvaluator } from '../session/evaluator.ts';
import type { Run } from '../state/flow.ts';
import { Matching } from './words/patterns.ts';
import { ErrExit, Exit, ShellError } from '../value/errors.ts';
import { Splitter } from '../state/splitter.ts';
import { sys } from '../os/sys.ts';
import { Descriptors, type PrivateFd } from '../process/descriptors.ts';
import { Input } from '../process/input.ts';
import { Jobs, type Job } from '../process/jobs.ts';
import { writeAll, writeOutput } from '../process/output.ts';
import type { Subshell } from '../process/subshell.ts';
import { Traps } from '../process/traps.ts';
import { blame, formatCalls, runningCalls } from '../process/call-notes.ts';
import { deepestCalls, type CallFrame } from '../state/call-stack.ts';
import { Commands, type CommandSlot } from '../state/commands.ts';
import { Directory } from '../state/directory.ts';
import { Locale } from '../state/locale.ts';
import { defineSpecialVariables } from '../session/special-variables.ts';
import { Variables } from '../state/variables.ts';
import defer * as tracing from '../ysh/core/tracing.ts';
import type { Tracer } from '../ysh/core/tracing.ts';

const posixOptions = ['expand_aliases', 'shift_verbose'] as const;

/** Limits what running code may do: for YSH's pure evaluation, and for Hay. */
export interface Sandbox {
  /** Throws if what is named, such as `Pipelines`, is not allowed. */
  check(what: string): void;
  allowsBuiltin(name: string, args: string[]): boolean;
  allowsPrograms(): boolean;
}

/** The state of one shell. Constructing it touches nothing outside, so a snapshot can hold it. */
export class Shell implements ParseContext {
  readonly options: Options = defaultOptions();
  readonly vars: Variables = new Variables(this.options, makeEvaluator(this));
  readonly commands = new Commands();
  readonly aliases = new Map<string, string>();
  readonly locale: Locale = new Locale(this.vars);
  readonly directory: Directory = new Directory(this);
  readonly input: Input = new Input(this);
  readonly fds: Descriptors = new Descriptors(this.input);
  readonly jobs: Jobs = new Jobs(this);
  readonly traps: Traps = new Traps(this);

  dialect: Dialect = 'osh';
  interactive = false;
  restricted = false;
  /** `$0` */
  name = 'osh';
  /** The file that the shell was started to run. */
  script: string | null = null;
  /** The positional parameters that it started with. */
  scriptArgs: readonly string[] = [];
  /** The letters of `$-` that say where commands come from. */
  inputFlags = '';
  /** `$$` */
  pid = 0;
  /** Entry 0 is set when a caught signal has come. */
  pending: Uint8Array = new Uint8Array(65);
  /** Triples of `resource, soft, hard` that only children can live under. */
  childLimits: number[] = [];
  /** The environment that the process started with. */
  firstEnvironment: readonly string[] = [];
  /** Environment entries whose names cannot be variables; children still get them. */
  readonly foreignEnvironment: string[] = [];
  /** How often code runs before it is turned into JavaScript. */
  hotAfter = 100;
  alwaysFork = false;
  /** Run by the main shell, after its EXIT trap. */
  readonly atExit: ((status: number) => void)[] = [];

  /** Asked before `exit` ends an interactive shell. Its subshells have one too, but do not ask. */
  mayExit: (() => boolean) | null = null;
  /** Told of each error that is reported, and of a failure that errexit acts on. */
  onError: ((error: ShellError) => void) | null = null;
  /** Counts top-level commands, for `\#` in a prompt. */
  commandNumber = 0;
  /** In seconds since the epoch. */
  startedAt = 0;
  /** How far `getopts` is into the argument that OPTIND names. */
  optionOffset = 0;

  /** `$?` */
  status = 0;
  /** PIPESTATUS; a number for a single command. */
  stages: number | readonly number[] = 0;
  /** `_pipeline_status`, which other commands leave alone. */
  lastPipeline: readonly number[] = [];
  /** The process substitutions of the last command that had any. */
  processSubs: Job[] = [];
  /** Of the last command substitution in the running command, or 0. */
  substitutionStatus = 0;
  /** `$_` */
  lastArg = '';
  /** The running command. */
  site: Site | null = null;
  builtinName = '';
  /** The positional parameters are `args` from index `shifted` on. The array is never changed. */
  args: readonly string[] = [];
  shifted = 0;
  frame: CallFrame | null = null;
  functionDepth = 0;
  /** FUNCNEST */
  functionLimit = deepestCalls;
  loopDepth = 0;
  /** How many more loops a `break N` or `continue N` has to leave. */
  loopsLeft = 0;
  /** Above zero while a failure is being tested, so that errexit does not apply. */
  conditionDepth = 0;
  /** Above zero inside YSH's `try`, where errexit throws. */
  tryDepth = 0;
  /** The command that last reported an error, so that errexit need not quote it again. */
  private explained: Site | null = null;
  /** The depth of command substitutions and evals, which xtrace shows. */
  traceDepth = 0;
  subshellDepth = 0;
  /** What an assignment to BASH_SUBSHELL has added to it. */
  subshellOffset = 0;
  /** The simple command that is all this subshell runs, in a pipeline or in the background. */
  stage: Command | null = null;
  isPiped = false;
  /** Some nameref has led to `name[@]`, which gives a word more than one field. */
  hasListReferences = false;
  /** The innermost subshell, while it runs without a process of its own. */
  inPlace: Subshell | null = null;
  /** Nothing follows the running code in this process, so its last command may replace it. */
  ending = false;
  /** Commands must take their slow path: for xtrace, a DEBUG trap or `set -n`. */
  watched = false;
  /** Generated code may run: nothing that it takes for granted has changed. */
  plain = true;
  /** Set under `xtrace_rich`. */
  tracer: Tracer | null = null;
  onSpawn: ((argv: readonly string[]) => void) | null = null;
  /** Takes the trace in place of stderr. */
  traceFile: PrivateFd | null = null;
  sandbox: Sandbox | null = null;
  /** Some option changes what the core's builtins accept. */
  restrictsBuiltins = false;
  /** Some option has a say in each call of a function or proc. */
  watchesCalls = false;

  /** The settings that patterns depend on, as Matching bits. */
  matching = 0;
  /** Changes with any option that could change how text parses. */
  syntaxVersion = 0;

  private inliningOutdated = false;
  private readonly ifs = this.vars.find('IFS');
  private lastSplitter = new Splitter(undefined, false);

  constructor() {
    this.commands.addBuiltins(coreBuiltins);
    defineSpecialVariables(this);
  }

  isFunction(name: string): boolean {
    return this.commands.func(name) !== null;
  }

  setOption(name: OptionName, on: boolean): void {
    const was = this.options[name];
    if (was === on) return;
    this.inPlace?.onLeaving(() => this.setOption(name, was));
    this.options[name] = on;
    if (name === 'posix')
      for (const implied of posixOptions)
        this.setOption(implied, on || (implied === 'expand_aliases' && this.interactive));
    if (name === 'posix' && on) this.setOption('inherit_errexit', true);
    if (name === 'parse_proc' && on) this.commands.addBuiltins(yshBuiltins);
    if (name !== 'errexit' && name !== 'noglob' && name !== 'nounset') this.syntaxVersion++;
    this.refresh();
  }

  /** Works out again the flags that summarise other state. */
  refresh(): void {
    const { options, vars } = this;
    this.watched =
      options.xtrace ||
      options.noexec ||
      options.keyword ||
      this.traps.debugging ||
      this.hasListReferences;
    this.matching =
      (options.extglob ? Matching.Extglob : 0) |
      (options.nocasematch ? Matching.IgnoreCase : 0) |
      (this.locale.utf8 ? Matching.Utf8 : 0);
    this.tracer = options.xtrace && options.xtrace_rich ? tracing.tracerOf(this) : null;
    this.restrictsBuiltins =
      options.parse_proc ||
      options.no_osh_builtins ||
      options.no_exported ||
      options.simple_trap ||
      options.simple_trap_builtin ||
      !options.old_builtins;
    this.watchesCalls = options.strict_errexit || !options.dynamic_scope || this.tracer !== null;
    vars.writeFlags = options.allexport || vars.journal !== null ? 1 : 0;
    vars.stamp = options.allexport ? -1 : (vars.journal?.stamp ?? 0);
    const isUnusual =
      options.strict_word_eval || options.strict_array || options.simple_test_builtin;
    const hasYsh = this.restrictsBuiltins || this.watchesCalls || this.commands.findProc !== null;
    this.plain = !(this.watched || this.inliningOutdated || isUnusual || hasYsh);
  }

  /** Call when a name stops meaning its builtin. */
  commandChanged(slot: CommandSlot): void {
    if (!slot.inlined) return;
    this.inliningOutdated = true;
    this.refresh();
  }

  positional(): readonly string[] {
    return this.shifted === 0 ? this.args : this.args.slice(this.shifted);
  }

  setPositional(args: readonly string[]): void {
    this.args = args;
    this.shifted = 0;
  }

  splitter(): Splitter {
    const cell = this.vars.frame === null ? this.ifs : this.vars.find('IFS');
    const ifs = typeof cell.value === 'string' ? cell.value : this.vars.textOf(cell.value);
    const { utf8 } = this.locale;
    const last = this.lastSplitter;
    if (ifs !== last.ifs || utf8 !== last.utf8) this.lastSplitter = Splitter.of(ifs, utf8);
    return this.lastSplitter;
  }

  /** Ends a command. Gives its status, or the Flow of a trap that ran. */
  finish(status: number): number {
    this.status = this.stages = status;
    return (status | this.pending[0]) === 0 ? 0 : this.conclude(status);
  }

  /** The part of `finish` that reacts to failure and to signals. */
  conclude(status: number): number {
    if (this.pending[0] !== 0) {
      const flow = this.traps.dispatch();
      if (flow < 0) return flow;
    }
    return status === 0 || this.conditionDepth > 0 ? status : this.failed(status);
  }

  /** Runs a command whose failure is being tested. Whoever catches an error resets the depth. */
  test(condition: Run): number {
    this.conditionDepth++;
    const status = condition();
    this.conditionDepth--;
    return status;
  }

  /** Call before doing anything that a subshell running in place could not undo. */
  separate(): void {
    this.inPlace?.separate();
  }

  print(text: string): void {
    writeOutput(this, text);
  }

  printError(text: string): void {
    this.inPlace?.beforeWriting();
    writeAll(this, 2, text);
  }

  report(error: Pick<ShellError, 'site' | 'message' | 'hint'> & Partial<ShellError>): void {
    const { message, hint, calls } = error;
    if (error instanceof ShellError) this.onError?.(error);
    const [site, callers] = blame(error.site ?? this.site, calls ?? runningCalls(this.frame));
    const notes = calls ? formatCalls(callers) : '';
    const isRedirected = this.fds.isRedirected(2);
    this.explained = isRedirected ? null : this.site;
    // A script that redirects a message is likely to read it, and expects bash's single line.
    if (isRedirected && site !== null && !this.options.parse_proc) {
      return this.printError(`${formatSite(site)}: error: ${message}\n`);
    }
    this.printError(formatDiagnostic({ site, message, hint: hint ?? undefined }) + notes);
  }

  /** Reports a failure of the running builtin. */
  complain(message: string, hint: string | null = null): void {
    message = `${this.builtinName}: ${message}`;
    const [site] = blame(this.site, runningCalls(this.frame));
    if (site === null || !this.fds.isRedirected(2)) return this.report({ site, message, hint });
    this.printError(`${formatSite(site)}: error: ${message}\n`);
  }

  warn(message: string, site: Site | null = this.site): void {
    const [blamed] = blame(site, runningCalls(this.frame));
    this.printError(formatDiagnostic({ site: blamed, message, severity: 'warning' }));
  }

  /** Does not unwind first, since the EXIT trap sees the locals and redirects of the exit. */
  exit(status: number): never {
    if (this.inPlace !== null) throw new Exit(status);
    return sys.exit(this.shutDown(status) & 255);
  }

  /** All that comes before the end of the process. */
  shutDown(status: number): number {
    this.traps.runExit(status);
    const hooks = this.atExit.splice(0);
    if (this.subshellDepth === 0) for (const hook of hooks) hook(status);
    this.input.release();
    return status;
  }

  private failed(status: number): number {
    const flow = this.traps.runErr();
    if (flow < 0) return flow;
    if (!this.options.errexit) return status;
    if (this.tryDepth > 0) throw new ErrExit(status, this.site);
    this.onError?.(new ShellError(`command failed with status ${status}`));
    const isClosedPipe = status === 141 && this.options.sigpipe_status_ok && this.subshellDepth > 0;
    const isAtPrompt = this.interactive && this.frame === null;
    if (this.options.verbose_errexit && !isClosedPipe && !isAtPrompt) {
      const [message, calls] = [`command failed with status ${status}`, runningCalls(this.frame)];
      const isExplained = this.site !== null && this.site === this.explained;
      if (isExplained) this.printError(formatCalls(blame(this.site, calls)[1]));
      else this.report({ site: null, message, hint: null, calls });
    }
    if (this.interactive && this.dialect === 'ysh') throw new ErrExit(status, this.site);
    // Unlike `exit`, this leaves every function before the EXIT trap runs.
    if (this.subshellDepth === 0 && !this.options.parse_proc) this.vars.hideLocals();
    return this.exit(status);
  }
}
