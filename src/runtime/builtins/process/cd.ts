import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { isDirectory, sameFile } from '../../state/directory.ts';
import { setting } from '../../state/environment.ts';
import { contained, fail } from '../../value/errors.ts';
import { builtin, flag, lastFlagAmong, usage } from '../builtin.ts';

/** Changes directory, and sets PWD and OLDPWD. */
export function enter(
  shell: Shell,
  path: string,
  physical: boolean = shell.options.physical,
): void {
  const { vars, directory } = shell;
  if (shell.setup.restricted) fail('restricted');
  const old = vars.get('PWD');
  const result = directory.change(path, physical, shell.options.posix);
  if (result < 0) fail(`${path}: ${sys.strerror(-result)}`);
  if (shell.options.env_obj) shell.services.ysh.followDirectory(shell);
  const previous = vars.module.fixed('OLDPWD');
  contained(() => {
    try {
      if (old !== undefined) vars.assign(previous, old);
      else vars.store(vars.writable(previous), undefined);
    } finally {
      vars.assign(vars.module.fixed('PWD'), directory.current);
    }
  });
}

/** Where `cd name` leads, and whether the user should be told. */
export function destination(shell: Shell, name: string): [path: string, announce: boolean] {
  if (name === '-') return [shell.vars.get('OLDPWD') ?? fail('OLDPWD not set'), true];
  const folders =
    shell.options.privileged || /^(\/|\.\.?(\/|$)|$)/.test(name)
      ? []
      : (shell.vars.get('CDPATH')?.split(':') ?? []);
  const folder = folders.find((entry) => isDirectory(`${entry || '.'}/${name}`));
  if (folder !== undefined) return [`${folder || '.'}/${name}`, folder !== ''];
  if (shell.setup.interactive && shell.options.cdspell && !isDirectory(name)) {
    const corrected = shell.services.interactive.correctDirectory(name);
    if (corrected !== name) return [corrected, true];
  }
  const named = shell.options.cdable_vars && !isDirectory(name) ? shell.vars.get(name) : undefined;
  return [named ?? name, named !== undefined];
}

function isPhysical(shell: Shell, args: string[], operands: string[]): boolean {
  const last = lastFlagAmong('LP', args, operands);
  return last === '' ? shell.options.physical : last === 'P';
}

const linkFlags = {
  logical: flag('-L', 'keep symbolic links in the path'),
  physical: flag('-P', 'resolve symbolic links'),
};

export const cd = builtin({
  flags: { ...linkFlags, strict: flag('-e', 'with -P, fail if the new directory cannot be named') },
  operands: '[DIR]',
  assignsPastBindings: true,
  undoable: true,
  run({ shell, flags, args, operands }) {
    if (operands.length > 1) fail('too many arguments');
    const [path, announce] =
      operands.length === 0
        ? [setting(shell, 'HOME') ?? fail('HOME not set'), false]
        : destination(shell, operands[0]);
    const physical = isPhysical(shell, args, operands);
    enter(shell, path || '.', physical);
    if (announce)
      shell.print(`${operands[0] === '-' || physical ? path : shell.directory.current}\n`);
    return flags.strict && flags.physical && shell.directory.physical() === null ? 1 : 0;
  },
});

export const pwd = builtin({
  flags: linkFlags,
  undoable: true,
  run({ shell, flags, args, operands }) {
    if (operands.length > 0 && shell.options.strict_arg_parse) usage('too many arguments');
    const { directory } = shell;
    const isStale =
      directory.current === '' || (shell.options.posix && !sameFile(directory.current, '.'));
    const path =
      (isStale || isPhysical(shell, args, operands) ? directory.physical() : directory.current) ??
      fail('the working directory no longer exists');
    if (isStale) directory.current = path;
    shell.print(`${path}\n`);
    if (shell.options.posix && (isStale || flags.physical))
      contained(() => shell.vars.set('PWD', path));
    return 0;
  },
});
