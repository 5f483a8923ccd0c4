/** Shows values on standard output, as wide and as colourful as the terminal allows. */

import { sys } from '../../os/sys.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { setting } from '../../state/environment.ts';
import { pretty } from '../../value/pretty.ts';
import type { Value } from '../../value/value.ts';

const DEFAULT_WIDTH = 80;

export function formatValue(shell: Shell, value: Value, indent = 0): string {
  const size = sys.isatty(1) ? sys.windowSize(1) : -1;
  const isTerminal = typeof size !== 'number';
  const width = (isTerminal && size[1]) || DEFAULT_WIDTH;
  const colour = isTerminal && !setting(shell, 'NO_COLOR') && setting(shell, 'TERM') !== 'dumb';
  return pretty(value, { width: width - indent, colour });
}

export function printValue(shell: Shell, value: Value): void {
  shell.print(`${formatValue(shell, value)}\n`);
}
