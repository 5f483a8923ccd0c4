/** Vi's modes, operators and changes. */

import type { Span } from '../../../lang/text/source.ts';
import { lowerCase, upperCase } from '../../../lang/text/utf8.ts';
import type { CommandTable, EditCommand } from './commands.ts';
import { readArgument } from './control-commands.ts';
import type { Editor } from './editor.ts';
import { ESC } from './keys.ts';
import type { Line } from './line.ts';
import { textObject, viMotions } from './vi-motions.ts';
import { blankWord, overWords, viWord } from './words.ts';

const plainMotion = /^(forward|backward)-(char|word)$|^(beginning|end)-of-line$/;

/** A command that `.` can repeat. */
const change =
  (command: EditCommand): EditCommand =>
  (editor) => {
    editor.vi.beginChange(editor.keyboard, editor.argument, editor.keys);
    command(editor);
  };

const insertAt = (place: (line: Line) => number): EditCommand =>
  change((editor) => {
    editor.line.point = place(editor.line);
    editor.keymap = 'vi-insert';
  });

/** Reads the motion that follows an operator, and gives the text that it passes over. */
function readRange(editor: Editor, changing: boolean): Span | null {
  const { line, keys: operator, count, vi } = editor;
  const start = line.point;
  if (operator === 'C' || operator === 'D' || operator === 'Y') return { start, end: line.end };
  editor.argument = '';
  let stroke = editor.nextStroke();
  if (editor.commandOf(stroke) === 'vi-arg-digit') {
    readArgument(editor, stroke.keys);
    stroke = editor.nextStroke();
  }
  editor.argument = String(count * editor.count);
  editor.keys = stroke.keys;
  const keys = stroke.keys;
  const motion = editor.commandOf(stroke);
  if (keys === operator) return { start: line.start, end: line.end };
  if (keys === 'i' || keys === 'a') return textObject(line, keys === 'a', editor.keyboard.char());
  if (changing && motion === 'vi-next-word' && /\S/.test(line.text.charAt(start))) {
    // `cw` spares the blanks after the word.
    const end = overWords(line.text, start, keys === 'W' ? blankWord : viWord, editor.count);
    return { start, end };
  }
  if (!Object.hasOwn(viMotions, motion) && !plainMotion.test(motion)) return null;
  vi.inclusive = false;
  editor.perform(motion);
  const end = Math.max(start, line.point);
  return { start: Math.min(start, line.point), end: line.step(Number(vi.inclusive), end) };
}

function cut(editor: Editor, range: Span | null, thenInsert: boolean): void {
  if (!range) return editor.ring();
  const { line, kills } = editor;
  if (range.end > range.start) kills.add(line.text.slice(range.start, range.end));
  line.replace(range.start, range.end, '');
  if (thenInsert) editor.keymap = 'vi-insert';
}

function charsAhead({ line, count }: Editor): Span {
  return { start: line.point, end: Math.min(line.step(count), line.end) };
}

/** Replaces each of the characters that the count covers. */
function mapAhead(editor: Editor, map: (char: string) => string): void {
  const { line } = editor;
  for (let left = editor.count; left > 0 && line.point < line.end; left--) {
    const end = line.step(1);
    line.replace(line.point, end, map(line.text.slice(line.point, end)));
  }
}

export const viCommands: CommandTable = {
  'vi-movement-mode'(editor) {
    const { line } = editor;
    line.point = Math.max(line.step(-1), line.start);
    editor.keymap = 'vi-command';
    editor.overwriting = false;
  },
  'vi-insertion-mode': insertAt((line) => line.point),
  'vi-insert-beg': insertAt((line) => line.start),
  'vi-append-mode': insertAt((line) => Math.min(line.step(1), line.end)),
  'vi-append-eol': insertAt((line) => line.end),
  'vi-replace': change((editor) => {
    editor.keymap = 'vi-insert';
    editor.overwriting = true;
  }),
  'vi-arg-digit': (editor) => readArgument(editor, editor.keys),
  'vi-eof-maybe': (editor) => editor.perform('accept-line'),

  'vi-delete-to': change((editor) => cut(editor, readRange(editor, false), false)),
  'vi-change-to': change((editor) => cut(editor, readRange(editor, true), true)),
  'vi-yank-to'(editor) {
    const { line } = editor;
    const { point } = line;
    const range = readRange(editor, false);
    if (range) editor.kills.add(line.text.slice(range.start, range.end));
    line.point = Math.min(point, line.point);
  },
  'vi-delete': change((editor) => cut(editor, charsAhead(editor), false)),
  'vi-rubout': change((editor) => {
    const { line, count } = editor;
    cut(editor, { start: Math.max(line.step(-count), line.start), end: line.point }, false);
  }),
  'vi-subst': change((editor) => {
    const { start, end } = editor.line;
    cut(editor, editor.keys === 'S' ? { start, end } : charsAhead(editor), true);
  }),
  'vi-change-char': change((editor) => {
    const char = editor.keyboard.char();
    if (char === ESC) return;
    mapAhead(editor, () => char);
    editor.line.point = editor.line.step(-1);
  }),
  'vi-change-case': change((editor) =>
    mapAhead(editor, (char) =>
      upperCase(char, true) === char ? lowerCase(char, true) : upperCase(char, true),
    ),
  ),
  'vi-put': change(({ line, keys, kills, count }) => {
    if (keys !== 'P') line.point = Math.min(line.step(1), line.end);
    line.insert(kills.current.repeat(Math.abs(count)));
    line.point = line.step(-1);
  }),
  'vi-undo': (editor) => editor.perform('undo'),
  'vi-redo'({ keyboard, argument, vi }) {
    keyboard.play((argument || vi.lastChange.count) + vi.lastChange.keys);
  },
};
