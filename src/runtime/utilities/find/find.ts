import { Errno } from '../../os/constants.ts';
import { type FileStatus, sys } from '../../os/sys.ts';
import { isDirectory, isSameFile, statusOf } from '../files/status.ts';
import { fatal } from '../io.ts';
import { joinPath } from '../paths.ts';
import { quote } from '../quoting.ts';
import { utility } from '../utility.ts';
import { actions, steering } from './actions.ts';
import { Quest, type Test } from './found.ts';
import { tests } from './tests.ts';

const primaries = new Map(Object.entries({ ...tests, ...actions, ...steering }));

class ExpressionParser {
  constructor(
    private readonly words: string[],
    private readonly quest: Quest,
  ) {}

  whole(): Test {
    const { words, quest } = this;
    const prunes = words.includes('-prune') && !words.includes('-depth');
    const test = words.length === 0 ? () => true : this.list();
    if (words.length > 0) fatal(`unexpected ${quote(words[0])}`);
    if (prunes && quest.childrenFirst)
      fatal('-delete turns on -depth, under which -prune does nothing');
    return quest.hasAction
      ? test
      : this.both(
          test,
          actions['-print'](() => '', quest),
        );
  }

  private take(...choices: string[]): boolean {
    return choices.includes(this.words[0]) && this.words.shift() !== undefined;
  }

  private both(left: Test, right: Test): Test {
    return (found) => left(found) && !this.quest.hasQuit && right(found);
  }

  private list(): Test {
    const left = this.alternatives();
    if (!this.take(',')) return left;
    return this.both((found) => left(found) || true, this.list());
  }

  private alternatives(): Test {
    const left = this.conjunction();
    if (!this.take('-o', '-or')) return left;
    const right = this.alternatives();
    return (found) => left(found) || (!this.quest.hasQuit && right(found));
  }

  private conjunction(): Test {
    const left = this.primary();
    const isLast = this.words.length === 0 || [')', ',', '-o', '-or'].includes(this.words[0]);
    if (isLast) return left;
    this.take('-a', '-and');
    return this.both(left, this.conjunction());
  }

  private primary(): Test {
    if (this.take('!', '-not')) {
      const test = this.primary();
      return (found) => !test(found);
    }
    if (this.take('(')) {
      const test = this.list();
      return this.take(')') ? test : fatal("missing ')'");
    }
    const word = this.words.shift() ?? fatal('expected an expression');
    const primary =
      primaries.get(word) ??
      fatal(
        `${word.startsWith('-') ? 'unknown predicate' : 'paths must precede expression:'} ${quote(word)}`,
      );
    if (word in actions) this.quest.hasAction = true;
    return primary(
      () => this.words.shift() ?? fatal(`missing argument to ${quote(word)}`),
      this.quest,
    );
  }
}

function walk(quest: Quest, test: Test, root: string): void {
  const { io, follows } = quest;
  const ancestors: FileStatus[] = [];
  const visit = (path: string): void => {
    const depth = ancestors.length;
    const follow = follows === 'all' || (follows === 'operands' && depth === 0);
    const first = statusOf(path, follow);
    const status =
      follow && (first === -Errno.ENOENT || first === -Errno.ENOTDIR)
        ? statusOf(path, false)
        : first;
    if (typeof status === 'number' || ancestors.some((ancestor) => isSameFile(ancestor, status))) {
      io.error(quote(path), typeof status === 'number' ? status : -Errno.ELOOP);
      return;
    }
    const found = { path, root, depth, status, isPruned: false };
    if (depth >= quest.minDepth && !quest.childrenFirst) test(found);
    const isElsewhere = quest.staysOnDevice && depth > 0 && status.device !== ancestors[0].device;
    if (
      isDirectory(status) &&
      depth < quest.maxDepth &&
      !found.isPruned &&
      !isElsewhere &&
      !quest.hasQuit
    ) {
      const entries = sys.readdir(path);
      if (typeof entries === 'number') io.error(quote(path), entries);
      ancestors.push(status);
      for (const name of typeof entries === 'number' ? [] : entries.names)
        if (!quest.hasQuit) visit(joinPath(path, name));
      ancestors.pop();
    }
    if (depth >= quest.minDepth && quest.childrenFirst && !quest.hasQuit) test(found);
  };
  visit(root);
}

const following = new Map<string, Quest['follows']>([
  ['-L', 'all'],
  ['-H', 'operands'],
  ['-P', 'none'],
]);

const wrapped = (words: object): string =>
  Object.keys(words)
    .join(' ')
    .replace(/(.{1,76})(?: |$)/g, '\n  $1');

export const find = utility({
  summary: 'Walk trees of files, and print those for which an expression holds.',
  operands: '[-H|-L|-P] [PATH...] [EXPRESSION]',
  flags: {},
  notes: `Operators:\n  ( ) ! -not -a -and -o -or ,\nTests:${wrapped(tests)}\nActions:${wrapped(actions)}\nSteering:${wrapped(steering)}`,
  flagsAre: 'none',
  run(io, { operands }) {
    const quest = new Quest(io);
    while (following.has(operands[0]))
      quest.follows = following.get(operands.shift() ?? '') ?? 'none';
    if (operands[0] === '--') operands.shift();
    const start = operands.findIndex((word) => /^(-.|[(!]$)/s.test(word));
    const test = new ExpressionParser(start < 0 ? [] : operands.splice(start), quest).whole();
    for (const root of operands.length === 0 ? ['.'] : operands)
      if (!quest.hasQuit) walk(quest, test, root);
    for (const finish of quest.finishers) finish();
  },
});
