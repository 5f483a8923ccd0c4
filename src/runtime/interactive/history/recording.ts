import type { LineFilter } from '../../../lang/parse/context.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { aside } from '../evaluation.ts';
import { expanderOf } from './expansion.ts';
import { historyOf } from './history.ts';
import { openAtEnd, Open, entriesOf } from './joining.ts';

/** Expands `!` in the lines on their way to the parser, and makes each command's lines an entry. */
export class Recording {
  private lines = '';

  constructor(private readonly shell: Shell) {}

  /** What the parser should read in place of `line`. `review` may take it away for editing. */
  accept(line: string, review?: (text: string) => boolean): string {
    const { shell, lines } = this;
    const { history, histexpand } = shell.options;
    const inHereDocument = lines !== '' && openAtEnd(lines) === Open.HereDocument;
    let text = line;
    if (history && histexpand && !inHereDocument) {
      const expanded = expanderOf(shell).expand(line, lines, shell.vars.get('histchars'));
      text = expanded.text;
      if (text !== line && review?.(text) === true) return '\n';
      if (text !== line) shell.printError(text);
      if (expanded.printOnly) {
        this.lines += text;
        return '\n';
      }
    }
    this.lines += text;
    return text;
  }

  /** Call when the parser has all the lines of a command, or has given up on them. */
  finish(): void {
    const { shell, lines } = this;
    const history = historyOf(shell);
    this.lines = '';
    history.current = null;
    if (lines === '' || !shell.options.history) return;
    // The line editor can show a command of several lines, so there it stays as it was typed.
    if (shell.setup.interactive && sys.isatty(0))
      history.record(lines.endsWith('\n') ? lines.slice(0, -1) : lines);
    else for (const entry of entriesOf(lines, shell.options)) history.record(entry);
    if (shell.setup.interactive) history.save();
  }

  abandon(): void {
    this.lines = '';
  }
}

/** After `set -o history`, a script reads the history file, and appends to it as it ends. */
export const startInScript = perShell((shell) => {
  historyOf(shell).loadFile();
  return shell.observers.atExit.push(() => historyOf(shell).save());
});

/** A script's lines pass through this. One whose expansion fails is dropped. */
export const filterOf = perShell((shell): LineFilter => {
  const recording = new Recording(shell);
  return {
    accept(line, continuing) {
      // The line before held no command, or only a comment.
      if (!continuing) recording.finish();
      return aside(shell, () => recording.accept(line)) ?? '\n';
    },
    finish: () => recording.finish(),
  };
});
