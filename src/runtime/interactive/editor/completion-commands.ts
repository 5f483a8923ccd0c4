import { charStart, lowerCase } from '../../../lang/text/utf8.ts';
import { historyWords } from '../history/words.ts';
import type { CommandTable, EditCommand } from './commands.ts';
import type { Editor } from './editor.ts';
import type { Candidate, Completion, CompletionKind } from './host.ts';
import { finishWord, Menu } from './menu.ts';

type Source = (editor: Editor) => Completion;

const fromShell =
  (kind: CompletionKind): Source =>
  (editor) => {
    editor.draw();
    return editor.host.complete(editor.line.text, editor.line.point, kind);
  };

const fromHistory: Source = ({ line, host }) => {
  const start = line.text.slice(0, line.point).search(/\S*$/);
  const typed = line.text.slice(start, line.point);
  const words = new Set(
    host.history
      .slice(0)
      .flatMap((entry) => historyWords(entry.text))
      .reverse(),
  );
  const matching = [...words].filter((word) => word.startsWith(typed));
  return {
    start,
    candidates: matching.map((text) => ({ text, label: text, suffix: ' ', description: '' })),
  };
};

/** Never ends inside a character, or between a backslash and what it quotes. */
function commonPrefix(candidates: Candidate[], ignoreCase: boolean): string {
  const fold = (text: string): string => (ignoreCase ? lowerCase(text, false) : text);
  let prefix = candidates[0].text;
  for (const { text } of candidates) {
    while (!fold(text).startsWith(fold(prefix))) {
      prefix = prefix.slice(0, charStart(prefix, prefix.length));
    }
  }
  return prefix.replace(/\\[^]?/g, (pair) => (pair.length === 2 ? pair : ''));
}

/** What to do with several candidates. */
type Manner = 'extend' | 'list' | 'first' | 'last' | 'all' | 'braces';

const complete =
  (source: Source, manner: Manner): EditCommand =>
  (editor) => {
    const { line, settings } = editor;
    if (settings.switches['disable-completion']) return line.insert(editor.keys);
    const completion = source(editor);
    const { start, candidates } = completion;
    if (candidates.length === 0) return editor.ring();
    if (manner === 'braces' && candidates.length > 1) {
      const prefix = commonPrefix(candidates, false);
      const endings = candidates.map(({ text }) =>
        text.slice(prefix.length).replaceAll(',', '\\,'),
      );
      return line.replace(start, line.point, `${prefix}{${endings.join(',')}} `);
    }
    if (manner === 'all' || (candidates.length === 1 && manner !== 'list')) {
      line.replace(start, line.point, candidates.map(({ text }) => text).join(' '));
      return finishWord(line, candidates[candidates.length - 1]);
    }
    if (manner === 'extend') {
      const prefix = commonPrefix(candidates, settings.switches['completion-ignore-case']);
      const typed = line.text.slice(start, line.point);
      const losesNothing = completion.isLoose
        ? lowerCase(prefix, true).includes(lowerCase(typed, true))
        : prefix.length >= typed.length;
      if (losesNothing) line.replace(start, line.point, prefix);
    }
    editor.menu = new Menu(completion, line);
    if (manner === 'first' || manner === 'last')
      editor.menu.select(manner === 'first' ? 1 : -1, line);
  };

const any = fromShell('any');
const kinds = ['command', 'filename', 'hostname', 'username', 'variable'] as const;

export const completionCommands: CommandTable = {
  complete: complete(any, 'extend'),
  'possible-completions': complete(any, 'list'),
  'insert-completions': complete(any, 'all'),
  'complete-into-braces': complete(fromShell('filename'), 'braces'),
  'menu-complete': complete(any, 'first'),
  'old-menu-complete': complete(any, 'first'),
  'menu-complete-backward': complete(any, 'last'),
  'delete-char-or-list': (editor) =>
    editor.perform(editor.line.atEnd ? 'possible-completions' : 'delete-char'),
  'dynamic-complete-history': complete(fromHistory, 'extend'),
  'dabbrev-expand': complete(fromHistory, 'first'),
  'glob-complete-word': complete(fromShell('glob'), 'extend'),
  'glob-expand-word': complete(fromShell('glob'), 'all'),
  'glob-list-expansions': complete(fromShell('glob'), 'list'),
  'vi-complete'(editor) {
    const { line, keys } = editor;
    line.point += line.text.slice(line.point).search(/\s|$/);
    if (keys !== '=') editor.keymap = 'vi-insert';
    complete(any, keys === '*' ? 'all' : keys === '=' ? 'list' : 'extend')(editor);
  },
  ...Object.fromEntries(
    kinds.flatMap((kind) => [
      [`complete-${kind}`, complete(fromShell(kind), 'extend')],
      [`possible-${kind}-completions`, complete(fromShell(kind), 'list')],
    ]),
  ),
};
