import type { LineInput } from '../../lang/parse/context.ts';
import type { Shell } from '../interpreter/shell.ts';
import { Interrupt, ShellError } from '../value/errors.ts';
import * as editing from './editor-host.ts';
import { TimedOut } from './editor/keyboard.ts';
import { Recording } from './history/recording.ts';
import { reportChanges } from './jobs/listing.ts';
import { promptText, runPromptCommands } from './prompt.ts';
import { isIncomplete } from './syntax.ts';

/** Gives the parser what the user types, a line at a time, and prompts when it runs out. */
export class Console implements LineInput {
  readonly name = '(interactive)';
  readonly recording: Recording;
  /** Whether the editor has already moved to a fresh row. */
  onFreshRow = false;
  /** The rest of a text that was typed or pasted at once. */
  private waiting: string[] = [];
  /** What the editor starts with next time. */
  private draft = '';

  constructor(private readonly shell: Shell) {
    this.recording = new Recording(shell);
  }

  readLine(continuing: boolean): string | null {
    if (!continuing) this.recording.finish();
    if (this.waiting.length === 0) this.waiting = this.ask(continuing)?.split('\n') ?? [];
    const line = this.waiting.shift();
    if (line === undefined) return null;
    const { histverify, histreedit } = this.shell.options;
    try {
      return this.recording.accept(`${line}\n`, (text) => histverify && this.offer(text));
    } catch (error) {
      if (histreedit && error instanceof ShellError) this.offer(line);
      this.discard();
      throw error;
    }
  }

  discard(): void {
    this.waiting = [];
    this.recording.abandon();
  }

  private get edits(): boolean {
    const { emacs, vi } = this.shell.options;
    return (emacs || vi) && editing.canEdit(this.shell);
  }

  private offer(text: string): boolean {
    if (this.edits) this.draft = text.replace(/\n$/, '');
    return this.edits;
  }

  private ask(continuing: boolean): string | null {
    const { shell } = this;
    if (!continuing) {
      shell.traps.dispatch();
      editing.updateWindowSize(shell);
      reportChanges(shell);
      runPromptCommands(shell);
    }
    const prompt = promptText(shell, continuing ? 'PS2' : 'PS1');
    return this.edits ? this.edit(prompt, continuing) : editing.readUnedited(shell, prompt);
  }

  private edit(prompt: string, continuing: boolean): string | null {
    const { shell, draft } = this;
    const editor = editing.editorOf(shell);
    let continuation: string | undefined;
    this.draft = '';
    editor.terminal.startRow();
    try {
      return editor.read({
        prompt,
        initial: draft,
        patience: 1000 * Math.max(0, Number(shell.vars.get('TMOUT'))),
        continuation: () => {
          continuation ??= promptText(shell, 'PS2');
          return continuation;
        },
        isCode: !continuing,
        isIncomplete: (text) => !continuing && isIncomplete(shell, text),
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
