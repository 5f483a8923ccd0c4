import { defaultOptions, type OptionName, type Options } from '../../lang/options.ts';
import { AliasTable } from '../../lang/parse/alias-table.ts';
import type { Dialect, ParseContext } from '../../lang/parse/context.ts';
import { noCode, codeKeyOf } from './assumptions.ts';
import { CallStack } from './call-stack.ts';
import { type BuiltinTable, Commands, type CommandSlot } from './commands.ts';
import { CurrentCommand } from './current-command.ts';
import { Directory } from './directory.ts';
import { Locale } from './locale.ts';
import { Matching, Modes } from './modes.ts';
import { Nesting } from './nesting.ts';
import { Positionals } from './positionals.ts';
import { Setup } from './setup.ts';
import { type Splitter, Splitters } from './splitter.ts';
import { Status } from './status.ts';
import { Rule, type Rules } from './subshell-rules.ts';
import { type Evaluator, Variables } from './variables.ts';

/** What this layer needs from those above it. session/create.ts supplies it. */
export interface StateServices {
  readonly builtins: BuiltinTable<unknown>;
  readonly evaluator: Evaluator;
  /** Gives a setting such as PATH, when YSH's ENV holds the environment. */
  settingInEnv(name: string): string | undefined;
  /** Adds the entries of YSH's ENV to those of the exported variables. */
  entriesOfEnv(exported: readonly string[]): readonly string[];
}

/** A subshell that is running in the shell's own process. */
export interface UnforkedSubshell {
  /** Records a step that undoes a change. */
  onLeaving(step: () => void): void;

  /** Forks, and returns only in the child. */
  separate(): void;
}

/** Options that no parser looks at. Scripts switch these often. */
const runTimeOptions: readonly OptionName[] = ['errexit', 'noglob', 'nounset'];

/** The parts of a shell that exist apart from any process. */
export class ShellState implements ParseContext {
  readonly setup = new Setup();
  readonly options: Options = defaultOptions();
  readonly modes = new Modes();
  readonly vars: Variables = new Variables(this.options, this.services.evaluator);
  readonly params = new Positionals();
  readonly status = new Status();
  readonly commands: Commands = new Commands(this.services.builtins, this);
  readonly aliases = new AliasTable();
  readonly calls = new CallStack();
  readonly current = new CurrentCommand();
  readonly nesting = new Nesting();
  readonly directory = new Directory();
  readonly locale: Locale = new Locale(this.vars);
  readonly splitters: Splitters = new Splitters(this.vars, this.locale);
  /** The innermost subshell, while it runs without a process of its own. */
  inPlace: UnforkedSubshell | null = null;

  static readonly rules: Rules<ShellState> = {
    services: Rule.Fixed,
    dialect: Rule.Fixed,
    utf8: Rule.Derived,
    syntaxVersion: Rule.Derived,
    setup: Rule.Part,
    options: Rule.Journalled,
    modes: Rule.Part,
    vars: Rule.Part,
    params: Rule.Part,
    status: Rule.Part,
    commands: Rule.Part,
    aliases: Rule.ForksFirst,
    calls: Rule.Part,
    current: Rule.Part,
    nesting: Rule.Part,
    directory: Rule.Part,
    locale: Rule.Part,
    splitters: Rule.Derived,
    inPlace: Rule.Balanced,
  };

  constructor(readonly services: StateServices) {}

  get dialect(): Dialect {
    return this.setup.dialect;
  }

  get utf8(): boolean {
    return this.locale.utf8;
  }

  isFunction(name: string): boolean {
    return this.commands.func(name) !== null;
  }

  splitter(): Splitter {
    return this.splitters.current();
  }

  /** Call this before doing anything that a subshell running in place could not undo. */
  separate(): void {
    this.inPlace?.separate();
  }

  get syntaxVersion(): number {
    return this.modes.syntaxVersion;
  }

  setOption(name: OptionName, on: boolean): void {
    const was = this.options[name];
    if (was === on) return;
    // The rich trace shows processes, so there must be one before it starts.
    const other = name === 'xtrace' ? 'xtrace_rich' : name === 'xtrace_rich' ? 'xtrace' : null;
    if (on && other !== null && this.options[other]) this.separate();
    this.inPlace?.onLeaving(() => this.storeOption(name, was));
    this.storeOption(name, on);
    if (name === 'posix') {
      this.setOption('expand_aliases', on || this.setup.interactive);
      this.setOption('shift_verbose', on);
      if (on) this.setOption('inherit_errexit', true);
    }
    if (name === 'parse_proc' && on) this.commands.enableYshBuiltins();

    this.refresh();
  }

  /** Call this when a name starts or stops meaning its builtin. */
  commandChanged(slot: CommandSlot): void {
    if (!slot.inlined) return;
    this.modes.definitions++;
    this.refresh();
  }

  /** Works out the modes again. */
  refresh(): void {
    const { options, modes } = this;
    this.vars.updateStamp();
    modes.needsSlowPath =
      options.xtrace ||
      options.noexec ||
      options.keyword ||
      modes.hasListReferences ||
      this.hasDebugTrap();
    modes.matching =
      (options.extglob ? Matching.Extglob : 0) |
      (options.nocasematch ? Matching.IgnoreCase : 0) |
      (this.locale.utf8 ? Matching.Utf8 : 0);
    modes.restrictsBuiltins =
      options.parse_proc ||
      options.no_osh_builtins ||
      options.no_exported ||
      options.simple_trap ||
      options.simple_trap_builtin ||
      !options.old_builtins;
    modes.checksEachCall =
      options.strict_errexit || !options.dynamic_scope || (options.xtrace && options.xtrace_rich);
    modes.codeKey = modes.needsSlowPath ? noCode : codeKeyOf(this);
  }

  protected hasDebugTrap(): boolean {
    return false;
  }

  private storeOption(name: OptionName, on: boolean): void {
    this.options[name] = on;
    if (name === 'expand_aliases') this.modes.aliasVersion++;
    if (!runTimeOptions.includes(name)) this.modes.syntaxVersion++;
  }
}
