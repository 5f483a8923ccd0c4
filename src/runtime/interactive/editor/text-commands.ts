/** Moving over text and changing it. */

import { lowerCase, upperCase } from '../../../lang/text/utf8.ts';
import type { CommandTable, EditCommand } from './commands.ts';
import type { Editor } from './editor.ts';
import { Line } from './line.ts';
import { blankWord, overWords, pathWord, plainWord, shellWord, wordsIn } from './words.ts';

/** Gives the offset that a command moves or cuts to. */
type Target = (editor: Editor) => number;

const chars =
  (direction: number): Target =>
  ({ line, count }) =>
    line.step(direction * count);

const words =
  (kind: RegExp, direction: number): Target =>
  ({ line, count }) =>
    overWords(line.text, line.point, kind, direction * count);

const move =
  (target: Target): EditCommand =>
  (editor) => {
    editor.line.point = target(editor);
  };

const kill =
  (target: Target): EditCommand =>
  (editor) =>
    editor.kills.kill(editor.line, target(editor));

function between(editor: Editor, target: Target): [start: number, end: number] {
  const [point, other] = [editor.line.point, target(editor)];
  return point < other ? [point, other] : [other, point];
}

const erase =
  (target: Target): EditCommand =>
  (editor) =>
    editor.line.replace(...between(editor, target), '');

const copy =
  (target: Target): EditCommand =>
  (editor) =>
    editor.kills.add(editor.line.text.slice(...between(editor, target)));

/** At the end of the line, a move to the right takes the suggestion, or `part` of it. */
const advance =
  (target: Target, part = (text: string): number => text.length): EditCommand =>
  (editor) => {
    const { suggestion, line } = editor;
    if (suggestion && editor.count > 0) line.insert(suggestion.slice(0, part(suggestion)));
    else line.point = target(editor);
  };

const recase =
  (change: (word: string) => string): EditCommand =>
  (editor) => {
    const [start, end] = between(editor, words(plainWord, 1));
    editor.line.replace(start, end, editor.line.text.slice(start, end).replace(plainWord, change));
  };

function capitalize(word: string): string {
  const cut = new Line(word).step(1, 0);
  return upperCase(word.slice(0, cut), true) + lowerCase(word.slice(cut), true);
}

function type({ line, count, overwriting }: Editor, text: string): void {
  const end = overwriting ? Math.min(line.step(count), line.end) : line.point;
  line.replace(line.point, end, text.repeat(Math.max(count, 0)));
}

const transposeWords =
  (kind: RegExp): EditCommand =>
  ({ line }) => {
    const all = wordsIn(line.text, kind);
    const ahead = all.findIndex((word) => word.end > line.point);
    const index = ahead < 0 ? all.length - 1 : ahead;
    if (index < 1) return;
    const [left, right] = [all[index - 1], all[index]];
    const slice = (start: number, end: number): string => line.text.slice(start, end);
    const gap = slice(left.end, right.start);
    const swapped = slice(right.start, right.end) + gap + slice(left.start, left.end);
    line.replace(left.start, right.end, swapped);
  };

/** The offset of the `count`th `char` after `from`, or before it if negative; -1 if none. */
export function findChar(text: string, char: string, from: number, count: number): number {
  let at = from;
  for (let left = Math.abs(count); left > 0 && at >= 0; left--) {
    at = count > 0 ? text.indexOf(char, at + 1) : text.slice(0, at).lastIndexOf(char);
  }
  return at;
}

const searchChar =
  (direction: number): Target =>
  ({ line, keyboard, count }) => {
    const found = findChar(line.text, keyboard.char(), line.point, direction * count);
    return found < 0 ? line.point : found;
  };

function yank({ line, kills }: Editor): void {
  line.mark = line.point;
  line.insert(kills.current);
}

export const textCommands: CommandTable = {
  'forward-char': advance(chars(1)),
  'backward-char': move(chars(-1)),
  'forward-byte': move(chars(1)),
  'backward-byte': move(chars(-1)),
  'forward-word': advance(words(plainWord, 1), (text) => overWords(text, 0, plainWord, 1)),
  'backward-word': move(words(plainWord, -1)),
  'shell-forward-word': move(words(shellWord, 1)),
  'shell-backward-word': move(words(shellWord, -1)),
  'beginning-of-line': move(({ line }) => line.start),
  'end-of-line': advance(({ line }) => line.end),
  'character-search': move(searchChar(1)),
  'character-search-backward': move(searchChar(-1)),
  'set-mark': ({ line }) => {
    line.mark = line.point;
  },
  'exchange-point-and-mark': ({ line }) => {
    [line.mark, line.point] = [line.point, line.mark];
  },

  'self-insert'(editor) {
    if (editor.keys === ' ' && editor.request.isCode) editor.host.expandAbbreviation(editor.line);
    type(editor, editor.keys);
  },
  'quoted-insert': (editor) => type(editor, editor.keyboard.char()),
  'tab-insert': (editor) => type(editor, '\t'),
  'insert-newline': ({ line }) => line.insert('\n'),
  'bracketed-paste-begin': ({ line, keyboard }) => line.insert(keyboard.pasted()),
  'overwrite-mode': (editor) => {
    editor.overwriting = !editor.overwriting;
  },

  'delete-char': erase(chars(1)),
  'backward-delete-char': erase(chars(-1)),
  'forward-backward-delete-char': erase(({ line }) => line.step(line.atEnd ? -1 : 1)),
  'delete-horizontal-space'({ line }) {
    const blanks = wordsIn(line.text, /[ \t]+/g).find(({ end }) => end >= line.point);
    if (blanks && blanks.start <= line.point) line.replace(blanks.start, blanks.end, '');
  },

  'kill-line': kill(({ line, count }) => {
    if (count < 0) return line.start;
    return line.point === line.end ? line.step(1) : line.end;
  }),
  'backward-kill-line': kill(({ line }) => line.start),
  'unix-line-discard': kill(({ line }) => (line.point === line.start ? line.step(-1) : line.start)),
  'kill-whole-line'({ line, kills }) {
    line.point = 0;
    kills.kill(line, line.text.length);
  },
  'kill-word': kill(words(plainWord, 1)),
  'backward-kill-word': kill(words(plainWord, -1)),
  'shell-kill-word': kill(words(shellWord, 1)),
  'shell-backward-kill-word': kill(words(shellWord, -1)),
  'unix-word-rubout': kill(words(blankWord, -1)),
  'vi-unix-word-rubout': kill(words(plainWord, -1)),
  'unix-filename-rubout': kill(words(pathWord, -1)),
  'kill-region': kill(({ line }) => line.mark),
  'copy-region-as-kill': copy(({ line }) => line.mark),
  'copy-forward-word': copy(words(plainWord, 1)),
  'copy-backward-word': copy(words(plainWord, -1)),
  yank,
  'yank-pop'(editor) {
    if (editor.previous !== 'yank' && editor.previous !== 'yank-pop') return editor.ring();
    editor.line.replace(editor.line.mark, editor.line.point, '');
    editor.kills.rotate();
    yank(editor);
  },

  'upcase-word': recase((word) => upperCase(word, true)),
  'downcase-word': recase((word) => lowerCase(word, true)),
  'capitalize-word': recase(capitalize),
  'transpose-chars'({ line }) {
    const middle = line.point === line.end ? line.step(-1) : line.point;
    if (middle === 0) return;
    const [start, end] = [line.step(-1, middle), line.step(1, middle)];
    line.replace(start, end, line.text.slice(middle, end) + line.text.slice(start, middle));
  },
  'transpose-words': transposeWords(plainWord),
  'shell-transpose-words': transposeWords(shellWord),

  undo: (editor) => editor.line.undo() || editor.ring(),
  'revert-line'({ line }) {
    while (line.undo());
  },
};
