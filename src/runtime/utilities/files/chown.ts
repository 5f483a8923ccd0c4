import { sys } from '../../os/sys.ts';
import { Accounts } from '../accounts.ts';
import { flag, option } from '../flags.ts';
import { fatal, type Io, reason, usage } from '../io.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';
import { isDirectory } from './status.ts';
import { eachChild, type Entry, operandEntry, refusesRoot, statusOfEntry } from './tree.ts';

/** An id of -1 stays as it is. */
interface Owner {
  uid: number;
  gid: number;
}

function parseOwner(io: Io, text: string): Owner {
  const colon = text.indexOf(':');
  const [user, group] = colon < 0 ? [text, ''] : [text.slice(0, colon), text.slice(colon + 1)];
  const users = new Accounts(io, 'user');
  const uid = user === '' ? -1 : users.idOf(user);
  if (group !== '') return { uid, gid: new Accounts(io, 'group').idOf(group) };
  if (colon < 0 || user === '') return { uid, gid: -1 };
  return { uid, gid: Number(users.find(user)?.detail ?? fatal(`invalid spec: ${quote(text)}`)) };
}

function ownerOfFile(path: string): Owner {
  const stat = sys.stat(path);
  return typeof stat === 'number'
    ? fatal(`failed to get attributes of ${quote(path)}: ${reason(stat)}`)
    : stat;
}

export const chown = utility({
  summary: 'Change the owner and the group of files.',
  operands: '[USER][:[GROUP]] FILE...',
  flags: {
    recursive: flag(
      '-R --recursive',
      'also those within directories; follows no symlink, and refuses the root',
    ),
    followOperands: flag('-H', 'with -R, follow the symlinks that are operands'),
    linkItself: flag('-h --no-dereference', 'change a symlink, not the file that it leads to'),
    verbose: flag('-v --verbose', 'name each file'),
    changes: flag('-c --changes', 'name each file that changes'),
    silent: flag('-f --silent --quiet', 'say nothing of failures'),
    reference: option(
      '--reference',
      'FILE',
      'use the owner and group of FILE, in place of the first operand',
    ),
    ignored: flag('-P --preserve-root', 'always so'),
  },
  arity: [1, Infinity],
  run(io, { flags, operands }) {
    const text = flags.reference ?? operands.shift() ?? '';
    if (operands.length === 0) usage(`missing operand after ${quote(text)}`);
    const { uid, gid } = flags.reference === null ? parseOwner(io, text) : ownerOfFile(text);
    const complain = (what: string, { path }: Entry, failure: number): void => {
      if (flags.silent) io.failed = true;
      else io.error(`${what} ${quote(path)}`, failure);
    };
    const visit = (entry: Entry): void => {
      const status = statusOfEntry(entry);
      if (typeof status === 'number') return complain('cannot access', entry, status);
      if (flags.recursive && isDirectory(status)) {
        if (refusesRoot(io, entry, status)) return;
        const listing = eachChild(entry, visit);
        if (listing < 0) complain('cannot read directory', entry, listing);
      }
      const result = io.changed(sys.chownAt(entry.directory, entry.name, uid, gid, entry.follow));
      const differs = (uid >= 0 && uid !== status.uid) || (gid >= 0 && gid !== status.gid);
      if (result < 0) complain('changing ownership of', entry, result);
      else if (differs && (flags.verbose || flags.changes))
        io.print(`changed ownership of ${quote(entry.path)} to ${text}\n`);
      else if (flags.verbose) io.print(`ownership of ${quote(entry.path)} retained as ${text}\n`);
    };
    const follow = flags.recursive ? flags.followOperands : !flags.linkItself;
    for (const path of operands) visit(operandEntry(path, follow));
  },
});
