import { sys } from '../os/sys.ts';

const fewest = 4096;

interface Owner<Entry> {
  /** Says whether the entry is empty, and may mark it as retired. */
  retire(entry: Entry): boolean;
}

/**
 * Compiled code holds the cells of variables and the slots of commands, so a name must keep its
 * entry while any such code lives. This holds the empty entries of a table weakly instead, so that a
 * script that goes through endless names stays small.
 */
export class Retirement<Entry extends object> {
  private readonly retired = new Map<string, WeakRef<Entry>>();
  private limit = fewest;

  constructor(
    private readonly table: Map<string, Entry>,
    private readonly owner: Owner<Entry>,
  ) {}

  /** Call this for a name that the table lacks. It gives the name's old entry, if that still lives. */
  recall(name: string): Entry | undefined {
    if (this.table.size >= this.limit) this.sweep();
    if (this.retired.size === 0) return undefined;
    const entry = this.retired.get(name)?.deref();
    this.retired.delete(name);
    return entry;
  }

  private sweep(): void {
    for (const [name, entry] of this.retired)
      if (entry.deref() === undefined) this.retired.delete(name);
    for (const [name, entry] of this.table) {
      if (!this.owner.retire(entry)) continue;
      this.table.delete(name);
      this.retired.set(name, new WeakRef(entry));
    }
    this.limit = fewest + 2 * this.table.size;
    sys.releaseWeakTargets();
  }
}
