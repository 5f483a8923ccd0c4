// `install`: puts this executable, its links and its man pages under a prefix, or takes them away.
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import type { CommandModule } from 'yargs';
import { utilityApplets } from '../../list.ts';
import { isOurExecutable, readEmbedded } from '../executable.ts';
import { ToolError, UsageError } from '../failure.ts';
import { writeImage } from '../payload.ts';

const program = 'oils-for-unix';
const shells = ['osh', 'ysh'];
const utilities = [...utilityApplets, 'test', 'true', 'false'];

interface Item {
  path: string;
  /** Asked only of a path that exists. */
  isOurs(stats: fs.Stats): boolean;
  create(at: string): void;
}

interface Flags {
  prefix?: string;
  uninstall: boolean;
  utilities: boolean;
}

export const command: CommandModule<object, Flags> = {
  command: 'install',
  describe: 'Install oils-for-unix, osh, ysh and their man pages',
  builder: (parser) =>
    parser.parserConfiguration({ 'duplicate-arguments-array': false }).options({
      prefix: {
        type: 'string',
        requiresArg: true,
        describe: 'Write to DIR/bin and DIR/share/man',
        defaultDescription: '/usr/local for root, otherwise ~/.local',
      },
      utilities: {
        type: 'boolean',
        default: false,
        describe: 'Also link cat, sed and the other utilities, where the name is free',
      },
      uninstall: { type: 'boolean', default: false, describe: 'Remove them instead' },
    }),
  handler({ prefix = defaultPrefix(), uninstall, utilities }) {
    if (prefix === '') throw new UsageError('the prefix is empty');
    if (uninstall) remove(resolve(prefix));
    else install(resolve(prefix), utilities);
  },
};

function defaultPrefix(): string {
  return process.getuid?.() === 0 ? '/usr/local' : join(homedir(), '.local');
}

function install(prefix: string, withUtilities: boolean): void {
  const items = itemsUnder(prefix);
  const foreign = items.filter((item) => owner(item) === 'other').map(({ path }) => `\n  ${path}`);
  if (foreign.length > 0) {
    const advice = 'Move them away, or choose another --prefix.';
    throw new ToolError(`nothing was installed; these are not ours:${foreign.join('')}\n${advice}`);
  }
  for (const item of withUtilities ? [...items, ...utilitiesUnder(prefix)] : items) {
    const isFree = owner(item) !== 'other';
    if (isFree) replace(item);
    console.log(isFree ? `installed ${item.path}` : `kept ${item.path}, which is not ours`);
  }
  const bin = join(prefix, 'bin');
  if (!process.env.PATH?.split(delimiter).includes(bin)) console.log(`Add ${bin} to your PATH.`);
}

/** A rename leaves running shells on the old file, and never shows half a new one. */
function replace(item: Item): void {
  const unfinished = `${item.path}.${process.pid}.unfinished`;
  fs.mkdirSync(dirname(item.path), { recursive: true });
  fs.accessSync(dirname(item.path), fs.constants.W_OK);
  try {
    item.create(unfinished);
    fs.renameSync(unfinished, item.path);
  } finally {
    fs.rmSync(unfinished, { force: true });
  }
}

function remove(prefix: string): void {
  const present = itemsUnder(prefix).filter((item) => owner(item) !== 'nobody');
  present.push(...utilitiesUnder(prefix).filter((item) => owner(item) === 'us'));
  if (present.length === 0) console.log(`nothing is installed under ${prefix}`);
  for (const item of present.reverse()) {
    const ours = owner(item) === 'us';
    if (ours) fs.unlinkSync(item.path);
    console.log(ours ? `removed ${item.path}` : `kept ${item.path}, which is not ours`);
  }
}

function owner(item: Item): 'us' | 'other' | 'nobody' {
  const stats = fs.lstatSync(item.path, { throwIfNoEntry: false });
  if (!stats) return 'nobody';
  return item.isOurs(stats) ? 'us' : 'other';
}

function itemsUnder(prefix: string): Item[] {
  const bin = join(prefix, 'bin');
  return [
    executable(join(bin, program)),
    ...shells.map((name) => link(join(bin, name))),
    ...[program, ...shells].flatMap((name) => manPage(prefix, `${name}.1`)),
  ];
}

function utilitiesUnder(prefix: string): Item[] {
  return utilities.map((name) => link(join(prefix, 'bin', name)));
}

function executable(path: string): Item {
  return {
    path,
    isOurs: () => isOurExecutable(path),
    create: (at) => writeImage(at, fs.readFileSync(process.execPath)),
  };
}

function link(path: string): Item {
  const isOurDangling = (): boolean => !fs.existsSync(path) && fs.readlinkSync(path) === program;
  return {
    path,
    isOurs: (stats) => stats.isSymbolicLink() && (isOurExecutable(path) || isOurDangling()),
    create: (at) => fs.symlinkSync(program, at),
  };
}

/** Our pages are known by their first line, a comment that every version shares. */
function manPage(prefix: string, name: string): Item[] {
  const text = readEmbedded(`man/${name}`)?.toString();
  if (text === undefined) return [];
  const path = join(prefix, 'share/man/man1', name);
  const mark = text.slice(0, text.indexOf('\n') + 1);
  const isOurs = (stats: fs.Stats): boolean =>
    stats.isFile() && fs.readFileSync(path, 'utf8').startsWith(mark);
  return [{ path, isOurs, create: (at) => fs.writeFileSync(at, text) }];
}
