import { sys } from '../../os/sys.ts';
import { flag, option } from '../flags.ts';
import { fatal, reason, usage } from '../io.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';
import { currentUmask, type ModeChange, parseMode, permissionLetters } from './modes.ts';
import { isDirectory, isSymlink } from './status.ts';
import { eachChild, type Entry, operandEntry, refusesRoot, statusOfEntry } from './tree.ts';

function modeOfFile(path: string): ModeChange {
  const mode = sys.mode(path);
  if (mode < 0) fatal(`failed to get attributes of ${quote(path)}: ${reason(mode)}`);
  return () => mode & 0o7777;
}

function shown(mode: number): string {
  return `${(mode & 0o7777).toString(8).padStart(4, '0')} (${permissionLetters(mode)})`;
}

export const chmod = utility({
  summary: 'Change the permissions of files.',
  operands: 'MODE FILE...',
  flags: {
    recursive: flag(
      '-R --recursive',
      'also those within directories; follows no symlink there, and refuses the root',
    ),
    verbose: flag('-v --verbose', 'name each file'),
    changes: flag('-c --changes', 'name each file that changes'),
    silent: flag('-f --silent --quiet', 'say nothing of failures'),
    mode: option('--mode', 'MODE', 'in place of the first operand'),
    reference: option('--reference', 'FILE', 'use the mode of FILE, in place of the first operand'),
    ignored: flag('--preserve-root', 'always so'),
  },
  notes: 'A MODE is an octal number, or clauses such as u+x,go-w.',
  modernize(args) {
    const end = args.includes('--') ? args.indexOf('--') : args.length;
    return args.map((arg, index) =>
      index < end && /^-[rwxXstugoa0-7]/.test(arg) ? `--mode=${arg}` : arg,
    );
  },
  arity: [1, Infinity],
  standsInWith: [],
  run(io, { flags, operands }) {
    const text = flags.reference ?? flags.mode ?? operands.shift() ?? '';
    if (operands.length === 0) usage(`missing operand after ${quote(text)}`);
    const change =
      flags.reference === null
        ? (parseMode(text) ?? usage(`invalid mode: ${quote(text)}`))
        : modeOfFile(text);
    const umask = currentUmask();
    const complain = (what: string, { path }: Entry, failure: number): void => {
      if (flags.silent) io.failed = true;
      else io.error(`${what} ${quote(path)}`, failure);
    };
    const visit = (entry: Entry): void => {
      const status = statusOfEntry(entry);
      if (typeof status === 'number') return complain('cannot access', entry, status);
      const descends = flags.recursive && isDirectory(status);
      if (isSymlink(status) || (descends && refusesRoot(io, entry, status))) return;
      const mode = change(status.mode, isDirectory(status), umask);
      const result = io.changed(sys.chmodAt(entry.directory, entry.name, mode, entry.follow));
      if (result < 0) complain('changing permissions of', entry, result);
      else if (mode !== (status.mode & 0o7777) && (flags.verbose || flags.changes)) {
        io.print(
          `mode of ${quote(entry.path)} changed from ${shown(status.mode)} to ${shown(mode)}\n`,
        );
      } else if (flags.verbose)
        io.print(`mode of ${quote(entry.path)} retained as ${shown(mode)}\n`);
      const listing = descends ? eachChild(entry, visit) : 0;
      if (listing < 0) complain('cannot read directory', entry, listing);
    };
    if (io.host.isStandIn && operands.some((path) => sys.mode(path) < 0)) io.host.doubt();
    for (const path of operands) visit(operandEntry(path, true));
  },
});
