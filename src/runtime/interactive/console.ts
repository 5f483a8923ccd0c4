import type { LineInput } from '../../lang/parse/context.ts';
import type { Shell } from '../interpreter/shell.ts';
import { sys } from '../os/sys.ts';
import { Interrupt, ShellError } from '../value/errors.ts';
import * as editing from './editor-host.ts';
import { TimedOut } from './editor/keyboard.ts';
import type { Entry } from './history/format.ts';
import { historyOf } from './history/history.ts';
import { Recording } from './history/recording.ts';
import { reportChanges } from './jobs/listing.ts';
import { Watch } from './patience.ts';
import { expandPrompt } from './prompt-escapes.ts';
import { outcomeOf } from './prompt-facts.ts';
import { promptRunsCommands, promptText, runPromptCommands } from './prompt.ts';
import { TerminalReports } from './terminal-reports.ts';

/** Microseconds in which nobody would have begun to type. */
const UNNOTICED = 100_000;

interface Prompts {
  prompt: string;
  right: string;
  /** Whether PROMPT_COMMAND may have left text on the prompt's row. */
  mayBeIndented: boolean;
}

/** Gives the parser what the user types, a line at a time, and prompts when it runs out. */
export class Console implements LineInput {
  readonly name = '(interactive)';
  readonly recording: Recording;
  /** Whether the editor has already moved to a fresh row. */
  onFreshRow = false;
  /** The further lines of a text that was typed or pasted at once. Each ends in a newline. */
  private waiting = '';
  /** What the editor starts with next time. */
  private draft = '';
  /** Whether the last text came from the editor. */
  private wasEdited = false;
  private readonly reports: TerminalReports;
  /** The command line that has run since the last prompt. */
  private ran: { entry: Entry | null; directory: string; startedAt: number } | null = null;

  constructor(private readonly shell: Shell) {
    this.recording = new Recording(shell);
    this.reports = new TerminalReports(shell);
  }

  /** Call this just before a command runs. */
  beginCommand(): void {
    const { shell } = this;
    const isFirst = this.ran === null;
    if (!isFirst) this.noteOutcome();
    const startedAt = this.ran?.startedAt ?? sys.monotonic();
    this.ran = { entry: historyOf(shell).current, directory: shell.directory.current, startedAt };
    if (isFirst && this.wasEdited)
      editing.editorOf(shell).terminal.write(this.reports.commandStart());
  }

  /** Call this after a syntax error, which the next prompt shows as a failure too. */
  rejectCommand(): void {
    this.recording.finish();
    this.beginCommand();
  }

  readLine(continuing: boolean): string | null {
    if (!continuing) this.recording.finish();
    if (this.waiting === '') {
      const text = this.ask(continuing);
      if (text === null) return null;
      this.waiting = `${text}\n`;
    }
    const line = this.waiting.slice(0, this.waiting.indexOf('\n') + 1);
    this.waiting = this.waiting.slice(line.length);
    const { histverify, histreedit } = this.shell.options;
    try {
      return this.recording.accept(line, (text) => histverify && this.offer(text));
    } catch (error) {
      if (histreedit && error instanceof ShellError) this.offer(line);
      this.discard();
      throw error;
    }
  }

  discard(): void {
    this.waiting = '';
    this.recording.abandon();
  }

  private get edits(): boolean {
    const { emacs, vi } = this.shell.options;
    return (emacs || vi) && editing.canEditCommands(this.shell);
  }

  private offer(text: string): boolean {
    if (this.wasEdited) this.draft = text.replace(/\n$/, '');
    return this.wasEdited;
  }

  private noteOutcome(): void {
    const { shell, ran } = this;
    const history = historyOf(shell);
    if (ran?.entry && sys.isatty(0))
      history.noteOutcome(ran.entry, ran.directory, shell.status.last);
    else history.followFile();
  }

  private endCommand(): void {
    const { shell, ran } = this;
    const outcome = outcomeOf(shell);
    outcome.status = ran ? shell.status.last : 0;
    outcome.seconds = ran ? (sys.monotonic() - ran.startedAt) / 1e6 : 0;
    if (ran) this.noteOutcome();
    this.ran = null;
  }

  private ask(continuing: boolean): string | null {
    const { shell } = this;
    if (!continuing) {
      this.endCommand();
      shell.traps.dispatch();
      editing.updateWindowSize(shell);
      reportChanges(shell);
    }
    const prompts = continuing
      ? { prompt: promptText(shell, 'PS2'), right: '', mayBeIndented: false }
      : this.firstPrompts();
    this.wasEdited = this.edits;
    if (this.wasEdited) return this.edit(prompts, continuing);
    const line = editing.readUnedited(shell, prompts.prompt);
    // Bash's editor shows even what comes from a file or a pipe, so the output reads as a transcript.
    const wouldEdit = (shell.options.emacs || shell.options.vi) && shell.dialect !== 'ysh';
    if (line !== null && wouldEdit && !sys.isatty(0)) shell.printError(`${line}\n`);
    return line;
  }

  /** Until the editor starts, the terminal itself echoes whatever is typed. */
  private firstPrompts(): Prompts {
    const { shell, reports } = this;
    const terminal = this.edits ? editing.editorOf(shell).terminal : null;
    terminal?.hold(reports.commandEnd(shell.status.last) + terminal.freshRow);
    if (promptRunsCommands(shell)) terminal?.flush();
    const startedAt = sys.monotonic();
    // The next command may depend on these, as it does on direnv, so typing never ends them.
    const ranHooks =
      shell.vars.find('PROMPT_COMMAND').value !== undefined &&
      new Watch(shell).over(() => runPromptCommands(shell));
    const expand = (): Prompts => ({
      prompt: promptText(shell, 'PS1'),
      right: terminal ? promptText(shell, 'RPS1') : '',
      mayBeIndented: ranHooks === true,
    });
    const expanded = new Watch(shell).overPrompt(expand);
    const wasCut = ranHooks === null || expanded === null;
    const wasSlow = sys.monotonic() - startedAt > UNNOTICED;
    if (wasCut || (wasSlow && this.edits && terminal?.hasTypedText())) terminal?.write('\r\x1b[K');
    if (expanded !== null) return expanded;
    return { prompt: expandPrompt(shell, '\\w \\$ '), right: '', mayBeIndented: ranHooks === true };
  }

  private edit(prompts: Prompts, continuing: boolean): string | null {
    const { shell, draft, reports } = this;
    const editor = editing.editorOf(shell);
    let continuation: string | undefined;
    this.draft = '';
    if (!continuing) editor.terminal.hold(reports.promptStart());
    try {
      return editor.read({
        prompt: prompts.prompt + reports.promptEnd(),
        right: prompts.right,
        mayBeIndented: prompts.mayBeIndented,
        continuation: () => {
          continuation ??= promptText(shell, 'PS2');
          return continuation;
        },
        initial: draft,
        isCode: !continuing,
        patience: 1000 * Math.max(0, Number(shell.vars.get('TMOUT') ?? 0) || 0),
      });
    } catch (error) {
      if (error instanceof TimedOut) {
        shell.printError('timed out waiting for input: auto-logout\n');
        shell.exit(shell.status.last);
      }
      this.onFreshRow = error instanceof Interrupt;
      throw error;
    }
  }
}
