import { staticContext } from '../../parse/context.ts';
import { parseScript, type Script } from '../../parse/script.ts';
import type { Source } from '../../text/source.ts';
import { findImports, type Import } from './imports.ts';
import { type Definition, type Occurrence, Symbols } from './symbols.ts';

/** A file of a program. */
export interface Unit {
  /** Absolute, or embedded under `///`. */
  path: string;
  script: Script;
  symbols: Symbols;
  /** `unit` is null if the file is unknown or missing. */
  imports: (Import & { unit: Unit | null })[];
}

/** Finds the file that `path` names when the file at `from` imports it. */
export type Loader = (path: string, from: string) => { path: string; source: Source } | null;

/** A script with all that it sources or uses. */
export class Program {
  readonly main: Unit;
  /** By path; the first is the main one. */
  readonly units = new Map<string, Unit>();

  constructor(
    script: Script,
    private readonly path: string,
    private readonly load: Loader,
    /** Whether comments may say which file is sourced. They guide a reader, and not a run. */
    private readonly takesHints: boolean = false,
  ) {
    this.main = this.add(script, path);
  }

  /** Whether code that cannot be seen may define names. */
  get isOpen(): boolean {
    return [...this.units.values()].some(
      ({ imports, script }) =>
        script.errors.length > 0 || imports.some(({ unit }) => unit === null),
    );
  }

  /** The occurrences of a global name in the other files. */
  elsewhere(name: string, space: Occurrence['space']): [Unit, Occurrence][] {
    return [...this.units.values()].slice(1).flatMap((unit) => {
      const globals = unit.symbols.named(name, space).filter(({ scope }) => scope === null);
      return globals.map((occurrence): [Unit, Occurrence] => [unit, occurrence]);
    });
  }

  /** The function or proc that a command runs, if there is no doubt which. */
  command(name: string): Definition | null {
    const found = [...this.units.values()].flatMap(({ symbols }) => symbols.command(name) ?? []);
    return found.length === 1 ? found[0] : null;
  }

  private add(script: Script, path: string): Unit {
    const unit: Unit = { path, script, symbols: new Symbols(script), imports: [] };
    this.units.set(path, unit);
    for (const found of findImports(unit.symbols, path, this.path)) {
      const candidates = [...(this.takesHints ? found.hints : []), found.path];
      const follow = (known: Unit | null, next: string | null): Unit | null =>
        known ?? (next === null ? null : this.follow(next, unit));
      unit.imports.push({ ...found, unit: candidates.reduce(follow, null) });
    }
    return unit;
  }

  private follow(path: string, from: Unit): Unit | null {
    const file = this.load(path, from.path);
    if (file === null) return null;
    const dialect = file.path.endsWith('.ysh')
      ? 'ysh'
      : file.path.endsWith('.sh')
        ? 'osh'
        : from.script.dialect;
    return (
      this.units.get(file.path) ??
      this.add(parseScript(file.source, staticContext(dialect)), file.path)
    );
  }
}
