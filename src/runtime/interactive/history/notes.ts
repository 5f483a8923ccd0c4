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
const NOT_FOUND = 127;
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

function fieldOf(directory: string): string {
  const hasSeparator = directory.includes('\t') || directory.includes('\n');
  return hasSeparator ? directory.replace(/[\t\n]/g, '?') : directory;
}

/** V8 leaves compiled code to spell a number that it has not spelled before, which takes far longer. */
function decimal(count: number): string {
  const last = String.fromCharCode(ZERO + (count % 10));
  return count < 10 ? last : decimal(Math.floor(count / 10)) + last;
}

export class Notes {
  private opened: HistoryFile | null = null;
  /** The file is searched as text, since parsing all of it would delay the first key. */
  private loaded: string | null = null;
  /** Ctrl-R lists much the same commands after each key. */
  private readonly lastRuns = new Map<number, Note | null>();
  private here: { directory: string; runs: Map<number, boolean> } | null = null;
  private written: Appended[] = [];

  constructor(private readonly shell: Shell) {}

  add(entry: Entry, directory: string, status: number): void {
    const { file } = this;
    const key = keyOf(entry.text);
    const text = `${decimal(key)}\t${decimal(entry.time)}\t${status}\t${fieldOf(directory)}\n`;
    if (file.size === 0) makeDataFolder(this.shell);
    if (file.append(text) < 0) return;
    this.written.push({ entry, text, offset: file.size - text.length });
    if (this.here?.directory === directory) this.here.runs.set(key, status !== NOT_FOUND);
    this.loaded = null;
    if (file.size > LARGEST_FILE)
      file.rewrite((all) => all.slice(all.indexOf('\n', all.length >> 1) + 1));
  }

  retract(entries: ReadonlySet<Entry>): void {
    this.opened?.retract(this.written.filter(({ entry }) => entries.has(entry)));
    this.written = this.written.filter(({ entry }) => !entries.has(entry));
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

  /** Gives the key of each command that has run in a directory, and whether it was found last time. */
  runsIn(directory: string): ReadonlyMap<number, boolean> {
    if (this.here?.directory === directory) return this.here.runs;
    const { text } = this;
    const ending = `\t${fieldOf(directory)}\n`;
    const notFound = `\t${NOT_FOUND}`;
    const runs = new Map<number, boolean>();
    for (let at = text.indexOf(ending); at >= 0; at = text.indexOf(ending, at + 1)) {
      runs.set(keyOfLine(text, at), !text.startsWith(notFound, at - notFound.length));
    }
    this.here = { directory, runs };
    return runs;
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
