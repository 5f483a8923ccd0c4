import { compileGlob, escapeGlob } from '../../../lang/pattern/glob.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { setting } from '../../state/environment.ts';
import { isIncomplete } from '../syntax.ts';
import { type Entries, EntryList } from './entry-list.ts';
import { type Appended, HistoryFile, isRegular } from './file.ts';
import {
  type Entry,
  entryAt,
  type FileIndex,
  formatEntries,
  formatEntry,
  indexEntries,
} from './format.ts';
import { Notes } from './notes.ts';

function hasAtMostLines(text: string, most: number): boolean {
  let start = 0;
  for (let lines = 0; lines < most && start < text.length; lines++)
    start = text.indexOf('\n', start) + 1 || text.length;
  return start === text.length;
}

/** The commands that have been run, under the rules of the HIST variables. */
export class History {
  /** The number of the first entry. */
  base = 1;
  /** The entry of the running command, if it was recorded. */
  current: Entry | null = null;
  /** An assignment to HISTFILESIZE trims the file at once, which bash's start-up files must not do. */
  mayTrimFile = true;
  /** These values are meant for bash, and stay without effect when ~/.bashrc is sourced again. */
  readonly overruled = new Map<string, { theirs: string; ours: string | undefined }>();
  readonly notes: Notes;
  private list = new EntryList();
  private unsaved: Entry[] = [];
  /**
   * These were saved without the user's asking. Bash would not have them in the file yet, so `-r`
   * skips them, and they leave the file when they are deleted.
   */
  private autosaved: Appended[] = [];
  private autosavedTo: HistoryFile | null = null;
  private lastFile: HistoryFile | null = null;
  private complained = false;

  constructor(private readonly shell: Shell) {
    this.notes = new Notes(shell);
  }

  get entries(): Entries {
    this.base += this.dropExcess();
    return this.list;
  }

  /** The number of the running command, or else of the next. */
  get number(): number {
    return this.entries.length + this.base - (this.current === null ? 0 : 1);
  }

  /** The variable that names the file. */
  get variable(): string {
    return this.shell.dialect === 'ysh' ? 'YSH_HISTFILE' : 'HISTFILE';
  }

  /** Null if HISTFILE names none. */
  get file(): HistoryFile | null {
    const { shell, variable } = this;
    shell.modes.sandbox?.check('History files');
    const path = this.settingOf(variable) ?? setting(shell, variable);
    if (!path) return null;
    if (this.autosavedTo?.path === path) return this.autosavedTo;
    if (this.lastFile?.path !== path) this.lastFile = new HistoryFile(shell, path);
    return this.lastFile;
  }

  /** Records a command that is about to run, unless HISTCONTROL or HISTIGNORE says not to. */
  record(text: string): void {
    this.current = null;
    const { entries } = this;
    const previous = entries.textAt(entries.length - 1);
    if (text.trim() === '' || this.isIgnored(text, previous)) return;
    const control = this.shell.vars.get('HISTCONTROL');
    if (control !== undefined) {
      if (text.startsWith(' ') && /ignore(space|both)/.test(control)) return;
      if (text === previous && /ignore(dups|both)/.test(control)) return;
      if (control.includes('erasedups')) this.list.removeAll(text);
    }
    this.current = { text, time: Math.floor(sys.now() / 1e6) };
    this.list.push(this.current);
    if (this.limit('HISTSIZE') > 0) this.unsaved.push(this.current);
  }

  /** Drops the running command's own entry, which `fc` and `history -s` replace. */
  forgetCurrent(): void {
    if (this.current === this.list.at(-1)) this.remove(this.list.length - 1, 1);
    this.current = null;
  }

  remove(index: number, count: number): void {
    const removed = new Set(this.list.remove(index, count));
    this.unsaved = this.unsaved.filter((entry) => !removed.has(entry));
    this.retract(removed);
  }

  clear(): void {
    this.retract(new Set(this.autosavedEntries));
    this.list = new EntryList();
    this.unsaved = [];
    this.base = 1;
    this.current = null;
  }

  load(text: string, mayHoldOurs = false): void {
    const ours = mayHoldOurs ? this.autosavedEntries : [];
    const file = this.parse(text);
    for (let i = file.starts.length - 1; i >= 0 && ours.length > 0; i--) {
      if (entryAt(file, i).text !== ours[ours.length - 1].text) continue;
      ours.pop();
      file.starts.splice(i, 1);
      file.ends.splice(i, 1);
    }
    this.list.load(file);
    this.dropExcess();
  }

  loadFile(): void {
    this.trimFile();
    const text = this.file?.read();
    if (typeof text === 'string') this.load(text);
  }

  /** Appends what has not been saved yet. Gives 0, or a negated errno. */
  append(file: HistoryFile): number {
    const own = file === this.autosavedTo;
    const entries = own ? this.unsaved : [...this.autosavedEntries, ...this.unsaved];
    const result = entries.length === 0 ? 0 : file.append(this.format(entries));
    if (result === 0) {
      this.unsaved = [];
      this.autosaved = [];
    }
    return result;
  }

  write(file: HistoryFile): number {
    if (file === this.file) {
      this.unsaved = [];
      this.autosaved = [];
    }
    return file.rewrite(() => this.format(this.entries.slice(0)));
  }

  /** Notes how a command ended, if its entry is still in history and is kept in a file. */
  noteOutcome(entry: Entry, directory: string, status: number): void {
    const file = this.followFile();
    if (!this.shell.options.history_notes || file === null || !isRegular(file.path)) return;
    if (this.list.includes(entry.text)) this.notes.add(entry, directory, status);
  }

  /** Bash saves only at the end, so the entries go wherever HISTFILE leads by then, or nowhere. */
  followFile(): HistoryFile | null {
    const file = this.limit('HISTSIZE') === 0 ? null : this.file;
    if (file !== this.autosavedTo) {
      const moved = this.autosavedEntries;
      this.retract(new Set(moved));
      this.unsaved = moved.concat(this.unsaved);
      this.autosavedTo = file;
    }
    if (file === null) this.unsaved = [];
    return file;
  }

  /** Called for each interactive command, before it runs. */
  save(): void {
    const file = this.followFile();
    if (file === null || this.unsaved.length === 0) return;
    const stamped = this.isStamped;
    let whole = '';
    for (const entry of this.unsaved) whole += formatEntry(entry, stamped);
    const result = file.append(whole);
    if (result === 0) {
      let offset = file.size - whole.length;
      for (const entry of this.unsaved) {
        const text = formatEntry(entry, stamped);
        this.autosaved.push({ entry, text, offset });
        offset += text.length;
      }
      this.unsaved = [];
    } else if (!this.complained && sys.isatty(0)) {
      this.shell.warn(`cannot save history to ${file.path}: ${sys.strerror(-result)}`, null);
    }
    this.complained = result < 0;
  }

  /** Applies HISTFILESIZE. */
  trimFile(): void {
    const [file, limit] = [this.file, this.limit('HISTFILESIZE')];
    if (!this.mayTrimFile || file === null || limit === Infinity || sys.mode(file.path) < 0) return;
    file.rewrite((text) => {
      // An entry takes at least a line, and counting lines is far quicker than parsing them.
      if (hasAtMostLines(text, limit)) return null;
      const entries = new EntryList();
      entries.load(this.parse(text));
      const excess = entries.length - limit;
      return excess > 0 ? formatEntries(entries.slice(excess), true) : null;
    });
  }

  private get autosavedEntries(): Entry[] {
    return this.autosaved.map(({ entry }) => entry);
  }

  private retract(entries: ReadonlySet<Entry>): void {
    // What a subshell deletes is still in the history of its parent.
    if (!this.shell.setup.interactive) return;
    const pieces = this.autosaved.filter(({ entry }) => entries.has(entry));
    const result = this.autosavedTo?.retract(pieces) ?? 0;
    if (result < 0) {
      const path = this.autosavedTo?.path;
      this.shell.warn(`cannot remove entries from ${path}: ${sys.strerror(-result)}`, null);
    }
    this.autosaved = this.autosaved.filter(({ entry }) => !entries.has(entry));
    this.notes.retract(entries);
  }

  /** Applies HISTSIZE, and gives the count of the entries that have gone. */
  private dropExcess(): number {
    const limit = this.limit('HISTSIZE');
    if (this.list.length <= limit) return 0;
    // A subshell may have a HISTSIZE of its own.
    this.shell.separate();
    const excess = this.list.length - limit;
    this.list.remove(0, excess);
    return excess;
  }

  private get isStamped(): boolean {
    return this.shell.vars.get('HISTTIMEFORMAT') !== undefined;
  }

  private parse(text: string): FileIndex {
    // The line editor's own file may have stamps on only some entries.
    const byStamps = !this.shell.setup.hasUser && this.isStamped;
    return indexEntries(text, (code) => isIncomplete(this.shell, code), byStamps);
  }

  private format(entries: readonly Entry[]): string {
    return formatEntries(entries, this.isStamped);
  }

  private settingOf(name: string): string | undefined {
    const value = this.shell.vars.get(name);
    const overruled = this.overruled.get(name);
    return overruled !== undefined && overruled.theirs === value ? overruled.ours : value;
  }

  private limit(name: string): number {
    const text = this.settingOf(name);
    return text !== undefined && /^\d+$/.test(text) ? Number(text) : Infinity;
  }

  private isIgnored(text: string, previous: string): boolean {
    const { vars, options, locale } = this.shell;
    const patterns = vars.get('HISTIGNORE')?.match(/(?:\\.|[^:])+/gs);
    if (!patterns) return false;
    const flags = { extglob: options.extglob, ignoreCase: false, utf8: locale.utf8 };
    return patterns.some((pattern) => {
      const expanded = pattern.replace(/\\.|&/gs, (and) =>
        and === '&' ? escapeGlob(previous) : and,
      );
      return compileGlob(expanded, flags).matches(text);
    });
  }
}

export const historyOf = perShell((shell) => new History(shell));
