import { listOptions, type OptionFamily } from '../../lang/options.ts';
import defer * as printer from '../../lang/syntax/print-bash.ts';
import { followCompatLevel } from '../builtins/variables/option-changes.ts';
import defer * as interactive from '../interactive/index.ts';
import type { Shell } from '../interpreter/shell.ts';
import { sys } from '../os/sys.ts';
import { deepestCalls, listFrames, stackEntries, type StackEntry } from '../state/call-stack.ts';
import { Attr, Computed } from '../state/cell.ts';
import type { CommandSite } from '../state/current-command.ts';
import { lineIn } from '../state/line-numbers.ts';
import { localeVariables } from '../state/locale.ts';
import { AssocArray } from '../value/assoc-array.ts';
import { inHashOrder } from '../value/hash-order.ts';
import { parseDecimal } from '../value/int.ts';
import { type Scalar, ShellArray } from '../value/shell-array.ts';

type Define = (name: string, flags: number, get: Computed['get'], set?: Computed['set']) => void;

/** bash fills such an array only when it is read, so a listing shows it as it was then. */
function defineLazyArray(
  shell: Shell,
  name: string,
  compute: () => readonly Scalar[],
  set: Computed['set'] = null,
): void {
  let lastRead: readonly Scalar[] = [];
  const get = (): ShellArray => {
    const before = lastRead;
    shell.inPlace?.onLeaving(() => {
      lastRead = before;
    });
    lastRead = compute();
    return ShellArray.of(lastRead);
  };
  const listed = (): ShellArray => ShellArray.of(shell.options.extdebug ? compute() : lastRead);
  const cell = shell.vars.main.fixed(name);
  cell.value = new Computed(get, set, listed);
  cell.flags = Attr.Array | Attr.Computed;
}

/** The variables whose values are worked out when they are read, or that act when assigned. */
export function defineSpecialVariables(shell: Shell): void {
  const { vars } = shell;
  const define: Define = (name, flags, get, set = null) => {
    const cell = vars.main.fixed(name);
    cell.value = new Computed(get, set);
    cell.flags = flags | Attr.Computed;
  };
  defineExecutionState(shell, define);
  defineCallStack(shell, define);
  defineClocks(shell, define);
  defineRandom(shell, define);
  defineTables(shell, define);

  vars.watch('PATH', () => shell.commands.forgetPaths());
  for (const name of localeVariables)
    vars.watch(name, () => {
      shell.locale.update();
      shell.refresh();
    });
  vars.watch('OPTIND', () => {
    shell.params.optionOffset = 0;
  });
  vars.watch('HISTFILESIZE', () => interactive.scriptHistory.trimFile(shell));
  vars.watch('HISTFILE', () => {
    if (shell.setup.interactive) interactive.historyFileChanged(shell);
  });
  vars.watch('IGNOREEOF', () => shell.setOption('ignoreeof', vars.get('IGNOREEOF') !== undefined));
  vars.watch('GLOBIGNORE', () => {
    const patterns = vars.get('GLOBIGNORE');
    if (patterns !== '') shell.setOption('dotglob', patterns !== undefined);
  });
  vars.watch('BASH_COMPAT', () => followCompatLevel(shell));
  vars.watch('FUNCNEST', () => {
    const limit = numberIn(vars.get('FUNCNEST') ?? '');
    shell.calls.functionLimit = limit > 0 ? Math.min(limit, deepestCalls) : deepestCalls;
  });
  vars.watch('POSIXLY_CORRECT', () => {
    shell.setOption('posix', vars.get('POSIXLY_CORRECT') !== undefined);
  });
}

function numberIn(text: string): number {
  return Number(parseDecimal(text) ?? 0);
}

/** Every command assigns `$_` anew, which no attribute but readonly survives. */
function defineLastArgument(shell: Shell): void {
  const cell = shell.vars.main.fixed('_');
  const lastArgument = new Computed(
    () => shell.params.lastArg,
    (text) => {
      shell.params.lastArg = text;
    },
  );
  const settle = (): void => {
    if (cell.depth > 0) return;
    if ((cell.flags & Attr.ReadOnly) !== 0) cell.value = shell.vars.textOf(cell.value);
    else if ((cell.flags & Attr.Typed) === 0) {
      cell.value = lastArgument;
      cell.flags = Attr.Computed | Attr.Watched;
    }
  };
  shell.vars.watch('_', settle);
  settle();
}

function defineExecutionState(shell: Shell, define: Define): void {
  const optionList = (family: OptionFamily) => (): string =>
    listOptions()
      .filter((option) => option.family === family && shell.options[option.name])
      .map((option) => option.name)
      .join(':');
  define('SHELLOPTS', Attr.ReadOnly, optionList('set'));
  define('BASHOPTS', Attr.ReadOnly, optionList('bash'));
  defineLastArgument(shell);
  define('LINENO', Attr.None, () => lineIn(shell, shell.calls.frame, shell.current.site));
  define('HISTCMD', Attr.Integer, () => interactive.scriptHistory.number(shell));
  define('PIPESTATUS', Attr.Array, () =>
    ShellArray.of(
      [shell.options.sigpipe_status_ok ? shell.status.lastPipeline : shell.status.stages].flat(),
    ),
  );
  define('BASHPID', Attr.Integer, () => {
    shell.separate();
    return sys.getpid();
  });
  defineLazyArray(shell, 'GROUPS', () => {
    const [, , group, , ...others] = sys.credentials();
    return [...new Set([group, ...others])];
  });
  define(
    'BASH_SUBSHELL',
    Attr.None,
    () => {
      // A stage's own words are expanded before it counts as a subshell.
      const site: Partial<CommandSite> | null = shell.current.site;
      return (
        shell.nesting.subshellDepth +
        shell.nesting.subshellOffset -
        (shell.current.isPiped && site?.node === shell.current.stage ? 1 : 0)
      );
    },
    (text) => {
      shell.separate();
      shell.nesting.subshellOffset = numberIn(text) - shell.nesting.subshellDepth;
    },
  );
  define(
    'BASH_ARGV0',
    Attr.None,
    () => shell.params.zero,
    (text) => {
      shell.separate();
      shell.params.zero = text;
    },
  );
  define('BASH_COMMAND', Attr.None, () => {
    const site: Partial<CommandSite> | null =
      shell.trapRunner.interruptedSite ?? shell.current.site;
    if (site?.source === undefined || site.span === undefined) return '';
    if (site.header) return site.header();
    return site.node ? printer.printCommand(site.node, site.source) : site.source.slice(site.span);
  });
}

function defineCallStack(shell: Shell, define: Define): void {
  const column = (pick: (entry: StackEntry) => Scalar): ShellArray =>
    ShellArray.of(stackEntries(shell).map(pick));
  const argumentLists = (): (readonly string[])[] => {
    const { extdebug } = shell.options;
    const frames = listFrames(shell.calls.frame).filter(
      ({ kind }) => extdebug || kind === 'source',
    );
    const lists = frames.map(({ kind, args, file }) =>
      kind === 'source' && args.length === 0 ? [file] : args,
    );
    return extdebug || shell.calls.functionDepth === 0 ? [...lists, shell.setup.scriptArgs] : lists;
  };
  define('FUNCNAME', Attr.Array, () =>
    shell.calls.functionDepth > 0 ? column((e) => e.name) : undefined,
  );
  define('_this_dir', Attr.None, () => {
    const file =
      listFrames(shell.calls.frame).find(({ kind }) => kind === 'source')?.file ??
      shell.setup.script;
    return file === null ? undefined : shell.directory.folderOf(file);
  });
  define('BASH_SOURCE', Attr.Array, () => column((entry) => entry.file));
  define('BASH_LINENO', Attr.Array, () => column((entry) => entry.line));
  defineLazyArray(shell, 'BASH_ARGC', () => argumentLists().map((args) => args.length));
  defineLazyArray(shell, 'BASH_ARGV', () => argumentLists().flatMap((args) => args.toReversed()));
}

function defineClocks(shell: Shell, define: Define): void {
  const seconds = (): number => Math.floor(sys.now() / 1e6);
  define('EPOCHSECONDS', Attr.None, seconds);
  define('EPOCHREALTIME', Attr.None, () => `${sys.now()}`.replace(/\d{6}$/, '.$&'));
  let origin = 0;
  define(
    'SECONDS',
    Attr.Integer,
    () => seconds() - origin,
    (text) => {
      shell.separate();
      origin = seconds() - numberIn(text);
    },
  );
}

/** Park and Miller's generator, so that a seeded script gets the numbers that bash gives it. */
function defineRandom(shell: Shell, define: Define): void {
  let state = 0;
  let last = 0;
  // Only the process that seeded it follows the sequence; any other draws from the kernel.
  let seededAt = -1;
  const next = (): number => {
    if (seededAt !== shell.nesting.subshellDepth) return sys.random() & 0x7fff;
    const previous = last;
    while (last === previous) {
      state = ((state || 123459876) * 16807) % 0x7fffffff;
      last = ((state >>> 16) ^ state) & 0x7fff;
    }
    return last;
  };
  define('RANDOM', Attr.Integer, next, (text) => {
    shell.separate();
    state = numberIn(text) >>> 0;
    last = 0;
    seededAt = shell.nesting.subshellDepth;
  });
  define('SRANDOM', Attr.Integer, () => sys.random() >>> 0);
}

function defineTables(shell: Shell, define: Define): void {
  const { aliases, commands, directory } = shell;
  const assocOf = (entries: Map<string, string>, buckets: number): AssocArray => {
    const assoc = new AssocArray(buckets);
    for (const key of inHashOrder(entries.keys(), buckets)) assoc.set(key, entries.get(key) ?? '');
    return assoc;
  };
  define(
    'BASH_ALIASES',
    Attr.Assoc,
    () => assocOf(aliases, 64),
    (text, key) => {
      shell.separate();
      aliases.set(key ?? '0', text);
      shell.modes.aliasVersion++;
    },
  );
  define(
    'BASH_CMDS',
    Attr.Assoc,
    () => assocOf(new Map(commands.remembered().map((slot) => [slot.name, slot.path ?? ''])), 256),
    (text, key) => {
      if (shell.setup.restricted) return;
      shell.separate();
      commands.remember(commands.slot(key ?? '0'), text);
    },
  );
  defineLazyArray(
    shell,
    'DIRSTACK',
    () => [directory.current, ...directory.stack],
    (text, key) => {
      shell.separate();
      const index = numberIn(key ?? '') - 1;
      if (index in directory.stack) directory.stack[index] = text;
    },
  );
}
