/** The list that Ctrl-R shows under the line. */

import { displayWidth } from '../../../lang/text/width.ts';
import type { Editor } from './editor.ts';
import { clip, pad } from './menu.ts';
import type { StyledText } from './screen.ts';

const MOST_ROWS = 10;
const AGE_WIDTH = 4;
const styles = { selected: '7', note: '90', failure: '31' };

/** The newest entry of each command that contains the query, newest first. */
export class MatchList {
  private readonly found: number[] = [];
  private readonly seen = new Set<string>();
  /** History is searched only as far back as the list has been shown. */
  private unsearched: number;

  constructor(
    private readonly editor: Editor,
    readonly query: string,
  ) {
    this.unsearched = editor.host.history.length;
  }

  /** Gives the entry that is `step` rows below the one with this text, or -1. */
  neighbour(text: string, step: number): number {
    const row = this.rowOf(text) + step;
    this.searchUntil(() => this.found.length > row);
    return this.found[row] ?? -1;
  }

  render(selectedText: string): StyledText | undefined {
    const { host, terminal } = this.editor;
    const { history } = host;
    const { rows, columns } = terminal.size;
    const height = Math.max(1, Math.min(MOST_ROWS, rows >> 1));
    const selected = this.rowOf(selectedText);
    const top = Math.floor(Math.max(selected, 0) / height) * height;
    this.searchUntil(() => this.found.length >= top + height);
    const items = this.found.slice(top, top + height).map((index) => {
      const { age, directory, status } = host.describeEntry(index);
      const command = history.textAt(index).replace(/\s*\n\s*/g, '; ');
      return { age, directory, command, failure: status === 0 ? '' : ` [${status}]` };
    });
    const widest = (texts: string[]): number => Math.max(0, ...texts.map(displayWidth));
    const ageWidth = items.some(({ age }) => age !== '') ? AGE_WIDTH + 1 : 0;
    const room = Math.max(1, columns - 1 - ageWidth);
    const placeWidth = Math.min(widest(items.map(({ directory }) => directory)), room >> 2);
    const wanted = widest(items.map(({ command, failure }) => command + failure));
    const commandWidth = Math.min(wanted, room - (placeWidth && placeWidth + 2));
    const result: StyledText = { text: '', styles: [] };
    const add = (text: string, style: string): void => {
      const start = result.text.length;
      result.text += text;
      if (host.colors || style === styles.selected)
        result.styles.push({ start, end: result.text.length, style });
    };
    items.forEach(({ age, directory, command, failure }, i) => {
      const shown = clip(command, Math.max(1, commandWidth - failure.length));
      if (i > 0) add('\n', '');
      add(pad(age, ageWidth), styles.note);
      add(shown, top + i === selected ? styles.selected : '');
      add(pad(failure, commandWidth - displayWidth(shown)), styles.failure);
      // The end of a path says more than its start.
      const place =
        displayWidth(directory) > placeWidth ? directory.replace(/.*\//s, '') : directory;
      if (place !== '') add(`  ${clip(place, placeWidth)}`, styles.note);
    });
    return items.length > 0 ? result : undefined;
  }

  private rowOf(text: string): number {
    if (text === '' || !text.includes(this.query)) return -1;
    const { history } = this.editor.host;
    if (this.editor.recall.index < history.length) this.searchUntil(() => this.seen.has(text));
    return this.found.findIndex((index) => history.textAt(index) === text);
  }

  private searchUntil(isEnough: () => boolean): void {
    const { history } = this.editor.host;
    const { query, seen } = this;
    while (this.unsearched > 0 && !isEnough()) {
      const index = history.findContaining(query, this.unsearched - 1, -1);
      const text = history.textAt(index);
      this.unsearched = index;
      if (index < 0 || seen.has(text)) continue;
      seen.add(text);
      this.found.push(index);
    }
  }
}
