/** All that happens between one command and the typing of the next. */

import { runText } from '../interpreter/evaluate.ts';
import type { Shell } from '../interpreter/shell.ts';
import { asShellError } from '../process/reports.ts';
import { setting } from '../state/environment.ts';
import { Callable } from '../value/entities.ts';
import { typeName } from '../value/value.ts';
import defer * as ysh from '../ysh/index.ts';
import { aside, holdsCommand } from './evaluation.ts';
import { expandPrompt } from './prompt-escapes.ts';

/** What `source --osh` has put in a hook runs as OSH. */
function runHook<T>(shell: Shell, name: string, text: string, run: () => T): T | null {
  const isGuest = shell.options.parse_proc && ysh.isGuestHook(shell, name, text);
  // PS2 is expanded in the middle of drawing, where nothing could handle Ctrl-C.
  return aside(shell, isGuest ? (): T => ysh.asOsh(shell, run) : run, name !== 'PS2');
}

/** False if there are none. */
export function runPromptCommands(shell: Shell): boolean {
  const { vars } = shell;
  const commands = vars.listOf(vars.find('PROMPT_COMMAND').value);
  for (const code of commands) {
    runHook(shell, 'PROMPT_COMMAND', commands.join('\n'), () => runText(shell, code, 1));
  }
  return commands.length > 0;
}

/** An error shows in place of the prompt, where it cannot be missed. */
function render(shell: Shell, func: Callable): string {
  try {
    const result = func.call([ysh.builtinValue(shell, 'io')], null, undefined);
    if (typeof result === 'string') return result;
    return `<Error: renderPrompt() should return Str, got ${typeName(result)}> `;
  } catch (error) {
    const known = asShellError(error);
    if (known === null) throw error;
    return `<Runtime error: ${known.message}>`;
  }
}

function templateOf(shell: Shell, name: string): string {
  return setting(shell, name) ?? shell.vars.get(name) ?? '';
}

/** Whether making the first prompt runs commands, which may print or take long. */
export function promptRunsCommands(shell: Shell): boolean {
  const { vars } = shell;
  return (
    vars.find('PROMPT_COMMAND').value !== undefined ||
    vars.find('renderPrompt').value !== undefined ||
    holdsCommand(templateOf(shell, 'PS1')) ||
    holdsCommand(templateOf(shell, 'RPS1'))
  );
}

export function promptText(shell: Shell, name: 'PS0' | 'PS1' | 'PS2' | 'RPS1'): string {
  const renderer = name === 'PS1' ? shell.vars.find('renderPrompt').value : undefined;
  if (renderer instanceof Callable) return aside(shell, () => render(shell, renderer), true) ?? '';
  const template = templateOf(shell, name);
  // An inherited PS1 would otherwise hide that this is not a POSIX shell.
  const label = name === 'PS1' && shell.dialect === 'ysh' ? 'ysh ' : '';
  if (template === '') return label;
  const prompt = runHook(shell, name, template, () => expandPrompt(shell, template)) ?? template;
  // A prompt such as starship's starts with a blank line, which is no place for the label.
  return label === '' ? prompt : prompt.replace(/^\n*/, `$&${label}`);
}
