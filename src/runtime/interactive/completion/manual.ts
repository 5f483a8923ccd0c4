/** Finds and reads the man page of the command that is being typed. */

import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { captureOutput } from '../../process/capture.ts';
import { programAt, runProgram } from '../../process/external.ts';
import { searchPath, standardPath } from '../../process/search.ts';
import { isDirectory } from '../../state/directory.ts';
import { setting } from '../../state/environment.ts';
import type { Candidate } from '../editor/host.ts';
import { readText } from '../files.ts';
import { type Page, parsePage } from './roff.ts';

const sections = ['1', '8', '6'];
const unpackers = new Map(
  Object.entries({ '.gz': 'gzip', '.bz2': 'bzip2', '.xz': 'xz', '.zst': 'zstd' }),
);
const endings = ['', ...unpackers.keys()];

/** These commands run the command that follows them. */
const wrappers = new Set(['sudo', 'doas', 'env', 'command', 'exec', 'nice', 'nohup', 'xargs']);

/** A larger file takes too long to read between two keys. */
const LARGEST_UNASKED = 24_000;

const pagesOf = perShell(() => new Map<string, Page>());

/** As for `man`, an empty entry of MANPATH stands for the folders that go with PATH. */
function manualFolders(shell: Shell): string[] {
  const prefixes = (setting(shell, 'PATH') ?? '')
    .split(':')
    .filter((entry) => entry.startsWith('/'));
  const beside = prefixes.flatMap((entry) => [`${entry}/../share/man`, `${entry}/../man`]);
  const usual = [...beside, '/usr/local/share/man', '/usr/share/man'];
  const folders = (setting(shell, 'MANPATH') ?? '').split(':').flatMap((entry) => entry || usual);
  return [...new Set(folders)].filter((folder) => isDirectory(folder));
}

function findFile(folders: string[], name: string): string | undefined {
  const stems = folders.flatMap((folder) => sections.map((n) => `${folder}/man${n}/${name}.${n}`));
  return stems
    .flatMap((stem) => endings.map((end) => stem + end))
    .find((path) => sys.mode(path) >= 0);
}

function sourceOf(shell: Shell, path: string): string {
  const unpacker = unpackers.get(path.slice(path.lastIndexOf('.')));
  if (unpacker === undefined) return readText(path) ?? '';
  const program = searchPath(shell, unpacker, standardPath) ?? searchPath(shell, unpacker);
  if (program === null) return '';
  const argv = [unpacker, '-dcq', '--', path];
  return captureOutput(shell, () => runProgram(shell, programAt(shell, program, argv), true))
    .output;
}

function load(shell: Shell, folders: string[], name: string, path: string): Page {
  const source = sourceOf(shell, path);
  const other = /^\.so (?:\S*\/)?(\S+)\.\d/m.exec(source.slice(0, 200))?.[1];
  const target = other === undefined ? undefined : findFile(folders, other);
  const page = parsePage(name, target === undefined ? source : sourceOf(shell, target));
  // Nothing comes of a read that was interrupted, and the next one may do better.
  if (source !== '') pagesOf(shell).set(path, page);
  return page;
}

export interface Manual extends Page {
  /** Whether only flags stand between the page's command and the word being completed. */
  expectsSubcommand: boolean;
}

/** Gives the page for the words before the cursor: for `git commit -a`, that of git-commit. */
export function manualFor(shell: Shell, before: string[], onlyIfQuick: boolean): Manual | null {
  if (!shell.setup.hasUser || !shell.options.complete_from_man || before.length === 0) return null;
  const aliased = shell.aliases.get(before[0])?.trim().split(/\s+/) ?? [before[0]];
  const words = [...aliased, ...before.slice(1)].filter((word) => !/^-|=/.test(word));
  while (words.length > 1 && wrappers.has(words[0])) words.shift();
  if (words.length === 0 || shell.commands.builtin(words[0])) return null;
  const folders = manualFolders(shell);
  const command = words[0].replace(/.*\//s, '');
  for (let count = Math.min(words.length, 3); count > 0; count--) {
    const name = [command, ...words.slice(1, count)].join('-');
    const path = name.includes('/') ? undefined : findFile(folders, name);
    if (path === undefined) continue;
    const known = pagesOf(shell).get(path);
    const stat = sys.stat(path);
    if (!known && onlyIfQuick && (typeof stat === 'number' || stat.size > LARGEST_UNASKED))
      return null;
    return {
      ...(known ?? load(shell, folders, name, path)),
      expectsSubcommand: count === words.length,
    };
  }
  return null;
}

/** Gives the flags, or the subcommands, that start with `word`. */
export function candidatesIn(manual: Manual, word: string): Candidate[] {
  const subcommands = manual.expectsSubcommand ? manual.subcommands : [];
  return [...(word.startsWith('-') ? manual.flags.keys() : subcommands)]
    .filter((name) => name.startsWith(word))
    .sort()
    .map((text) => ({ text, label: text, suffix: text.endsWith('=') ? '' : ' ', description: '' }));
}

export function describeFrom(manual: Manual, candidates: Candidate[], areFlags: boolean): void {
  if (!areFlags && !manual.expectsSubcommand) return;
  const described = areFlags ? manual.flags : manual.words;
  for (const candidate of candidates) {
    const name = candidate.text.replace(/[ =]$/, '');
    candidate.description ||= described.get(name) ?? described.get(`${name}=`) ?? '';
  }
}
