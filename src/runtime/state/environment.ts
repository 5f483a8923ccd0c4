import defer * as printer from '../../lang/syntax/print-bash.ts';
import defer * as imports from '../interpreter/imported-functions.ts';
import type { Shell } from '../interpreter/shell.ts';
import { inHashOrder } from '../value/hash-order.ts';
import defer * as ysh from '../ysh/index.ts';
import { Attr, Computed, isName, Reference, type Cell } from './cell.ts';

export function importEnvironment(shell: Shell, environment: readonly string[]): void {
  const { vars } = shell;
  for (const entry of environment) {
    const equals = entry.indexOf('=');
    const name = entry.slice(0, Math.max(equals, 0));
    const value = entry.slice(equals + 1);
    if (isName(name)) {
      const cell = vars.main.fixed(name);
      if (!(cell.value instanceof Computed)) cell.value = value;
      cell.flags |= Attr.Export;
    } else if (name.startsWith('BASH_FUNC_') && name.endsWith('%%') && value.startsWith('() {')) {
      if (!shell.options.privileged) imports.importFunction(shell, name.slice(10, -2), value);
    } else if (name !== '') {
      shell.foreignEnvironment.push(entry);
    }
  }
}

function exportedText(shell: Shell, cell: Cell): string | undefined {
  // A local without a value, or one that is not exported, lets the outer variable through.
  for (let binding: Cell | null = cell; binding !== null; binding = binding.hidden) {
    const { flags, value } = binding;
    if ((flags & Attr.Export) === 0 || value === undefined) continue;
    if (value instanceof Reference) return value.text;
    return (flags & Attr.AnyArray) === 0 ? shell.vars.textOf(value) : undefined;
  }
  return undefined;
}

function exportedEntries(shell: Shell): string[] {
  const entries = [...shell.foreignEnvironment];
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
export function childEnvironment(shell: Shell): readonly string[] {
  const exported = (shell.vars.environment ??= exportedEntries(shell));
  return shell.options.env_obj ? ysh.childEnvironment(shell, exported) : exported;
}

/** A variable that configures the shell, such as PATH or HOME. YSH keeps those in ENV. */
export function setting(shell: Shell, name: string): string | undefined {
  return shell.options.env_obj ? ysh.setting(shell, name) : shell.vars.get(name);
}
