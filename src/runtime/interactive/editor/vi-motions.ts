import type { Span } from '../../../lang/text/source.ts';
import type { CommandTable, EditCommand } from './commands.ts';
import type { Editor } from './editor.ts';
import type { Line } from './line.ts';
import { findChar } from './text-commands.ts';
import { blankWord, overWords, viWord, wordsIn } from './words.ts';

const brackets = '()[]{}<>';

/** The bracket that pairs with one of the kind `bracket` at `from`, or -1. */
function partnerOf(text: string, from: number, bracket: string): number {
  const index = brackets.indexOf(bracket);
  const step = index % 2 === 0 ? 1 : -1;
  for (let at = from + step, depth = 1; at >= 0 && at < text.length; at += step) {
    depth += Number(text[at] === bracket) - Number(text[at] === brackets[index + step]);
    if (depth === 0) return at;
  }
  return -1;
}

function enclosing({ text, point }: Line, delimiter: string): [number, number] {
  const index = brackets.indexOf(delimiter === 'b' ? '(' : delimiter) & ~1;
  if (index >= 0) {
    const open =
      text[point] === brackets[index] ? point : partnerOf(text, point, brackets[index + 1]);
    return [open, open < 0 ? -1 : partnerOf(text, open, brackets[index])];
  }
  for (let close = -1; ;) {
    const open = text.indexOf(delimiter, close + 1);
    close = open < 0 ? -1 : text.indexOf(delimiter, open + 1);
    if (close < 0 || close >= point) return [open, close];
  }
}

/** What `iw`, `a"`, `i(` and their like select. */
export function textObject(line: Line, around: boolean, name: string): Span | null {
  if (name === 'w' || name === 'W') {
    const words = wordsIn(line.text, name === 'w' ? viWord : blankWord);
    const word = words.find(({ end }) => end > line.point);
    if (word && around) word.end += line.text.slice(word.end).search(/[^ \t]|$/);
    return word ?? null;
  }
  const [open, close] = enclosing(line, name);
  if (close < 0) return null;
  return around ? { start: open, end: close + 1 } : { start: open + 1, end: close };
}

type WordMotion = (line: Line, kind: RegExp, count: number) => number;

const nextWord: WordMotion = ({ text, point }, kind, count) =>
  wordsIn(text, kind)
    .filter(({ start }) => start > point)
    .at(count - 1)?.start ?? text.length;

const previousWord: WordMotion = ({ text, point }, kind, count) =>
  overWords(text, point, kind, -count);

const wordEnd: WordMotion = (line, kind, count) =>
  line.step(-1, overWords(line.text, line.step(1), kind, count));

/** Unless `kind` is given, a capital letter moves over blank-separated words. */
const byWord =
  (motion: WordMotion, kind?: RegExp): EditCommand =>
  ({ line, keys, count, vi }) => {
    line.point = motion(line, kind ?? (/[A-Z]/.test(keys) ? blankWord : viWord), count);
    vi.inclusive = motion === wordEnd;
  };

function searchChar(editor: Editor): void {
  const { line, keys, vi } = editor;
  const again = keys === ';' || keys === ',';
  if (!again) vi.lastFind = { command: keys, char: editor.keyboard.char() };
  if (!vi.lastFind) return editor.ring();
  const { command, char } = vi.lastFind;
  const step = (/[ft]/.test(command) ? 1 : -1) * (keys === ',' ? -1 : 1);
  const short = /t/i.test(command);
  const from = again && short ? line.step(step) : line.point;
  const found = findChar(line.text, char, from, step * editor.count);
  if (found < 0) return editor.ring();
  line.point = short ? line.step(-step, found) : found;
  vi.inclusive = step > 0;
}

function firstPrint({ line }: Editor): void {
  line.point = line.start + line.text.slice(line.start).search(/[^ \t]|$/);
}

export const viMotions: CommandTable = {
  'vi-next-word': byWord(nextWord),
  'vi-prev-word': byWord(previousWord),
  'vi-end-word': byWord(wordEnd),
  'vi-forward-word': byWord(nextWord, viWord),
  'vi-forward-bigword': byWord(nextWord, blankWord),
  'vi-backward-word': byWord(previousWord, viWord),
  'vi-backward-bigword': byWord(previousWord, blankWord),
  'vi-end-bigword': byWord(wordEnd, blankWord),
  'vi-char-search': searchChar,
  'vi-first-print': firstPrint,
  'vi-back-to-indent': firstPrint,
  'vi-column': ({ line, count }) => {
    line.point = Math.min(line.step(count - 1, line.start), line.end);
  },
  'vi-match'(editor) {
    const { line } = editor;
    const at = line.point + line.text.slice(line.point).search(/[()[\]{}]/);
    const partner = at < line.point ? -1 : partnerOf(line.text, at, line.text[at]);
    if (partner < 0) return editor.ring();
    line.point = partner;
    editor.vi.inclusive = true;
  },
  'vi-set-mark': ({ line, keyboard, vi }) => vi.marks.set(keyboard.char(), line.point),
  'vi-goto-mark'({ line, keyboard, vi }) {
    line.point = Math.min(vi.marks.get(keyboard.char()) ?? line.point, line.text.length);
  },
};
