/** A prompt that is a func: `renderPrompt(io)`. */

import { asShellError } from '../compile/evaluate.ts';
import { ErrExit } from '../errors.ts';
import defer * as interactive from '../interactive/index.ts';
import type { Shell } from '../shell.ts';
import { Callable } from '../value/entities.ts';
import { typeName } from '../value/value.ts';
import { yshOf } from './interpreter.ts';

export function promptValue(shell: Shell, letter: string): string {
  if (letter === 'D') return '<Error: \\D{} not in promptVal()> ';
  if (/[adehjlnrstuvwAHTVW@!#$\\]/.test(letter)) return interactive.expandPrompt(shell, `\\${letter}`);
  return `<Error: \\${letter} is invalid or unimplemented in $PS1> `;
}

/** Null if the user has defined no such func. A fault is shown in place of the prompt. */
export function renderPrompt(shell: Shell): string | null {
  const func = shell.vars.main.cells.get('renderPrompt')?.value;
  if (!(func instanceof Callable)) return null;
  const { status, stages, conditionDepth, tryDepth } = shell;
  shell.tryDepth++;
  try {
    const text = func.call([yshOf(shell).library.get('io') ?? null], null, undefined);
    if (typeof text === 'string') return text;
    return `<Error: renderPrompt() should return Str, got ${typeName(text)}> `;
  } catch (error) {
    const failed = error instanceof ErrExit ? `a command failed with status ${error.status}` : null;
    const message = failed ?? asShellError(error)?.message;
    if (message === undefined) throw error;
    return `<Runtime error: ${message}>`;
  } finally {
    Object.assign(shell, { status, stages, conditionDepth, tryDepth });
  }
}
