/** Everything that the core asks of the interactive shell. It loads on first use. */

import type { Builtin } from '../builtins/builtin.ts';
import { builtin as declare } from '../builtins/builtin.ts';
import { fail } from '../errors.ts';
import type { Shell } from '../shell.ts';
import defer * as prompts from './prompt-escapes.ts';
import type { StartupFiles } from './startup-files.ts';

export function expandPrompt(shell: Shell, prompt: string): string {
  return prompts.expandPrompt(shell, prompt);
}

export function builtin(_name: string): Builtin {
  return declare({ raw: true, run: () => fail('not available yet') });
}

export function becomeInteractive(_shell: Shell): void {}

/** Login files, rc files, and BASH_ENV for a shell that is not interactive. */
export function runStartupFiles(_shell: Shell, _files: StartupFiles): void {}

export function readCommands(_shell: Shell): never {
  return fail('not available yet');
}

export function serveRequests(_shell: Shell): never {
  return fail('not available yet');
}

/** For `read -e`. Null at the end of the input. */
export function editLine(_shell: Shell, _prompt: string, _initial: string): string | null {
  return null;
}

export function optionChanged(_shell: Shell, _name: 'monitor' | 'history'): void {}
