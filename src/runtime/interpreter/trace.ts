/** What happens before each command under `set -x`, `set -n` or a DEBUG trap. */

import { quoteAlways, quoteForTrace } from '../../lang/text/quote.ts';
import { writeAll } from '../process/output.ts';
import { Hook } from '../process/traps.ts';
import { setting } from '../state/environment.ts';
import { Flow } from '../state/flow.ts';
import { Abandon, ShellError } from '../value/errors.ts';
import { parseDecimal } from '../value/int.ts';
import type { Item } from './commands/assignments.ts';
import type { Shell } from './shell.ts';

export function expandPs4(shell: Shell, ps4: string): string {
  const position = shell.position.save();
  shell.setOption('xtrace', false);
  try {
    return shell.services.interactive.expandPrompt(shell, ps4);
  } catch (error) {
    if (!(error instanceof ShellError)) throw error;
    shell.report(error);
    return ps4;
  } finally {
    shell.setOption('xtrace', true);
    shell.position.restore(position);
  }
}

export function traceLine(shell: Shell, text: string): void {
  if (!shell.options.xtrace || shell.options.no_xtrace_osh) return;
  if (shell.observers.tracer !== null) return shell.observers.tracer.line('+', text);
  const ps4 = setting(shell, 'PS4') ?? '';
  const prefix = /[$`\\]/.test(ps4) ? expandPs4(shell, ps4) : ps4;
  const [first] = /^[^\x80-\xbf]?[\x80-\xbf]*/.exec(prefix) ?? [''];
  const line = `${first.repeat(shell.nesting.traceDepth)}${prefix}${text}\n`;
  if (shell.observers.traceFile !== null)
    return void writeAll(shell, shell.observers.traceFile.fd, line);
  const fd = Number(parseDecimal(shell.vars.get('BASH_XTRACEFD') ?? '') ?? 2);
  if (fd === 2 || !shell.fds.isOpen(fd)) return shell.printError(line);
  shell.modes.sandbox?.check('Writes to other descriptors');

  writeAll(shell, fd, line);
}

export function quoted(shell: Shell, text: string): string {
  return quoteForTrace(text, shell.locale.utf8);
}

export function traceWords(shell: Shell, words: readonly string[]): void {
  // The rich trace says what kind of command it is, once that is known.
  if (shell.observers.tracer !== null) return;
  traceLine(shell, words.map((word) => quoted(shell, word)).join(' '));
}

export function traceAssignment(shell: Shell, target: string, value: string): void {
  traceLine(shell, target + (value === '' ? '' : quoted(shell, value)));
}

/** An array operand of `declare`, once it has been expanded. */
export function traceArray(shell: Shell, head: string, items: readonly Item[]): void {
  const quote = (text: string): string => quoteAlways(text, shell.locale.utf8);
  const spell = (item: Item): string =>
    typeof item === 'string'
      ? quote(item)
      : `[${quote(item.key)}]${item.append ? '+' : ''}=${quote(item.value)}`;
  traceLine(shell, `${head}(${items.map(spell).join(' ')})`);
}

export function traceTest(shell: Shell, negated: boolean, words: string[]): void {
  traceLine(shell, `[[ ${negated ? '! ' : ''}${words.map((word) => word || "''").join(' ')} ]]`);
}

/** Gives null if the command is to run; else what it gives in place of running. */
export function announce(shell: Shell, traced: string | null): number | null {
  if (shell.options.noexec && !shell.setup.interactive) throw new Abandon();
  const result = shell.traps.debugging ? shell.trapRunner.run(Hook.Debug) : 0;
  if (result < 0) return result;
  if (result > 0 && shell.options.extdebug) {
    shell.status.last = result === 2 && shell.calls.frame !== null ? 2 : 0;
    return shell.status.last === 2 ? Flow.Return : 0;
  }
  if (traced !== null) traceLine(shell, traced);
  return null;
}
