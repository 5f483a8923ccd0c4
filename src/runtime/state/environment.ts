import defer * as printer from '../../lang/syntax/print-bash.ts';
import { inHashOrder } from '../value/hash-order.ts';
import { Attr, type Cell, Reference } from './cell.ts';
import type { ShellState } from './shell-state.ts';

function exportedText(shell: ShellState, cell: Cell): string | undefined {
  // A local without a value, or one that is not exported, lets the outer variable through.
  for (let binding: Cell | null = cell; binding !== null; binding = binding.hidden) {
    const { flags, value } = binding;
    if ((flags & Attr.Export) === 0 || value === undefined) continue;
    if (value instanceof Reference) return value.text;
    return (flags & Attr.AnyArray) === 0 ? shell.vars.textOf(value) : undefined;
  }
  return undefined;
}

function exportedEntries(shell: ShellState): string[] {
  const entries = [...shell.setup.foreignEnvironment];
  const levels: Map<string, string>[] = [];
  for (const cell of shell.vars.main.cells.values()) {
    if ((cell.flags & Attr.Export) === 0 && cell.hidden === null) continue;
    const text = cell.name === '_' ? undefined : exportedText(shell, cell);
    if (text !== undefined) (levels[cell.depth] ??= new Map()).set(cell.name, text);
  }
  // The output of `env` shows bash's order: the innermost level first, and globals by hash.
  for (const texts of levels.flat().reverse()) {
    const names = texts === levels[0] ? inHashOrder(texts.keys(), 1024) : texts.keys();
    for (const name of names) entries.push(`${name}=${texts.get(name)}`);
  }
  for (const { func } of shell.commands.slots.values()) {
    if (func === null || (func.flags & Attr.Export) === 0) continue;
    const text = printer.printFunction(
      func.name,
      func.body.definition.body,
      func.body.site.source,
      'export',
    );
    entries.push(`BASH_FUNC_${func.name}%%=${text}`);
  }
  return entries;
}

/** A restricted shell keeps these settings in read-only variables, whatever YSH's ENV says. */
export const lockedNames = ['SHELL', 'PATH', 'HISTFILE', 'YSH_HISTFILE', 'ENV', 'BASH_ENV'];

function withLockedSettings({ vars }: ShellState, entries: readonly string[]): string[] {
  const result = entries.filter((entry) => !lockedNames.includes(entry.split('=', 1)[0]));
  for (const name of lockedNames) {
    const { value } = vars.main.fixed(name);
    if (typeof value === 'string') result.push(`${name}=${value}`);
  }
  return result;
}

/** The `NAME=value` entries that a child gets. */
export function childEnvironment(shell: ShellState): readonly string[] {
  shell.vars.environment ??= exportedEntries(shell);
  const exported = shell.vars.environment;
  if (!shell.options.env_obj) return exported;
  const entries = shell.services.entriesOfEnv(exported);
  return shell.setup.restricted ? withLockedSettings(shell, entries) : entries;
}

/** A variable that configures the shell, such as PATH or HOME. YSH keeps those in ENV. */
export function setting(shell: ShellState, name: string): string | undefined {
  const isInEnv = shell.options.env_obj && !(shell.setup.restricted && lockedNames.includes(name));
  return isInEnv ? shell.services.settingInEnv(name) : shell.vars.get(name);
}

/** Gives advice for an error about an unset variable, which YSH may have in ENV. */
export function environmentHint(shell: ShellState, name: string): string | undefined {
  const isInEnv = shell.options.no_exported && setting(shell, name) !== undefined;
  return isInEnv
    ? `the environment is in ENV: write ENV.${name}, or in a word $[ENV.${name}]`
    : undefined;
}
