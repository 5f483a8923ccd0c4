/** Connects the line editor to the shell. */

import { countChars, skipChars } from '../../lang/text/utf8.ts';
import { runText } from '../interpreter/evaluate.ts';
import { perShell } from '../interpreter/per-shell.ts';
import type { Shell } from '../interpreter/shell.ts';
import { Signal } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { setting } from '../state/environment.ts';
import { Reach, ShellError } from '../value/errors.ts';
import { expandAbbreviation } from './abbreviations.ts';
import defer * as completion from './completion/complete-line.ts';
import { Editor, textRequest } from './editor/editor.ts';
import type { Completion, CompletionKind, EditorHost, Expansion, PastRun } from './editor/host.ts';
import { type Styled, withoutMarkers } from './editor/layout.ts';
import type { Line } from './editor/line.ts';
import { Terminal } from './editor/terminal.ts';
import { aside, expandHome, expandWordList, withVariables } from './evaluation.ts';
import { editText } from './external-editor.ts';
import { namesIn } from './files.ts';
import { describeEntry } from './history/describe.ts';
import type { Entries } from './history/entry-list.ts';
import { expanderOf } from './history/expansion.ts';
import { historyOf } from './history/history.ts';
import { changedJobs, reportChanges } from './jobs/listing.ts';
import { Watch } from './patience.ts';
import { loadInputrc, settingsOf } from './settings.ts';
import { isSlipFor } from './spelling.ts';
import { Suggestions } from './suggestions.ts';
import { Highlighter, isIncomplete } from './syntax.ts';

const expansions: Record<Expansion, (shell: Shell, text: string) => string> = {
  history: (shell, text) => expanderOf(shell).expand(text, '', shell.vars.get('histchars')).text,
  alias: ({ aliases }, text) =>
    text.replace(/(?<=(?:^|[;&|(\n])\s*)[^\s;&|()<>]+/g, (name) => aliases.get(name) ?? name),
  tilde: (shell, text) => text.replace(/(?<=^|\s)~[\w.+-]*/g, (word) => expandHome(shell, word)),
  words: (shell, text) => expandWordList(shell, text).join(' '),
  spelling: (_, text) =>
    text.replace(/[^\s/]+$/, (word, at: number) => {
      const names = namesIn(/\S*$/.exec(text.slice(0, at))?.[0] || '.');
      return names.includes(word) ? word : (names.find((name) => isSlipFor(word, name)) ?? word);
    }),
};

class ShellHost implements EditorHost {
  private readonly highlighter: Highlighter;
  private readonly suggestions: Suggestions;

  constructor(private readonly shell: Shell) {
    this.highlighter = new Highlighter(shell);
    this.suggestions = new Suggestions(shell);
  }

  get history(): Entries {
    return historyOf(this.shell).entries;
  }

  get historyBase(): number {
    return historyOf(this.shell).base;
  }

  get colors(): boolean {
    return !setting(this.shell, 'NO_COLOR');
  }

  get listsMatches(): boolean {
    return this.shell.options.history_list;
  }

  get version(): string {
    return `${this.shell.dialect}, as bash ${this.shell.vars.get('BASH_VERSION') ?? '5.2'}`;
  }

  get signalled(): boolean {
    return this.shell.traps.pending[0] !== 0 || this.hasNews;
  }

  get needsTerminal(): boolean {
    const { traps } = this.shell;
    const { pending } = this.shell.traps;
    const mayEnd = (came: number, signal: Signal): boolean =>
      came !== 0 && signal > 0 && signal !== Signal.WINCH && signal !== Signal.CHLD;
    return traps.firstTrapped() !== 0 || pending.some(mayEnd);
  }

  /** The signal that told of a job may be gone already: any command, even the prompt's, takes it. */
  private get hasNews(): boolean {
    return this.shell.options.notify && changedJobs(this.shell).length > 0;
  }

  handleSignals(makeRoom: () => void): void {
    const { shell } = this;
    if (shell.traps.pending[Signal.WINCH] !== 0) updateWindowSize(shell);
    if (shell.traps.firstTrapped() !== 0) makeRoom();
    shell.traps.dispatch();
    if (!this.hasNews) return;
    makeRoom();
    reportChanges(shell);
  }

  beginLine(): void {
    this.highlighter.reset();
    this.suggestions.reset();
  }

  describeEntry(index: number): PastRun {
    return describeEntry(this.shell, index);
  }

  expandAbbreviation(line: Line): void {
    expandAbbreviation(this.shell, line);
  }

  isIncomplete(text: string): boolean {
    return isIncomplete(this.shell, text);
  }

  highlight(text: string): readonly Styled[] {
    return this.shell.options.highlight ? this.highlighter.highlight(text) : [];
  }

  suggest(text: string, completes: boolean): string {
    const { shell, suggestions } = this;
    if (!shell.options.autosuggest || !this.colors || text.trim() === '') return '';
    const rest = suggestions.fromHistory(text);
    if (rest !== '' || !completes) return rest;
    return this.withoutJobs(() => suggestions.fromCompletions(text)) ?? '';
  }

  complete(text: string, point: number, kind: CompletionKind): Completion {
    const { shell } = this;
    const watch = new Watch(shell);
    const found = watch.over(() =>
      this.withoutJobs(() =>
        completion.completeLine(shell, text, point, kind, () => watch.start()),
      ),
    );
    return found ?? { start: point, candidates: [] };
  }

  private withoutJobs<T>(action: () => T): T | null {
    const { shell } = this;
    const { control } = shell.jobs;
    const run = (): T | null => aside(shell, action, true);
    return control ? control.without(run) : run();
  }

  expand(text: string, expansion: Expansion): string {
    return aside(this.shell, () => expansions[expansion](this.shell, text)) ?? text;
  }

  runBinding(code: string, line: Line, argument: number | null): void {
    const { shell } = this;
    const { vars } = shell;
    const variables = {
      READLINE_LINE: line.text,
      READLINE_POINT: `${countChars(line.text.slice(0, line.point))}`,
      READLINE_MARK: `${countChars(line.text.slice(0, line.mark))}`,
      ...(argument !== null && { READLINE_ARGUMENT: `${argument}` }),
    };
    const offset = (name: string): number => skipChars(line.text, 0, Number(vars.get(name)) || 0);
    const run = (): void => {
      runText(shell, code, 1);
      line.set(vars.get('READLINE_LINE') ?? '');
      [line.point, line.mark] = [offset('READLINE_POINT'), offset('READLINE_MARK')];
    };
    aside(shell, () => withVariables(shell, variables, true, run));
  }

  editExternally(text: string): string | null {
    return aside(this.shell, () => editText(this.shell, text));
  }

  readInitFile(): void {
    loadInputrc(this.shell, settingsOf(this.shell));
  }
}

export function updateWindowSize(shell: Shell): void {
  const size = sys.windowSize(0);
  if (typeof size === 'number' || size[1] === 0 || !shell.options.checkwinsize) return;
  const { vars } = shell;
  if (vars.find('LINES').value === size[0] && vars.find('COLUMNS').value === size[1]) return;
  aside(shell, () => {
    vars.set('LINES', size[0]);
    vars.set('COLUMNS', size[1]);
  });
}

/** A dumb terminal cannot be redrawn, so its lines are left to the kernel's own editing. */
export function canEdit(shell: Shell, showsOutput = sys.isatty(2)): boolean {
  const name = setting(shell, 'TERM');
  return showsOutput && name !== 'dumb' && name !== 'unknown' && sys.isatty(0);
}

export const terminalStateOf = perShell(() => ({ startedOnTerminal: false }));

/** Commands are still edited on the terminal after `exec 2>file`. */
export function canEditCommands(shell: Shell): boolean {
  return canEdit(shell, terminalStateOf(shell).startedOnTerminal || sys.isatty(2));
}

export const editorOf = perShell((shell) => {
  const terminal = new Terminal(0);
  shell.observers.atExit.push(() => terminal.release());
  shell.traps.handle(Signal.WINCH, () => undefined);
  for (const signal of [Signal.HUP, Signal.INT, Signal.TERM]) shell.traps.catchFatal(signal);
  return new Editor(terminal, settingsOf(shell), new ShellHost(shell));
});

/** For `read -e`. Null at the end of the input. */
export function editLine(shell: Shell, prompt: string, initial: string): string | null {
  shell.separate();
  if (canEdit(shell)) return editorOf(shell).read(textRequest(prompt, initial));
  return readUnedited(shell, prompt);
}

export function readUnedited(shell: Shell, prompt: string): string | null {
  shell.printError(withoutMarkers(prompt));
  try {
    const line = shell.input.through(0, '\n');
    return line === '' ? null : line.replace(/\n$/, '');
  } catch (error) {
    // Input that cannot be read has ended; asking again would fail for ever.
    if (!(error instanceof ShellError) || error.reach !== Reach.Command) throw error;
    shell.report(error);
    return null;
  }
}
