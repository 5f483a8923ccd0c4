import type { Shell } from './shell.ts';

/** Declares state that a shell gets on first use, so that scripts that need none never pay for it. */
export function perShell<T>(create: (shell: Shell) => T): (shell: Shell) => T {
  return (shell) => {
    const known = shell.extensions.get(create) as T | undefined;
    if (known !== undefined) return known;
    const made = create(shell);
    shell.extensions.set(create, made);
    return made;
  };
}
