/** What Tab offers: from the command's spec if it has one, and otherwise from the context. */

import { hasGlob } from '../../../lang/pattern/glob.ts';
import { countChars } from '../../../lang/text/utf8.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { isDirectory } from '../../state/directory.ts';
import type { Candidate, Completion, CompletionKind } from '../editor/host.ts';
import { type ActionName, actions, commandsWhere } from './actions.ts';
import { type Answer, generate, globMatches, type Question } from './generate.ts';
import { askInstalled } from './installed.ts';
import { candidatesIn, describeFrom, type Manual, manualFor } from './manual.ts';
import { matchMembers } from './members.ts';
import { matchPaths, resolvePath } from './paths.ts';
import { completionsOf, type Spec, specialNames } from './spec.ts';
import { type Cursor, locateCursor, quoteWithin, splitAtBreaks, unquote } from './words.ts';

const TAB = 9;
const MAX_RETRIES = 8;
/** A suggestion needs only the first paths or programs, and each one costs a look at the disk. */
const QUIET_PATHS = 2;

/** What the operands of builtins are, where they are not files. */
const operandKinds = new Map<string, ActionName>(
  Object.entries({
    directory: 'cd pushd',
    command: 'command exec type hash',
    builtin: 'builtin enable',
    variable: 'declare export local readonly typeset unset read',
    alias: 'alias unalias',
    setopt: 'set',
    shopt: 'shopt',
    helptopic: 'help',
    signal: 'trap',
    binding: 'bind',
  }).flatMap(([kind, names]) =>
    names.split(' ').map((name) => [name, kind as ActionName] as const),
  ),
);

export interface LineCompletion extends Completion {
  arePaths: boolean;
  areCommands?: boolean;
}

/** Whether a spec is only a list of names, so that no code runs to produce its matches. */
function isInert({ texts }: Spec): boolean {
  return texts.F === undefined && texts.C === undefined && !/[$`(]/.test(texts.W ?? '');
}

export class Completer {
  private readonly cursor: Cursor;
  private readonly argv: string[];
  private readonly breaks: string;
  /** The word that is replaced starts after an open quote or one of COMP_WORDBREAKS. */
  readonly start: number;
  private readonly word: string;
  private readonly mark: string;

  constructor(
    private readonly shell: Shell,
    private readonly text: string,
    private readonly point: number,
    /** This is called before completion code runs. If it is null, none may run. */
    private readonly beforeCode: (() => void) | null,
    /** Whether a spec's matches are sorted, as they are for a person to read. */
    private readonly sorts = true,
  ) {
    this.cursor = locateCursor(text, point);
    const { words, index, quote } = this.cursor;
    this.argv = words.map(({ start, end }) => text.slice(start, end));
    // Bash lists `@` only to complete host names, and it is common in paths.
    this.breaks = (shell.vars.get('COMP_WORDBREAKS') ?? '').replace('@', '');
    const last = splitAtBreaks(text.slice(words[index].start, point), this.breaks).at(-1) ?? '';
    const isBreak = last !== '' && this.breaks.includes(last[0]) && !/^["']/.test(last);
    this.start = quote?.inside ?? point - (isBreak ? 0 : last.length);
    this.word = text.slice(this.start, point);
    this.mark = quote?.mark ?? '';
  }

  complete(kind: CompletionKind): LineCompletion {
    const { shell, word, cursor } = this;
    if (kind === 'glob')
      return this.paths(globMatches(shell, /[*?[]/.test(word) ? word : `${word}*`));
    if (kind === 'filename') return this.files();
    if (kind === 'command') return this.commands();
    if (kind !== 'any') {
      const name = /[\w.-]*$/.exec(word)?.[0] ?? '';
      return this.plain(actions[kind === 'username' ? 'user' : kind](shell, name, true), name);
    }
    const named = this.variables() ?? this.members();
    if (named) return named;
    if (cursor.isOperand) return this.users() ?? this.files();
    const found = this.builtinFlags() ?? this.fromSpec();
    return cursor.index === 0 ? (found ?? this.fromContext()) : this.withManual(found);
  }

  /** Adds descriptions to what a spec has found, or else offers what the man page lists. */
  private withManual(found: LineCompletion | null): LineCompletion {
    const { shell, word, argv, cursor } = this;
    const isFlag = word.startsWith('-');
    const hasWords = found !== null && found.candidates.length > 0 && !found.arePaths;
    const isQuiet = this.beforeCode === null;
    const mayBeSubcommand = !isQuiet && /^[a-z-]*$/.test(word) && (found === null || hasWords);
    const before = argv.slice(0, cursor.index).map(unquote);
    const manual = isFlag || mayBeSubcommand ? manualFor(shell, before, isQuiet) : null;
    if (manual === null) return found ?? this.fromContext();
    const result = found?.candidates.length ? found : this.listedIn(manual);
    if (result.candidates.length === 0) return found ?? this.fromContext();
    describeFrom(manual, result.candidates, isFlag);
    return result;
  }

  private listedIn(manual: Manual): LineCompletion {
    const { word, shell } = this;
    const result = { start: this.start, candidates: candidatesIn(manual, word), arePaths: false };
    if (word.startsWith('-') || result.candidates.length === 0) return result;
    // A section about commands may be about some language, as in sed's page, so files stay too.
    if (matchPaths(shell, word, 'file', true).length > 0)
      result.candidates.push(...this.files().candidates);
    return result;
  }

  private get literal(): string {
    return unquote(this.mark + this.word);
  }

  private fromContext(): LineCompletion {
    const { shell, argv, cursor } = this;
    const users = this.users();
    if (users) return users;
    if (cursor.index === 0) return this.commands();
    const kind = operandKinds.get(argv[0]);
    if (kind === 'directory') return this.paths(matchPaths(shell, this.literal, kind, true));
    if (kind === 'command') return this.commands();
    const isValue = this.start > cursor.words[cursor.index].start;
    return kind && !isValue ? this.plain(actions[kind](shell, this.literal, true)) : this.files();
  }

  private fromSpec(): LineCompletion | null {
    const { shell, cursor, text } = this;
    const { specs } = completionsOf(shell);
    const command = unquote(this.argv[0]);
    const alias = shell.options.progcomp_alias ? shell.aliases.get(command)?.split(' ')[0] : null;
    const names =
      cursor.index > 0
        ? [command, command.replace(/.*\//, ''), alias, specialNames.get('D')]
        : [text.trim() === '' ? specialNames.get('E') : null, specialNames.get('I')];
    let answer: Answer | null = null;
    for (let tries = 0; tries < MAX_RETRIES && answer?.retry !== false; tries++) {
      const spec = names.map((name) => specs.get(name ?? '\0')).find(Boolean);
      if (!shell.options.progcomp) return null;
      if (!spec) {
        answer = tries === 0 ? this.fromInstalled(command.replace(/.*\//, '')) : null;
        break;
      }
      if (!isInert(spec)) {
        if (this.beforeCode === null) return null;
        this.beforeCode();
      }
      answer = generate(shell, spec, this.question());
    }
    if (!answer) return null;
    const { matches, options } = answer;
    if (matches.length === 0 && options.has('bashdefault')) {
      const found = cursor.index === 0 ? this.commands() : this.users();
      if (found) return found;
    }
    if (matches.length === 0 && options.has('default')) return this.files();
    const isSorted = this.sorts && !options.has('nosort');
    const ordered = isSorted ? matches.sort(shell.locale.compare) : matches;
    const result = options.has('filenames')
      ? this.paths(ordered, !options.has('noquote'))
      : this.plain(ordered);
    if (options.has('nospace')) for (const candidate of result.candidates) candidate.suffix = '';
    return result;
  }

  private fromInstalled(name: string): Answer | null {
    const { shell, beforeCode } = this;
    if (!shell.setup.hasUser || !shell.options.complete_installed || beforeCode === null)
      return null;
    if (this.cursor.index === 0 || shell.commands.builtin(name)) return null;
    beforeCode();
    return askInstalled(shell, name, this.question());
  }

  private question(): Question {
    const { argv, breaks, text, point, word } = this;
    const { words: spans, index: at } = this.cursor;
    const split = (raw: string): string[] => splitAtBreaks(raw, breaks);
    const words = argv.flatMap(split);
    const index =
      [...argv.slice(0, at), text.slice(spans[at].start, point)].flatMap(split).length - 1;
    const before = text.slice(spans[0].start, point);
    return {
      command: argv[0],
      word,
      previous: words[index - 1] ?? '',
      line: text.slice(spans[0].start, spans[spans.length - 1].end),
      point: this.shell.locale.utf8 ? countChars(before) : before.length,
      words,
      argv,
      index,
      key: TAB,
    };
  }

  private builtinFlags(): LineCompletion | null {
    const { shell, word, argv } = this;
    if (!word.startsWith('-') || this.cursor.index === 0 || shell.isFunction(argv[0])) return null;
    const candidates = Object.values(shell.commands.builtin(argv[0])?.flags ?? {}).flatMap((spec) =>
      spec.spellings
        .filter((text) => text.startsWith(word))
        .map((text) => ({ text, label: text, suffix: ' ', description: spec.summary })),
    );
    return candidates.length > 0 ? { start: this.start, candidates, arePaths: false } : null;
  }

  private variables(): LineCompletion | null {
    const match = /(?<!\\)\$(\{?)(\w*)$/.exec(this.word);
    if (!match || this.mark === "'") return null;
    const [, brace, name] = match;
    const result = this.plain(actions.variable(this.shell, name, true), name);
    for (const candidate of result.candidates) {
      const slash = isDirectory(this.shell.vars.get(candidate.text) ?? '');
      candidate.suffix = (brace && '}') + (slash ? '/' : this.mark ? '' : ' ');
    }
    return result;
  }

  private members(): LineCompletion | null {
    const found = matchMembers(this.shell, this.text.slice(0, this.point));
    if (!found) return null;
    const result = this.plain(found.names, found.typed);
    for (const candidate of result.candidates) candidate.suffix = '';
    return result;
  }

  private users(): LineCompletion | null {
    if (!/^~[\w.-]*$/.test(this.word) || this.mark) return null;
    return this.paths(actions.user(this.shell, this.word.slice(1), true).map((name) => `~${name}`));
  }

  private commands(): LineCompletion {
    const { shell, literal } = this;
    if (literal === '' && shell.options.no_empty_cmd_completion) return this.plain([]);
    const names =
      this.beforeCode === null && !literal.includes('/')
        ? commandsWhere(shell, (name) => name.startsWith(literal), QUIET_PATHS)
        : actions.command(shell, literal, true);
    names.sort(shell.locale.compare);
    if (literal.includes('/')) return this.paths(names);
    if (names.length === 0) return this.paths(matchPaths(shell, literal, 'directory', true));
    const result = this.plain(names);
    for (const candidate of result.candidates) {
      if (/\w/.test(candidate.text)) candidate.text = quoteWithin(candidate.text, this.mark);
    }
    return { ...result, areCommands: true };
  }

  private files(): LineCompletion {
    const all = matchPaths(this.shell, this.literal, 'file', true);
    if (all.length === 0 && this.mark === '' && this.beforeCode && hasGlob(this.word, false))
      return this.complete('glob');
    const suffixes = this.shell.vars.get('FIGNORE')?.split(':').filter(Boolean) ?? [];
    const kept = all.filter((path) => !suffixes.some((suffix) => path.endsWith(suffix)));
    return this.paths(kept.length > 0 || this.shell.options.force_fignore ? kept : all);
  }

  private plain(names: string[], typed = this.word): LineCompletion {
    const suffix = `${this.mark} `;
    const candidates = [...new Set(names)].map((text) => ({
      text,
      label: text,
      suffix,
      description: '',
    }));
    return { start: this.point - typed.length, candidates, arePaths: false };
  }

  /** The directory keeps the spelling that was typed, so that `~/` and `$dir/` stay live. */
  private paths(paths: string[], quoted = true): LineCompletion {
    const { shell, word, mark } = this;
    const wanted = this.beforeCode === null ? paths.slice(0, QUIET_PATHS) : paths;
    const head = word.slice(0, word.lastIndexOf('/') + 1) || (word.startsWith('~') ? '~' : '');
    const literalHead = unquote(mark + head);
    const candidates = [...new Set(wanted)].map((path): Candidate => {
      const [kept, rest] = path.startsWith(literalHead)
        ? [head, path.slice(literalHead.length)]
        : ['', path];
      const directory = isDirectory(resolvePath(shell, path, true));
      const slash = directory && !path.endsWith('/') ? '/' : '';
      return {
        text: (quoted ? kept + quoteWithin(rest, mark) : path) + slash,
        label: path.replace(/.*\/(?=.)/s, '') + slash,
        suffix: directory ? '' : `${mark} `,
        description: '',
      };
    });
    return { start: this.start, candidates, arePaths: true };
  }
}
