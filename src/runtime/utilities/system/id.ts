import { sys } from '../../os/sys.ts';
import { Accounts } from '../accounts.ts';
import { flag } from '../flags.ts';
import { fatal, type Io } from '../io.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';

/** In the order of `sys.credentials`. */
function credentialsOf(io: Io, name: string): number[] {
  const user = new Accounts(io, 'user').find(name) ?? fatal(`${quote(name)}: no such user`);
  const groups = new Accounts(io, 'group').all.filter(({ detail }) =>
    detail.split(',').includes(user.name),
  );
  return [
    user.id,
    user.id,
    Number(user.detail),
    Number(user.detail),
    ...groups.map((group) => group.id),
  ];
}

export const id = utility({
  summary: 'Print the user and the groups of this process, or of USER.',
  operands: '[USER]',
  flags: {
    user: flag('-u --user', 'print only the user'),
    group: flag('-g --group', 'print only the main group'),
    groups: flag('-G --groups', 'print only the groups'),
    name: flag('-n --name', 'print names, not numbers'),
    real: flag('-r --real', 'print the real id, not the effective one'),
  },
  arity: [0, 1],
  standsInWith: ['user', 'group'],
  run(io, { flags, operands }) {
    const choices = Number(flags.user) + Number(flags.group) + Number(flags.groups);
    if (choices > 1) fatal('cannot print "only" of more than one choice');
    if (choices === 0 && (flags.name || flags.real))
      fatal('cannot print only names or real IDs in default format');
    const [uid, euid, gid, egid, ...others] =
      operands.length > 0 ? credentialsOf(io, operands[0]) : sys.credentials();
    if (choices === 1) {
      const ids = flags.groups
        ? [...new Set([gid, egid, ...others])]
        : flags.user
          ? [flags.real ? uid : euid]
          : [flags.real ? gid : egid];
      const kind = flags.user ? 'user' : 'group';
      const accounts = flags.name ? new Accounts(io, kind) : null;
      for (const each of ids)
        if (accounts && !accounts.nameOf(each)) io.error(`cannot find name for ${kind} ID ${each}`);
      return io.print(`${ids.map((each) => accounts?.nameOf(each) ?? each).join(' ')}\n`);
    }
    const [users, groups] = [new Accounts(io, 'user'), new Accounts(io, 'group')];
    const show = (accounts: Accounts, number: number): string =>
      accounts.nameOf(number) ? `${number}(${accounts.nameOf(number)})` : `${number}`;
    io.print(`uid=${show(users, uid)} gid=${show(groups, gid)}`);
    if (euid !== uid) io.print(` euid=${show(users, euid)}`);
    if (egid !== gid) io.print(` egid=${show(groups, egid)}`);
    io.print(
      ` groups=${[...new Set([egid, ...others])].map((each) => show(groups, each)).join()}\n`,
    );
  },
});
