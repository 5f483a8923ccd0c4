/** `source --osh` and `eval --osh`: bash code runs as a guest of YSH, in the world that it expects. */

import { optionGroup, type OptionName } from '../../../lang/options.ts';
import type { Dialect } from '../../../lang/parse/context.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { Attr, type Cell, isName } from '../../state/cell.ts';
import { changeEnv, childEnvironment } from './environment.ts';
import { yshOf } from './interpreter.ts';

const languageOptions: OptionName[] = [
  ...optionGroup('ysh:all'),
  'lastpipe',
  'noglob',
  'noclobber',
];

/** YSH has these as variables too, whether or not they are in ENV. */
const shellsOwn = new Set(['PWD', 'OLDPWD', 'SHLVL']);

/** What decides how code is parsed and run. */
interface Language {
  dialect: Dialect;
  enabled: OptionName[];
}

/** These hold code, which the shell runs later. */
const hooks = ['PS0', 'PS1', 'PS2', 'RPS1', 'PROMPT_COMMAND'];

class Guest {
  /** The value of each hook that the guest has changed. */
  readonly written = new Map<string, string>();
  private hooksBefore: string[] = [];
  private host: Language = { dialect: 'ysh', enabled: [] };
  /** The environment as the guest got it. */
  private given = new Map<string, string>();
  /** What each variable was before the guest's took its place. */
  private displaced = new Map<string, Cell>();

  constructor(private readonly shell: Shell) {}

  enter(): void {
    const { shell } = this;
    const { options, vars } = shell;
    shell.separate();
    this.host = {
      dialect: shell.dialect,
      enabled: languageOptions.filter((name) => options[name]),
    };
    this.given = new Map();
    this.displaced = new Map();
    for (const entry of options.env_obj ? childEnvironment(shell, []) : []) {
      const name = entry.slice(0, entry.indexOf('='));
      const value = entry.slice(name.length + 1);
      if (!isName(name) || name === 'ENV' || (vars.main.fixed(name).flags & Attr.Computed) !== 0)
        continue;
      this.given.set(name, value);
      if (!shellsOwn.has(name)) this.lend(name, value, Attr.Export);
    }
    for (const { name, value, flags } of yshOf(shell).bashVariables) this.lend(name, value, flags);
    this.speak({ dialect: 'osh', enabled: [] });
    shell.modes.runsGuest = true;
    this.hooksBefore = hooks.map((name) => this.textOfHook(name));
  }

  leave(): void {
    const { shell } = this;
    shell.separate();
    hooks.forEach((name, i) => {
      const text = this.textOfHook(name);
      if (text !== this.hooksBefore[i]) this.written.set(name, text);
    });
    shell.modes.runsGuest = false;
    this.speak(this.host);
    const exported = shell.options.env_obj ? this.takeExported() : new Map<string, string>();
    for (const name of this.given.keys()) if (!exported.has(name)) changeEnv(shell, name, null);
    for (const [name, value] of exported) {
      if (this.given.get(name) !== value) changeEnv(shell, name, value);
    }
    for (const [name, before] of this.displaced) {
      // Under ysh:upgrade a variable can be exported already, and then it follows the guest.
      const isKept = (before.flags & Attr.Export) !== 0;
      const isBashVariable = yshOf(shell).bashVariables.some((cell) => cell.name === name);
      if (!isKept && (exported.has(name) || isBashVariable || before.value !== undefined))
        this.put(name, before.value, before.flags);
    }
  }

  private textOfHook(name: string): string {
    const { vars } = this.shell;
    return vars.listOf(vars.main.fixed(name).value).join('\n');
  }

  private speak({ dialect, enabled }: Language): void {
    this.shell.setup.dialect = dialect;
    for (const name of languageOptions) this.shell.setOption(name, enabled.includes(name));
  }

  private lend(name: string, value: Cell['value'], flags: number): void {
    if (!this.displaced.has(name))
      this.displaced.set(name, this.shell.vars.main.fixed(name).copy());
    this.put(name, value, flags);
  }

  private put(name: string, value: Cell['value'], flags: number): void {
    const { vars } = this.shell;
    const cell = vars.main.fixed(name);
    vars.willChange(cell);
    cell.value = value;
    cell.flags = flags | (cell.flags & Attr.Watched);
    vars.changed(cell);
  }

  /** In YSH the environment is no part of the variables, so new exports are taken from those. */
  private takeExported(): Map<string, string> {
    const { vars, options } = this.shell;
    const exported = new Map<string, string>();
    for (const { name, value, flags } of vars.main.cells.values()) {
      const text = (flags & Attr.Export) === 0 || name === '_' ? undefined : vars.textOf(value);
      if (text === undefined || (shellsOwn.has(name) && !this.given.has(name))) continue;
      exported.set(name, text);
      if (options.no_exported && !this.displaced.has(name) && !shellsOwn.has(name))
        this.put(name, undefined, Attr.None);
    }
    return exported;
  }
}

const guestOf = perShell((shell) => new Guest(shell));

/** Runs bash code. Where no option of YSH is on, there is nothing to change. */
export function asOsh<T>(shell: Shell, run: () => T): T {
  if (shell.modes.runsGuest || !shell.options.parse_proc) return run();
  const { vars } = shell;
  const { frame, module } = vars;
  const guest = guestOf(shell);
  guest.enter();
  vars.frame = null;
  vars.module = vars.main;
  try {
    return run();
  } finally {
    vars.frame = frame;
    vars.module = module;
    guest.leave();
  }
}

/** Whether a prompt, or PROMPT_COMMAND, is as bash code left it, and so is bash code itself. */
export function isGuestHook(shell: Shell, name: string, text: string): boolean {
  return guestOf(shell).written.get(name) === text;
}

/** Runs a proc that the guest has called. */
export function asHost(shell: Shell, run: () => number): number {
  const guest = guestOf(shell);
  guest.leave();
  try {
    return run();
  } finally {
    guest.enter();
  }
}
