/** Setting options by name, with what follows from each. `set`, `shopt` and the command line use it. */

import {
  inverseNames,
  listOptions,
  optionGroup,
  type OptionInfo,
  type OptionName,
} from '../../../lang/options.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { Attr } from '../../state/cell.ts';
import { lockedNames, setting } from '../../state/environment.ts';

const byName = new Map(listOptions().map((info) => [info.name as string, info]));
const byLetter = new Map([...byName.values()].map((info) => [info.letter, info]));

export function optionByLetter(letter: string): OptionInfo | undefined {
  return byLetter.get(letter);
}

export function setOptionNamed(name: string): OptionInfo | undefined {
  const info = byName.get(name);
  return info?.family === 'set' ? info : undefined;
}

/** An option as `shopt` knows it; `inverted` for an older name such as `dashglob`. */
export function shoptOptionNamed(
  shell: Shell,
  name: string,
): { name: OptionName; inverted: boolean } | undefined {
  const inverse = inverseNames.get(name);
  if (inverse !== undefined) return { name: inverse, inverted: true };
  const info = byName.get(name);
  const isKnown =
    info !== undefined &&
    (info.family !== 'set' || shell.dialect !== 'bash' || shell.options.parse_proc);
  return isKnown ? { name: info.name, inverted: false } : undefined;
}

function setVariable({ vars }: Shell, name: string, value: string | null): void {
  if (value === null) vars.unset(vars.find(name));
  else if (vars.get(name) === undefined) vars.set(name, value);
}

export function changeOption(shell: Shell, name: OptionName, on: boolean): void {
  // A script that names the option also gets the builtin cat and rm, which need no PATH.
  if (name === 'rewrite_extern') shell.setOption('ysh_rewrite_extern', on);
  if (shell.options[name] === on || name === 'login_shell' || name === 'restricted_shell') return;
  if (name === 'monitor' || name === 'history' || name === 'privileged') {
    shell.modes.sandbox?.check(`Options such as ${name}`);
    shell.separate();
  }
  shell.setOption(name, on);
  if (name === 'vi' && on) shell.setOption('emacs', false);
  else if (name === 'emacs' && on) shell.setOption('vi', false);
  else if (name === 'interactive-comments') shell.setOption('interactive_comments', on);
  else if (name === 'interactive_comments') shell.setOption('interactive-comments', on);
  else if (name === 'ignoreeof') setVariable(shell, 'IGNOREEOF', on ? '10' : null);
  else if (name === 'posix') setVariable(shell, 'POSIXLY_CORRECT', on ? 'y' : null);
  else if (name === 'privileged' && !on) sys.dropPrivileges();
  else if (name === 'monitor' || name === 'history')
    shell.services.interactive.optionChanged(shell, name);
  else if (name.startsWith('compat')) shell.vars.set('BASH_COMPAT', on ? name.slice(6) : '52');
  else if (name === 'extdebug')
    for (const other of ['functrace', 'errtrace'] as const) shell.setOption(other, on);
}

/** At most one of the `compat` options is on: the one that BASH_COMPAT names. */
export function followCompatLevel(shell: Shell): void {
  const wanted = `compat${shell.vars.get('BASH_COMPAT')?.replace('.', '')}`;
  for (const { name } of byName.values())
    if (name.startsWith('compat')) shell.setOption(name, name === wanted);
}

/** Sets a `shopt` option or a group such as `ysh:upgrade`. False if there is none of that name. */
export function changeShoptOption(shell: Shell, name: string, on: boolean): boolean {
  const members = name.includes(':') ? optionGroup(name) : [];
  for (const member of members) changeOption(shell, member, on);
  if (members.includes('parse_proc')) changeOption(shell, 'lastpipe', on);
  if (on && members.includes('parse_proc')) shell.services.ysh.initialize(shell, false);
  const option = members.length > 0 ? undefined : shoptOptionNamed(shell, name);
  if (option !== undefined) changeOption(shell, option.name, on !== option.inverted);
  return option !== undefined || members.length > 0;
}

export function restrict(shell: Shell): void {
  shell.separate();
  for (const name of lockedNames) {
    const cell = shell.vars.main.fixed(name);
    if (shell.options.env_obj && name !== 'ENV') cell.value = setting(shell, name) ?? cell.value;
    cell.flags |= Attr.ReadOnly;
  }
  shell.setup.restricted = true;
}
