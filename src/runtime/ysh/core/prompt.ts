/** `io.promptVal()`, for a prompt that is a func. */

import type { Shell } from '../../interpreter/shell.ts';

export function promptValue(shell: Shell, letter: string): string {
  if (letter === 'D') return '<Error: \\D{} not in promptVal()> ';
  if (/[adehjlnrstuvwAHTVW@!#$\\]/.test(letter))
    return shell.services.interactive.expandPrompt(shell, `\\${letter}`);
  return `<Error: \\${letter} is invalid or unimplemented in $PS1> `;
}
