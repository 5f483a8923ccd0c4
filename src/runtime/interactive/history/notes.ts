/**
 * When and where each command ran, and its status. Bash's format has no room for these, so they go
 * in a file of their own, as lines of `KEY TIME STATUS DIRECTORY` with tabs between. The key is a
 * hash, so a command that is cut out of the history file does not live on here.
 */

import type { Shell } from '../../interpreter/shell.ts';
import { dataFolder, makeDataFolder } from '../files.ts';
import { type Appended, HistoryFile } from './file.ts';
import type { Entry } from './format.ts';

export interface Note {
  time: number;
  status: number;
  directory: string;
}

/** A file that outgrows this many bytes loses its older half. */
const LARGEST_FILE = 2 << 20;
const NEWLINE = 0x0a;
const ZERO = 0x30;

/** This is FNV-1a, cut down to a number that the engine need not allocate. */
export function keyOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 2;
}

/** Reads the key of the line that has the offset `within`. This runs for thousands of lines. */
function keyOfLine(text: string, within: number): number {
  let at = within;
  while (at > 0 && text.charCodeAt(at - 1) !== NEWLINE) at--;
  let key = 0;
  for (; text.charCodeAt(at) >= ZERO; at++) key = key * 10 + text.charCodeAt(at) - ZERO;
  return key;
}

const fieldOf = (directory: string): string => directory.replace(/[\t\n]/g, '?');

export class Notes {
  private opened: HistoryFile | null = null;
  /** The file is searched as text, since parsing all of it would delay the first key. */
  private loaded: string | null = null;
  /** Ctrl-R lists much the same commands after each key. */
  private readonly lastRuns = new Map<number, Note | null>();
  private here: { directory: string; keys: Set<number> } | null = null;
  private readonly written = new WeakMap<Entry, Appended>();

  constructor(private readonly shell: Shell) {}

  add(entry: Entry, directory: string, status: number): void {
    const { file } = this;
    const key = keyOf(entry.text);
    const text = `${key}\t${entry.time}\t${status}\t${fieldOf(directory)}\n`;
    if (file.size === 0) makeDataFolder(this.shell);
    if (file.append(text) < 0) return;
    this.written.set(entry, { text, offset: file.size - text.length });
    if (this.here?.directory === directory) this.here.keys.add(key);
    this.loaded = null;
    if (file.size > LARGEST_FILE)
      file.rewrite((all) => all.slice(all.indexOf('\n', all.length >> 1) + 1));
  }

  retract(entries: readonly Entry[]): void {
    this.opened?.retract(entries.flatMap((entry) => this.written.get(entry) ?? []));
    this.loaded = null;
  }

  /** Tells of the last run of a command. */
  lastRun(command: string): Note | null {
    const { text } = this;
    const key = keyOf(command);
    const known = this.lastRuns.get(key);
    if (known !== undefined) return known;
    const at = text.lastIndexOf(`\n${key}\t`) + 1;
    const isFound = at > 0 || text.startsWith(`${key}\t`);
    const fields = isFound ? /^\d+\t(\d+)\t(\d+)\t([^\n]*)/.exec(text.slice(at)) : null;
    const note = fields && {
      time: Number(fields[1]),
      status: Number(fields[2]),
      directory: fields[3],
    };
    this.lastRuns.set(key, note);
    return note;
  }

  /** Gives the keys of the commands that have run in a directory. */
  keysIn(directory: string): ReadonlySet<number> {
    if (this.here?.directory === directory) return this.here.keys;
    const { text } = this;
    const ending = `\t${fieldOf(directory)}\n`;
    const keys = new Set<number>();
    for (let at = text.indexOf(ending); at >= 0; at = text.indexOf(ending, at + 1)) {
      keys.add(keyOfLine(text, at));
    }
    this.here = { directory, keys };
    return keys;
  }

  private get file(): HistoryFile {
    this.opened ??= new HistoryFile(this.shell, `${dataFolder(this.shell)}/history_notes`);
    return this.opened;
  }

  private get text(): string {
    if (this.loaded !== null) return this.loaded;
    const text = this.file.read();
    this.loaded = typeof text === 'string' ? text : '';
    this.lastRuns.clear();
    return this.loaded;
  }
}
