import type { Shell } from '../interpreter/shell.ts';

/** State that a shell gets on first use, so that scripts never pay for it. */
export function perShell<T>(create: (shell: Shell) => T): (shell: Shell) => T {
  const instances = new WeakMap<Shell, T>();
  return (shell) => {
    const instance = instances.get(shell) ?? create(shell);
    instances.set(shell, instance);
    return instance;
  };
}
