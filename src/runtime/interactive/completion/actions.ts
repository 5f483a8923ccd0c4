/** The lists of names that `complete -A` and `compgen -A` draw on. */

import type { OptionFamily } from '../../../lang/options.ts';
import { listOptions } from '../../../lang/options.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { jobText } from '../../process/job-specs.ts';
import type { Job } from '../../process/jobs.ts';
import { lastSignal, signalName } from '../../process/signals.ts';
import { Attr } from '../../state/cell.ts';
import { commands as editCommands } from '../editor/commands.ts';
import { readText } from '../files.ts';
import { matchPaths, programsWhere } from './paths.ts';
import { unquote } from './words.ts';

/** `typed` says that the word comes from the line editor, and so may be quoted. */
type Action = (shell: Shell, word: string, typed: boolean) => string[];

const shellKeywords = 'if then else elif fi case esac for select while until do done in function';
const otherKeywords = 'time { } ! [[ ]] coproc';
const yshKeywords = 'const var setvar setglobal proc func typed call =';

export function keywords(shell: Shell): string[] {
  const ysh = shell.dialect !== 'bash' || shell.options.parse_proc;
  return [shellKeywords, otherKeywords, ...(ysh ? [yshKeywords] : [])].join(' ').split(' ');
}

const among =
  (names: (shell: Shell) => string[]): Action =>
  (shell, word) =>
    names(shell).filter((name) => name.startsWith(word));

const variables = (flags: number): Action =>
  among(({ vars }) =>
    vars
      .all()
      .filter((cell) => cell.value !== undefined && (flags === 0 || (cell.flags & flags) !== 0))
      .map((cell) => cell.name),
  );

const builtins = (enabled: boolean): Action =>
  among(({ commands }) =>
    commands
      .builtinNames()
      .filter((name) => (commands.slots.get(name)?.builtin !== null) === enabled),
  );

const options = (...families: OptionFamily[]): Action =>
  among(() => listOptions().flatMap(({ name, family }) => (families.includes(family) ? name : [])));

const jobs = (wanted: (job: Job) => boolean): Action =>
  among((shell) => shell.jobs.table.filter(wanted).map((job) => jobText(job).split(/\s/)[0]));

/** The first field of each line of a file such as /etc/passwd. */
const firstFields = (path: string): Action =>
  among(() => readText(path)?.match(/^[^#:\s]+/gm) ?? []);

function hostnames(shell: Shell): string[] {
  const text = readText(shell.vars.get('HOSTFILE') ?? '/etc/hosts') ?? '';
  return text.replace(/#.*|^\s*(\d\S*|\S*:\S*)/gm, '').match(/\S+/g) ?? [];
}

function signals(): string[] {
  const names = Array.from({ length: lastSignal }, (_, index) => signalName(index + 1));
  return ['EXIT', ...names.flatMap((name) => (name ? `SIG${name}` : [])), 'DEBUG', 'ERR', 'RETURN'];
}

/** Completion scripts pass the word as it was typed, or quoted once more. */
const paths =
  (kind: 'file' | 'directory'): Action =>
  (shell, word, typed) => {
    for (const spelling of typed ? [word, unquote(word), unquote(unquote(word))] : [word]) {
      const found = matchPaths(shell, spelling, kind, typed);
      if (found.length > 0) return found;
    }
    return [];
  };

const alias = among(({ aliases }) => [...aliases.keys()].sort());
const keyword = among(keywords);
const func = among(({ commands }) => commands.functions().map(({ name }) => name));
const proc = among(({ vars, commands }) =>
  vars.all().flatMap(({ name }) => (commands.findProc?.(name) ? name : [])),
);

/** The names that would run something, among those that pass a test. */
export function commandsWhere(
  shell: Shell,
  wanted: (name: string) => boolean,
  enough = Infinity,
): string[] {
  const own = [alias, keyword, func, proc, builtins(true)].flatMap((source) =>
    source(shell, '', false),
  );
  return [...own.filter(wanted), ...programsWhere(shell, wanted, enough)];
}

const command: Action = (shell, word, typed) =>
  word.includes('/')
    ? matchPaths(shell, word, 'executable', typed)
    : commandsWhere(shell, (name) => name.startsWith(word));

const helptopic = among((shell) => {
  const pages =
    shell.dialect === 'bash'
      ? []
      : sys.embeddedPaths().flatMap((path) => /^help\/([^/.]+)/.exec(path)?.[1] ?? []);
  return [...new Set([...shell.commands.builtinNames(), ...keywords(shell), ...pages])].sort();
});

/** In the order in which bash lists their matches. */
export const actions = {
  alias,
  arrayvar: variables(Attr.AnyArray),
  binding: among(() => [...editCommands.keys()].sort()),
  builtin: among(({ commands }) => commands.builtinNames()),
  disabled: builtins(false),
  enabled: builtins(true),
  export: variables(Attr.Export),
  function: (...args) => [func, proc].flatMap((source) => source(...args)),
  helptopic,
  hostname: among(hostnames),
  job: jobs(() => true),
  keyword,
  running: jobs((job) => job.running),
  setopt: options('set'),
  shopt: (shell, ...rest) =>
    (shell.dialect === 'bash' ? options('bash') : options('bash', 'oils'))(shell, ...rest),
  signal: among(signals),
  stopped: jobs((job) => !job.running && !job.done),
  variable: variables(0),
  command,
  file: paths('file'),
  user: firstFields('/etc/passwd'),
  group: firstFields('/etc/group'),
  service: firstFields('/etc/services'),
  directory: paths('directory'),
} satisfies Record<string, Action>;

export type ActionName = keyof typeof actions;
export const actionNames = Object.keys(actions) as ActionName[];
