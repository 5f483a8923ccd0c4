/** The words of an expression that do something, or that steer the walk. */

import { decodeEscapes } from '../../../lang/text/escapes.ts';
import { Open, WORKING_DIRECTORY } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { Accounts } from '../accounts.ts';
import { parseCount } from '../counts.ts';
import { permissionLetters } from '../files/modes.ts';
import { isDirectory, isSymlink, typeLetter } from '../files/status.ts';
import { fatal, type Io } from '../io.ts';
import { baseName, directoryName } from '../paths.ts';
import { quote } from '../quoting.ts';
import { MOST_ARGUMENT_BYTES, startProgram, waitFor } from '../system/programs.ts';
import { formatMoment, zoneOf } from '../time/moments.ts';
import type { Found, Primary, Quest, Test } from './found.ts';

function runIn(io: Io, directory: string | null, argv: string[]): boolean {
  const home = directory === null ? -1 : sys.open('.', Open.Path | Open.CloseOnExec, 0);
  const moved = directory === null ? 0 : sys.chdir(directory);
  const pid = moved < 0 ? moved : startProgram(io, { argv, environment: io.host.environment() });
  if (home >= 0) {
    sys.fchdir(home);
    sys.close(home);
  }
  if (pid < 0) io.warn(`${quote(argv[0])}: ${sys.strerror(-pid)}`);
  const outcome = pid < 0 ? null : waitFor(pid);
  return outcome?.status === 0 && outcome.signal === 0;
}

/** For `-exec ... {} +`, which gives many paths to each run. */
function batched(
  { io, finishers }: Quest,
  command: string[],
): (directory: string | null, path: string) => true {
  let batch = { directory: null as string | null, paths: [] as string[], bytes: 0 };
  const flush = (): void => {
    if (batch.paths.length > 0 && !runIn(io, batch.directory, command.concat(batch.paths)))
      io.failed = true;
    batch = { directory: null, paths: [], bytes: 0 };
  };
  finishers.push(flush);
  return (directory, path) => {
    if (directory !== batch.directory || batch.bytes + path.length > MOST_ARGUMENT_BYTES) flush();
    batch.directory = directory;
    batch.paths.push(path);
    batch.bytes += path.length + 1;
    return true;
  };
}

function execute(place: 'here' | 'beside', asks: boolean): Primary {
  return (next, quest) => {
    const { io } = quest;
    const command: string[] = [];
    let word = next();
    for (; word !== ';' && !(word === '+' && command.at(-1) === '{}'); word = next())
      command.push(word);
    if (command.length === 0) fatal('missing command after -exec');
    const once = (directory: string | null, path: string): boolean => {
      const argv = command.map((arg) => arg.replaceAll('{}', () => path));
      return (!asks || io.confirm(`< ${argv[0]} ... ${path} > ?`)) && runIn(io, directory, argv);
    };
    const run = word === '+' ? batched(quest, command.slice(0, -1)) : once;
    return ({ path }) =>
      place === 'here' ? run(null, path) : run(directoryName(path), `./${baseName(path)}`);
  };
}

function directive(io: Io, letters: string): (found: Found) => string | number {
  const time = ({ A: 'atime', C: 'ctime', T: 'mtime' } as const)[letters[0]];
  if (time !== undefined) {
    const format =
      { '@': '%s.%N0', '+': '%F+%T.%N0', S: '%S.%N0', T: '%T.%N0' }[letters[1]] ?? `%${letters[1]}`;
    return ({ status }) =>
      formatMoment(format, { seconds: status[time], nanos: status[`${time}Nanos`] }, zoneOf(io));
  }
  const accounts =
    letters === 'u' || letters === 'g'
      ? new Accounts(io, letters === 'u' ? 'user' : 'group')
      : null;
  const fields: Record<string, ((found: Found) => string | number) | undefined> = {
    '%': () => '%',
    p: ({ path }) => path,
    P: ({ path, root }) => path.slice(root.length).replace(/^\//, ''),
    H: ({ root }) => root,
    f: ({ path }) => baseName(path),
    h: ({ path }) => (path.includes('/') ? path.slice(0, path.lastIndexOf('/')) : '.'),
    d: ({ depth }) => depth,
    l: ({ path, status }) => (isSymlink(status) ? sys.readlink(path) : ''),
    y: ({ status }) => typeLetter(status),
    s: ({ status }) => status.size,
    b: ({ status }) => status.blocks,
    k: ({ status }) => Math.ceil(status.blocks / 2),
    i: ({ status }) => status.inode,
    n: ({ status }) => status.links,
    m: ({ status }) => (status.mode & 0o7777).toString(8),
    M: ({ status }) => typeLetter(status).replace('f', '-') + permissionLetters(status.mode),
    U: ({ status }) => status.uid,
    G: ({ status }) => status.gid,
    u: ({ status }) => accounts?.nameOf(status.uid) ?? status.uid,
    g: ({ status }) => accounts?.nameOf(status.gid) ?? status.gid,
  };
  return fields[letters] ?? fatal(`unknown directive %${letters} for -printf`);
}

function printing(io: Io, textOf: (found: Found) => string): Test {
  return (found) => {
    io.print(textOf(found));
    return true;
  };
}

const printf: Primary = (next, { io }) => {
  const parts = [
    ...next()
      .split(/(?<!\\)\\c/)[0]
      .matchAll(/%(-?)(\d*)(?:\.(\d+))?([ACT].|.?)|[^%]+/gs),
  ].map((match): ((found: Found) => string) => {
    const [text, left, width, precision, letters] = match;
    if (!text.startsWith('%')) return () => decodeEscapes(text, 'printf', false).text;
    const field = directive(io, letters);
    return (found) => {
      const value = String(field(found)).slice(0, precision ? Number(precision) : undefined);
      return left ? value.padEnd(Number(width)) : value.padStart(Number(width));
    };
  });
  return printing(io, (found) => parts.map((part) => part(found)).join(''));
};

export const actions: Record<string, Primary> = {
  '-print': (_, { io }) => printing(io, ({ path }) => `${path}\n`),
  '-print0': (_, { io }) => printing(io, ({ path }) => `${path}\0`),
  '-printf': printf,
  '-exec': execute('here', false),
  '-execdir': execute('beside', false),
  '-ok': execute('here', true),
  '-okdir': execute('beside', true),
  '-delete': (_, quest) => {
    quest.childrenFirst = true;
    return ({ path, status }) => {
      const result =
        path === '.'
          ? 0
          : quest.io.changed(sys.removeAt(WORKING_DIRECTORY, path, isDirectory(status)));
      return result === 0 || quest.io.error(`cannot delete ${quote(path)}`, result);
    };
  },
};

function setting(change: (next: () => string) => Partial<Quest>): Primary {
  return (next, quest) => {
    Object.assign(quest, change(next));
    return () => true;
  };
}

function regexSyntaxNamed(name: string): Quest['regexSyntax'] {
  if (/^(posix-)?(extended|egrep|awk)$/.test(name)) return 'extended';
  if (/^(posix-basic|ed|sed|grep)$/.test(name)) return 'basic';
  return name === 'emacs' ? name : fatal(`unknown regular expression type ${quote(name)}`);
}

export const steering: Record<string, Primary> = {
  '-maxdepth': setting((next) => ({ maxDepth: parseCount(next(), 'depth') })),
  '-mindepth': setting((next) => ({ minDepth: parseCount(next(), 'depth') })),
  '-depth': setting(() => ({ childrenFirst: true })),
  '-xdev': setting(() => ({ staysOnDevice: true })),
  '-mount': setting(() => ({ staysOnDevice: true })),
  '-follow': setting(() => ({ follows: 'all' })),
  '-noleaf': setting(() => ({})),
  '-regextype': setting((next) => ({ regexSyntax: regexSyntaxNamed(next()) })),
  '-prune': () => (found) => {
    found.isPruned = true;
    return true;
  },
  '-quit': (_, quest) => () => {
    quest.hasQuit = true;
    return true;
  },
};
