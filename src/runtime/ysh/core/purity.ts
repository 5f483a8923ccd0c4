/** Evaluation that can touch nothing outside the interpreter, other than by printing. */

import type { Shell } from '../../interpreter/shell.ts';
import type { Sandbox } from '../../state/modes.ts';
import { Reach, ShellError } from '../../value/errors.ts';

export const IMPURE_STATUS = 5;

function refuse(what: string, code: 102 | 204 = 204): never {
  const message = `${what} aren't allowed in pure mode (OILS-ERR-${code})`;
  throw new ShellError(message, { status: IMPURE_STATUS, reach: Reach.Shell });
}

function comparesOnly(args: string[]): boolean {
  return !args.some((arg) =>
    /^-(?:[a-hkprstuwxGLNOS]|nt|ot|ef|-dir|-file|-exists|-symlink)$/.test(arg),
  );
}

const pure: Sandbox = {
  check: refuse,
  allowsBuiltin(name, args, isPure) {
    if (name === 'json' || name === 'json8')
      return (
        args[0] === 'write' || refuse(args[0] === 'read' ? 'Reads of stdin' : 'External commands')
      );
    const isLibrary =
      (name === 'source' || name === 'use') &&
      /^\/\/\/(?:osh|ysh)\/[\w-]+\.y?sh$/.test(args[0] ?? '');
    const isComparison = (name === 'test' || name === '[') && comparesOnly(args);
    return isPure || isLibrary || isComparison || refuse(`Builtins such as ${name}`);
  },
  allowsPrograms: () => refuse('External commands', 102),
};

export function sandboxed<T>(shell: Shell, sandbox: Sandbox, action: () => T): T {
  const outer = shell.modes.sandbox;
  // Nothing that runs within pure evaluation may loosen it.
  if (outer === pure) return action();
  shell.modes.sandbox = sandbox;
  try {
    return action();
  } finally {
    shell.modes.sandbox = outer;
  }
}

export function purely<T>(shell: Shell, action: () => T): T {
  return sandboxed(shell, pure, action);
}

export function refuseIfPure(shell: Shell, what: string): void {
  shell.modes.sandbox?.check(what);
}
