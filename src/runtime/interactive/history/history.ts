import { compileGlob, escapeGlob } from '../../../lang/pattern/glob.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { sys } from '../../os/sys.ts';
import { setting } from '../../state/environment.ts';
import { isIncomplete } from '../syntax.ts';
import { HistoryFile } from './file.ts';
import { type Entry, formatEntries, parseEntries } from './format.ts';

/** The commands that have been run, under the rules of the HIST variables. */
export class History {
  /** The number of the first entry. */
  base = 1;
  /** The entry of the running command, if it was recorded. */
  current: Entry | null = null;
  private list: Entry[] = [];
  private unsaved: Entry[] = [];
  /** Saved without the user's asking. Bash would not have these in the file, so `-r` skips them. */
  private autosaved: Entry[] = [];
  private lastFile: HistoryFile | null = null;
  private complained = false;

  constructor(private readonly shell: Shell) {}

  get entries(): readonly Entry[] {
    const excess = this.list.length - this.limit('HISTSIZE');
    if (excess > 0) this.base += this.list.splice(0, excess).length;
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
    const path = shell.vars.get(variable) ?? setting(shell, variable);
    if (!path) return null;
    if (this.lastFile?.path !== path) {
      this.lastFile = new HistoryFile(shell, path);
      this.autosaved = [];
    }
    return this.lastFile;
  }

  /** Records a command that is about to run, unless HISTCONTROL or HISTIGNORE says not to. */
  record(text: string): void {
    this.current = null;
    const control = this.shell.vars.get('HISTCONTROL') ?? '';
    const previous = this.entries.at(-1)?.text;
    if (text.trim() === '' || this.isIgnored(text, previous ?? '')) return;
    if (/ignore(space|both)/.test(control) && text.startsWith(' ')) return;
    if (/ignore(dups|both)/.test(control) && text === previous) return;
    if (control.includes('erasedups')) this.list = this.list.filter((old) => old.text !== text);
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
    const removed = new Set(this.list.splice(index, count));
    this.unsaved = this.unsaved.filter((entry) => !removed.has(entry));
  }

  clear(): void {
    this.list = [];
    this.unsaved = [];
    this.base = 1;
    this.current = null;
  }

  load(text: string, mayHoldOurs = false): void {
    const ours = mayHoldOurs ? [...this.autosaved] : [];
    const others = this.parse(text)
      .reverse()
      .filter((entry) => entry.text !== ours.at(-1)?.text || !ours.pop());
    this.list = this.list.concat(others.reverse());
    this.list.splice(0, this.list.length - this.limit('HISTSIZE'));
  }

  loadFile(): void {
    this.trimFile();
    const text = this.file?.read();
    if (typeof text === 'string') this.load(text);
  }

  /** Appends what has not been saved yet. Gives 0, or a negated errno. */
  append(file: HistoryFile): number {
    const own = file === this.file;
    const entries = own ? this.unsaved : [...this.autosaved, ...this.unsaved];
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
    return file.rewrite(() => this.format(this.entries));
  }

  /** Called for each interactive command, before it runs. */
  save(): void {
    const { file } = this;
    if (file === null) this.unsaved = [];
    if (file === null || this.unsaved.length === 0) return;
    const result = file.append(this.format(this.unsaved));
    if (result === 0) this.autosaved.push(...this.unsaved.splice(0));
    else if (!this.complained && sys.isatty(0)) {
      this.shell.warn(`cannot save history to ${file.path}: ${sys.strerror(-result)}`, null);
    }
    this.complained = result < 0;
  }

  /** Applies HISTFILESIZE. */
  trimFile(): void {
    const [file, limit] = [this.file, this.limit('HISTFILESIZE')];
    if (file === null || limit === Infinity || sys.mode(file.path) < 0) return;
    file.rewrite((text) => {
      const entries = this.parse(text);
      const excess = entries.length - limit;
      return excess > 0 ? formatEntries(entries.slice(excess), true) : null;
    });
  }

  private parse(text: string): Entry[] {
    // The line editor's own file may have stamps on only some entries.
    const byStamps =
      !this.shell.setup.hasUser && this.shell.vars.get('HISTTIMEFORMAT') !== undefined;
    return parseEntries(text, (code) => isIncomplete(this.shell, code), byStamps);
  }

  private format(entries: readonly Entry[]): string {
    return formatEntries(entries, this.shell.vars.get('HISTTIMEFORMAT') !== undefined);
  }

  private limit(name: string): number {
    const text = this.shell.vars.get(name) ?? '';
    return /^\d+$/.test(text) ? Number(text) : Infinity;
  }

  private isIgnored(text: string, previous: string): boolean {
    const { vars, options, locale } = this.shell;
    const flags = { extglob: options.extglob, ignoreCase: false, utf8: locale.utf8 };
    const patterns = vars.get('HISTIGNORE')?.match(/(?:\\.|[^:])+/gs) ?? [];
    return patterns.some((pattern) => {
      const expanded = pattern.replace(/\\.|&/gs, (and) =>
        and === '&' ? escapeGlob(previous) : and,
      );
      return compileGlob(expanded, flags).matches(text);
    });
  }
}

export const historyOf = perShell((shell) => new History(shell));
