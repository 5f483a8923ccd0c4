/** Commands that end the line, expand it, or steer the editor itself. */

import type { CommandTable, EditCommand } from './commands.ts';
import type { Editor } from './editor.ts';
import type { Expansion } from './host.ts';

const MAX_ARGUMENT_DIGITS = 5;

function acceptLine(editor: Editor): void {
  const { line, request } = editor;
  if (request.isCode) editor.host.expandAbbreviation(line);
  if (!request.isCode || !editor.host.isIncomplete(line.text)) editor.accepted = true;
  else if (editor.keymap !== 'vi-command') line.insert('\n');
  else {
    line.replace(line.end, line.end, '\n');
    editor.keymap = 'vi-insert';
  }
}

/** Digits that follow the first need no Meta key. */
export function readArgument(editor: Editor, start: string): void {
  const { keyboard } = editor;
  let argument = editor.argument + start;
  let byte = keyboard.byte();
  for (; /\d/.test(byte) || argument + byte === '-'; byte = keyboard.byte()) argument += byte;
  keyboard.unread(byte);
  editor.argument = /^-?\d*/.exec(argument)?.[0].slice(0, MAX_ARGUMENT_DIGITS) ?? '';
}

const expand =
  (...expansions: Expansion[]): EditCommand =>
  ({ line, host }) => {
    const after = line.text.length - line.point;
    const text = expansions.reduce((result, kind) => host.expand(result, kind), line.text);
    line.set(text, Math.max(text.length - after, 0));
  };

function editAndExecute(editor: Editor): void {
  const text = editor.handOver(() => editor.host.editExternally(editor.line.text));
  if (text === null) return;
  editor.line.set(text);
  editor.accepted = true;
}

const editingMode =
  (mode: string): EditCommand =>
  (editor) => {
    editor.settings.set('editing-mode', mode);
    editor.keymap = editor.settings.firstKeymap;
  };

export const controlCommands: CommandTable = {
  'accept-line': acceptLine,
  'insert-comment'(editor) {
    const { line, settings } = editor;
    line.set(line.text.replace(/^/gm, () => settings.texts['comment-begin']));
    editor.accepted = true;
  },
  'edit-and-execute-command': editAndExecute,
  'vi-edit-and-execute-command': editAndExecute,
  abort(editor) {
    if (editor.keys !== '\x1b') editor.ring();
  },

  'digit-argument': (editor) => readArgument(editor, editor.keys.slice(-1)),
  'universal-argument'(editor) {
    const { count } = editor;
    editor.argument = '';
    readArgument(editor, '');
    editor.argument ||= String(4 * count).slice(0, MAX_ARGUMENT_DIGITS);
  },

  'clear-screen': (editor) => editor.clearScreen('\x1b[H\x1b[2J'),
  'clear-display': (editor) => editor.clearScreen('\x1b[H\x1b[2J\x1b[3J'),
  'redraw-current-line': ({ screen }) => screen.erase(),
  'display-shell-version'(editor) {
    editor.leaveLine();
    editor.terminal.write(`${editor.host.version}\r\n`);
  },
  're-read-init-file': ({ host }) => host.readInitFile(),
  'emacs-editing-mode': editingMode('emacs'),
  'vi-editing-mode': editingMode('vi'),

  'start-kbd-macro'({ keyboard }) {
    keyboard.macro.length = 0;
    keyboard.recorders.add(keyboard.macro);
  },
  'end-kbd-macro'({ keyboard, keys }) {
    if (keyboard.recorders.delete(keyboard.macro)) keyboard.macro.splice(-keys.length);
  },
  'call-last-kbd-macro'({ keyboard, count }) {
    keyboard.play(keyboard.macro.join('').repeat(Math.abs(count)));
  },

  'history-expand-line': expand('history'),
  'alias-expand-line': expand('alias'),
  'history-and-alias-expand-line': expand('history', 'alias'),
  'shell-expand-line': expand('history', 'alias', 'words'),
  'spell-correct-word'({ line, host }) {
    const end = line.point + line.text.slice(line.point).search(/\s|$/);
    line.replace(0, end, host.expand(line.text.slice(0, end), 'spelling'));
  },
  'tilde-expand': expand('tilde'),
  'vi-tilde-expand': expand('tilde'),
  'magic-space'(editor) {
    expand('history')(editor);
    if (editor.request.isCode) editor.host.expandAbbreviation(editor.line);
    editor.line.insert(' ');
  },
};
