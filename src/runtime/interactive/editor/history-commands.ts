/** Walking and searching through history. */

import { charStart, countChars } from '../../../lang/text/utf8.ts';
import { historyWords } from '../history/words.ts';
import type { CommandTable, EditCommand } from './commands.ts';
import type { Editor } from './editor.ts';
import { Line } from './line.ts';
import { MatchList } from './match-list.ts';
import type { StyledText } from './screen.ts';

const MATCH_STYLE = '7';

/** The commands that move through the list of matches, which has the newest at its top. */
const listSteps = new Map([
  ['reverse-search-history', 1],
  ['down-line-or-search', 1],
  ['forward-search-history', -1],
  ['up-line-or-search', -1],
]);

function visit(editor: Editor, index: number, point?: number): void {
  if (index < 0 || index > editor.recall.newest) return editor.ring();
  editor.line = editor.recall.visit(index);
  const line = editor.line;
  line.point = point ?? (editor.keymap === 'vi-command' ? 0 : line.text.length);
}

/** Moves to the line above or below within the text; false if there is none. */
function changeRow(line: Line, step: number): boolean {
  if (step < 0 ? line.start === 0 : line.end === line.text.length) return false;
  const column = countChars(line.text.slice(line.start, line.point));
  line.point = step < 0 ? line.start - 1 : line.end + 1;
  line.point = Math.min(line.step(column, line.start), line.end);
  return true;
}

const isWalking = (editor: Editor): boolean => /-history$|search/.test(editor.previous);

/** While the user walks through history, the keys skip over the rows of a long entry. */
const rowOr =
  (step: number, otherwise: EditCommand): EditCommand =>
  (editor) => {
    const walking = isWalking(editor) && (editor.line.atEnd || editor.line.point === 0);
    if (walking || !changeRow(editor.line, step)) otherwise(editor);
  };

const walk =
  (step: number): EditCommand =>
  (editor) =>
    visit(editor, editor.recall.index + step * editor.count);

/** Visits the next different entry that starts with `part`, or else has it `anywhere`. */
function seek(editor: Editor, step: number, part: string, anywhere: boolean): void {
  const { recall, line } = editor;
  const passes = (text: string): boolean =>
    text !== line.text && (anywhere || text.startsWith(part));
  const found = recall.search(recall.index + step, step, part, passes);
  visit(editor, found < 0 && step > 0 ? recall.newest : found);
}

const searchPrefix =
  (step: number, anywhere = false): EditCommand =>
  (editor) => {
    const { recall, line } = editor;
    if (!/history-.*search/.test(editor.previous)) recall.prefix = line.text.slice(0, line.point);
    const { prefix } = recall;
    seek(editor, step, prefix, anywhere);
    if (prefix && !anywhere) editor.line.point = Math.min(prefix.length, editor.line.text.length);
  };

/** The arrow keys visit the entries that start with what was typed. */
const searchTyped =
  (step: number): EditCommand =>
  (editor) => {
    const { recall, line } = editor;
    if (recall.index === recall.newest) recall.prefix = line.text;
    else if (!line.text.startsWith(recall.prefix)) recall.prefix = '';
    seek(editor, step, recall.prefix, false);
  };

/** Applies a key to the text of a search; null if the key is not for editing it. */
function editQuery(editor: Editor, query: string, command: string, keys: string): string | null {
  if (keys >= ' ' && keys !== '\x7f') return query + keys;
  if (keys === '\x7f' || keys === '\b') return query.slice(0, charStart(query, query.length));
  if (command === 'bracketed-paste-begin') return query + editor.keyboard.pasted();
  return command === 'unix-line-discard' ? '' : null;
}

function searchIncrementally(editor: Editor, firstStep: number): void {
  const { recall, keyboard } = editor;
  const [home, homePoint] = [recall.index, editor.line.point];
  let [query, step, failed] = ['', firstStep, false];
  /** No entry from the present one on has this text, so none has a longer query either. */
  let missing = '';
  const locate = (text: string): number =>
    step < 0 ? text.lastIndexOf(query) : text.indexOf(query);
  const find = (from: number, skipped: string | null): void => {
    const found = recall.search(from, step, query, (text) => text !== skipped);
    failed = found < 0;
    missing = failed && skipped === null && from === recall.index ? query : '';
    if (!failed) visit(editor, found, locate(recall.visit(found).text));
  };
  const show = (below: StyledText | undefined): void => {
    const { point } = editor.line;
    editor.overlay = {
      prompt: `(${failed ? 'failed ' : ''}${step < 0 ? 'reverse-' : ''}i-search)\`${query}': `,
      styles: failed ? [] : [{ start: point, end: point + query.length, style: MATCH_STYLE }],
      ...(below && { below }),
    };
    if (!keyboard.ready) editor.draw();
  };
  const isListed = editor.host.listsMatches && firstStep < 0;
  let list = new MatchList(editor, query);
  for (;;) {
    if (list.query !== query) list = new MatchList(editor, query);
    show(isListed && !failed && !keyboard.ready ? list.render(editor.line.text) : undefined);
    // A lone Escape ends the search; one with more behind it is some other key.
    const first = keyboard.byte();
    if (first === '\x1b' && !keyboard.ready) break;
    keyboard.unread(first);
    const stroke = editor.nextStroke();
    const command = editor.commandOf(stroke);
    const edited = editQuery(editor, query, command, stroke.keys);
    if (edited !== null) {
      const from = edited.length < query.length ? home : recall.index;
      const isHopeless = missing !== '' && edited.startsWith(missing) && from === recall.index;
      query = edited;
      // The key is echoed before a long history is searched.
      show(editor.overlay?.below);
      if (isHopeless) continue;
      keyboard.pause();
      find(from, null);
    } else if (isListed && listSteps.has(command) && (query !== '' || command.includes('line'))) {
      missing = '';
      const found = list.neighbour(editor.line.text, listSteps.get(command) ?? 0);
      if (found < 0) editor.ring();
      else visit(editor, found, locate(recall.visit(found).text));
    } else if (command === 'reverse-search-history' || command === 'forward-search-history') {
      step = command.startsWith('reverse') ? -1 : 1;
      query ||= recall.query;
      find(recall.index + step, editor.line.text);
    } else {
      if (stroke.keys === '\x07') visit(editor, home, homePoint);
      else if (stroke.keys !== '\n') keyboard.unread(stroke.keys);
      break;
    }
  }
  recall.query = query || recall.query;
  editor.overlay = null;
}

function searchAgain(editor: Editor, step: number): void {
  const { query } = editor.recall;
  const anchored = query.startsWith('^');
  seek(editor, step, anchored ? query.slice(1) : query, !anchored);
}

/** Reads the whole query first, as vi's `/` does. */
function searchOnEnter(editor: Editor, step: number, prompt: string): void {
  const { line } = editor;
  let query: string | null = '';
  let command = '';
  editor.overlay = { prompt, styles: [] };
  while (query !== null) {
    editor.line = new Line(query);
    const stroke = editor.nextStroke();
    command = editor.commandOf(stroke);
    if (command === 'accept-line') editor.recall.query = query || editor.recall.query;
    query = editQuery(editor, query, command, stroke.keys);
  }
  editor.line = line;
  editor.overlay = null;
  if (command === 'accept-line') searchAgain(editor, step);
}

function wordOfEntry({ host }: Editor, back: number, index: number): string {
  return historyWords(host.history.at(-back)?.text ?? '').at(index) ?? '';
}

function yankLastArgument(editor: Editor): void {
  const { line, recall } = editor;
  const again = /^(yank|insert)-last-arg/.test(editor.previous);
  const { back, length } = again ? recall.yanked : { back: 0, length: 0 };
  const word = wordOfEntry(editor, back + 1, editor.argument ? editor.count : -1);
  line.replace(line.point - length, line.point, word);
  recall.yanked = { back: back + 1, length: word.length };
}

function fetchEntry(editor: Editor): void {
  visit(editor, editor.argument ? editor.count - editor.host.historyBase : 0);
}

export const historyCommands: CommandTable = {
  'previous-history': rowOr(-1, walk(-1)),
  'next-history': rowOr(1, walk(1)),
  'up-line-or-search': rowOr(-1, searchTyped(-1)),
  'down-line-or-search': rowOr(1, searchTyped(1)),
  'previous-screen-line': ({ line }) => changeRow(line, -1),
  'next-screen-line': ({ line }) => changeRow(line, 1),
  'beginning-of-history': (editor) => visit(editor, 0),
  'end-of-history': (editor) => visit(editor, editor.recall.newest),
  'fetch-history': fetchEntry,
  'vi-fetch-history': fetchEntry,
  'operate-and-get-next'(editor) {
    const { recall, host } = editor;
    if (recall.index < recall.newest) recall.upNext = host.historyBase + recall.index + 1;
    editor.accepted = true;
  },

  'history-search-backward': searchPrefix(-1),
  'history-search-forward': searchPrefix(1),
  'history-substring-search-backward': searchPrefix(-1, true),
  'history-substring-search-forward': searchPrefix(1, true),
  'reverse-search-history': (editor) => searchIncrementally(editor, -1),
  'forward-search-history': (editor) => searchIncrementally(editor, 1),
  'non-incremental-reverse-search-history': (editor) => searchOnEnter(editor, -1, ':'),
  'non-incremental-forward-search-history': (editor) => searchOnEnter(editor, 1, ':'),
  'non-incremental-reverse-search-history-again': (editor) => searchAgain(editor, -1),
  'non-incremental-forward-search-history-again': (editor) => searchAgain(editor, 1),
  'vi-search'(editor) {
    editor.vi.searchStep = editor.keys === '?' ? 1 : -1;
    searchOnEnter(editor, editor.vi.searchStep, editor.keys);
  },
  'vi-search-again': (editor) =>
    searchAgain(editor, editor.vi.searchStep * (editor.keys === 'N' ? -1 : 1)),

  'yank-last-arg': yankLastArgument,
  'insert-last-argument': yankLastArgument,
  'yank-nth-arg': (editor) => editor.line.insert(wordOfEntry(editor, 1, editor.count)),
  'vi-yank-arg'(editor) {
    editor.perform('vi-append-mode');
    editor.line.insert(` ${wordOfEntry(editor, 1, editor.argument ? editor.count - 1 : -1)}`);
  },
};
