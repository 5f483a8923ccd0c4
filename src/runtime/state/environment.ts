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
    const text = printer.printFunction(func.name, func.body.node, func.body.site.source, 'export');
    entries.push(`BASH_FUNC_${func.name}%%=${text}`);
  }
  return entries;
}

/** The `NAME=value` entries that a child gets. */
export function childEnvironment(shell: ShellState): readonly string[] {
  shell.vars.environment ??= exportedEntries(shell);
  const exported = shell.vars.environment;
  return shell.options.env_obj ? shell.services.entriesOfEnv(exported) : exported;
}

/** A variable that configures the shell, such as PATH or HOME. YSH keeps those in ENV. */
export function setting(shell: ShellState, name: string): string | undefined {
  return shell.options.env_obj ? shell.services.settingInEnv(name) : shell.vars.get(name);
}
