import { singleQuote } from '../../../lang/text/quote.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { candidates, isExecutable, isIgnored, searchPath } from '../../process/search.ts';
import { fail } from '../../value/errors.ts';
import { builtin, eachOperand, flag, lastFlagAmong } from '../builtin.ts';
import defer * as listings from '../variables/listings.ts';

export const keywords =
  '! [[ ]] case coproc do done elif else esac fi for function if in select then time until while { }'.split(
    ' ',
  );
const yshKeywords = 'call const func proc setglobal setvar typed var'.split(' ');

/** One thing that a command name can stand for. */
export interface Meaning {
  readonly kind: 'alias' | 'keyword' | 'function' | 'proc' | 'builtin' | 'file';
  /** `command -v` prints this. */
  readonly brief: string;
  describe(): string;
}

interface Search {
  all?: boolean;
  skipFunctions?: boolean;
  onlyFiles?: boolean;
  path?: string;
}

function shellMeanings(shell: Shell, name: string, skipFunctions: boolean): Meaning[] {
  const { options, commands } = shell;
  const meanings: Meaning[] = [];
  const add = (kind: Meaning['kind'], describe: () => string, brief: string = name): void => {
    meanings.push({ kind, brief, describe: () => `${name} is ${describe()}` });
  };
  const alias = options.expand_aliases ? shell.aliases.get(name) : undefined;
  if (alias !== undefined)
    add('alias', () => `aliased to \`${alias}'\n`, `alias ${name}=${singleQuote(alias)}`);
  const { func, builtin: found } = commands.slot(name);
  const isYshKeyword =
    yshKeywords.includes(name) && (options.parse_proc || (shell.dialect !== 'bash' && !func));
  if (keywords.includes(name) || isYshKeyword) add('keyword', () => 'a shell keyword\n');
  const special = found?.special === true && options.posix ? 'special ' : '';
  if (!skipFunctions && found?.special !== true && commands.findProc?.(name))
    add('proc', () => shell.services.ysh.describeProc(shell, name));
  if (func !== null && !skipFunctions)
    add('function', () =>
      options.parse_proc
        ? `a shell function\n${name}() ${func.body.site.source.slice(func.body.definition.body)}\n`
        : `a function\n${listings.functionText(shell, func)}`,
    );
  if (found !== null) add('builtin', () => `a ${special}shell builtin\n`);
  return meanings;
}

function fileMeanings(shell: Shell, name: string, { all, path, onlyFiles }: Search): Meaning[] {
  const file = (brief: string, described: string = brief): Meaning => ({
    kind: 'file',
    brief,
    describe: () => `${name} is ${described}\n`,
  });
  const isHashed = onlyFiles === true && shell.commands.slot(name).path !== null;
  if ((all === true && !isHashed) || name.includes('/'))
    return candidates(shell, name, path)
      .filter((found) => isExecutable(found) && (name.includes('/') || !isIgnored(shell, found)))
      .map((found) => file(found));
  const hashed = path === undefined ? shell.commands.slot(name).path : null;
  if (hashed !== null) {
    shell.commands.countHit(shell.commands.slot(name));
    return [file(hashed, `hashed (${hashed})`)];
  }
  const found = name === '' ? null : searchPath(shell, name, path);
  if (found === null || !shell.options.posix) return found === null ? [] : [file(found)];
  const absolute = found.startsWith('/')
    ? found
    : `${shell.directory.current}/${found.replace(/^\.\//, '')}`;
  return isExecutable(found) ? [file(absolute)] : [];
}

/** Gives the meanings in the order in which the shell would try them. */
export function meaningsOf(shell: Shell, name: string, search: Search): Meaning[] {
  const own =
    search.onlyFiles === true ? [] : shellMeanings(shell, name, search.skipFunctions === true);
  if (search.all !== true && own.length > 0) return own.slice(0, 1);
  return [...own, ...fileMeanings(shell, name, search)];
}

export const type = builtin({
  flags: {
    all: flag('-a', 'show every meaning'),
    skipFunctions: flag('-f', 'pass over functions'),
    path: flag('-p', 'print the file, if that is what would run'),
    onlyFiles: flag('-P', 'print the file, whatever else has the name'),
    kind: flag('-t', 'print one word: alias, keyword, function, builtin or file'),
  },
  operands: 'NAME...',
  undoable: true,
  run({ shell, flags, args, operands }) {
    const pathsOnly = /[pP]/.test(lastFlagAmong('tpP', args, operands));
    return eachOperand(shell, operands, (name) => {
      const meanings = meaningsOf(shell, name, { ...flags, path: undefined });
      for (const meaning of meanings) {
        if (flags.kind && !pathsOnly) shell.print(`${meaning.kind}\n`);
        else if (!pathsOnly) shell.print(meaning.describe());
        else if (meaning.kind === 'file') shell.print(`${meaning.brief}\n`);
      }
      return meanings.length > 0 || (!flags.kind && !pathsOnly && fail(`${name}: not found`));
    });
  },
});
