import defer * as imports from '../interpreter/imported-functions.ts';
import type { Shell } from '../interpreter/shell.ts';
import { Attr, Computed, isName } from '../state/cell.ts';

/** Makes variables and functions of what the shell inherits. */
export function importEnvironment(
  shell: Shell,
  environment: readonly string[],
  withFunctions: boolean,
): void {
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
      if (withFunctions) imports.importFunction(shell, name.slice(10, -2), value);
    } else if (name !== '') {
      shell.setup.foreignEnvironment.push(entry);
    }
  }
}
