import { Errno, FileType } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { type Arguments, flag, list, optional } from '../flags.ts';
import { usage } from '../io.ts';
import { baseName } from '../paths.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';
import { type Attribute, Copier, type Copying } from './copier.ts';
import { makeParents } from './mkdir.ts';
import { hasType } from './status.ts';
import { type Pair, pairUp, targetFlags } from './targets.ts';

export const allAttributes: Attribute[] = ['mode', 'ownership', 'timestamps', 'links', 'xattr'];

const cpFlags = {
  recursive: flag('-r -R --recursive', 'copy directories and all that they hold'),
  archive: flag('-a --archive', 'the same as -RP --preserve=all'),
  keepUsual: flag('-p', 'keep the mode, ownership and timestamps'),
  preserve: optional(
    '--preserve',
    'LIST',
    'keep those, or these: mode, ownership, timestamps, links, xattr, all',
  ),
  noPreserve: list('--no-preserve', 'LIST', 'do not keep these'),
  followAll: flag('-L --dereference', 'follow symlinks'),
  followOperands: flag('-H', 'follow the symlinks that are operands'),
  followNone: flag('-P --no-dereference', 'copy symlinks as they are'),
  keepLinks: flag('-d', 'the same as -P --preserve=links'),
  force: flag('-f --force', 'replace a file that cannot be written'),
  removeFirst: flag('--remove-destination', 'always replace a file, rather than write to it'),
  ask: flag('-i --interactive', 'ask before overwriting'),
  keep: flag('-n --no-clobber', 'never overwrite'),
  update: flag('-u --update', 'overwrite only older files'),
  link: flag('-l --link', 'make hard links, not copies'),
  symlink: flag('-s --symbolic-link', 'make symlinks, not copies'),
  parents: flag('--parents', 'put the whole path of each SOURCE under the directory'),
  ...targetFlags,
};

function attributesIn(text: string): Attribute[] {
  return (text || 'mode,ownership,timestamps').split(',').flatMap((name) => {
    if (name === 'all') return allAttributes;
    return (
      allAttributes.find((known) => name !== '' && known.startsWith(name)) ??
      usage(`invalid attribute ${quote(name)}`)
    );
  });
}

function copyingFor(args: Arguments<typeof cpFlags>): Copying {
  const { flags } = args;
  const preserves = new Set<Attribute>();
  for (const { key, value } of args.given) {
    if (key === 'noPreserve') for (const name of attributesIn(value)) preserves.delete(name);
    else if (key === 'keepLinks') preserves.add('links');
    else if (key === 'archive' || key === 'keepUsual' || key === 'preserve') {
      for (const name of attributesIn(key === 'archive' ? 'all' : value)) preserves.add(name);
    }
  }
  const recursive = flags.recursive || flags.archive;
  const following =
    args.last('followAll', 'followOperands', 'followNone', 'keepLinks', 'archive') ??
    (recursive && !flags.link ? 'followNone' : 'followAll');
  return {
    recursive,
    follows:
      following === 'followAll' ? 'all' : following === 'followOperands' ? 'operands' : 'none',
    preserves,
    existing: args.last('ask', 'keep') ?? 'replace',
    onlyNewer: flags.update,
    removes: flags.removeFirst ? 'always' : flags.force ? 'ifUnwritable' : 'never',
    makes: flags.link ? 'links' : flags.symlink ? 'symlinks' : 'copies',
    verbose: flags.verbose,
  };
}

/** A stand-in only copies a small, plain file to a new name. */
function isSimple({ source, target }: Pair): boolean {
  const stat = sys.stat(source);
  const isSmall =
    typeof stat !== 'number' && stat.size > 0 && stat.size <= 1 << 18 && (stat.mode & 0o7000) === 0;
  return isSmall && hasType(stat, FileType.Regular) && sys.lstat(target) === -Errno.ENOENT;
}

export const cp = utility({
  summary: 'Copy files.',
  operands: 'SOURCE... TARGET',
  flags: cpFlags,
  arity: [1, Infinity],
  standsInWith: ['force'],
  run(io, args) {
    const { flags, operands } = args;
    const copier = new Copier(io, copyingFor(args));
    const pairs = pairUp(
      operands,
      flags,
      true,
      flags.parents ? (source) => source.replace(/^\/+/, '') : baseName,
    );
    if (io.host.isStandIn && (pairs.length > 1 || !isSimple(pairs[0]))) io.host.doubt();
    for (const { source, target } of pairs) {
      if (!flags.parents || makeParents(io, target, () => undefined))
        copier.copy(source, target, true);
    }
  },
});
