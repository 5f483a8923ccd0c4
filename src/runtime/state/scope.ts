import { Cell, type Stored } from './cell.ts';
import { Retirement } from './retirement.ts';

/** How the compiler turns a name into a variable. */
export interface Scope {
  /** The cell that `name` always means here, or null if that is decided as the code runs. */
  fixed(name: string): Cell | null;
  /** Gives what the variable holds at that moment. */
  reader(name: string): () => Stored;
}

/** The variables of a running YSH proc, func or block, for code that reaches them by name. */
export interface LocalFrame {
  /** For code that is compiled while it is the running frame. */
  readonly scope: Scope;
  /** The local that `name` means, if there is one. */
  find(name: string): Cell | undefined;
  /** The cell that an assignment to `name` changes; null leaves it to the module. */
  target(name: string): Cell | null;
  /** The cell that `local` makes; null if no proc, func or block is running. */
  local(name: string): Cell | null;
  /** The frame of the code that encloses this code. */
  readonly parent: LocalFrame | null;
  /** The variables that have been declared in this very frame. */
  own(): Cell[];
}

/** No journal has this stamp, so any change to a retired cell passes `willChange`, which recalls it. */
export const retiredStamp = -2;

/** The global variables of the main script, or of one file loaded with `use`. */
export class Module implements Scope {
  readonly cells = new Map<string, Cell>();
  private retirement: Retirement<Cell> | null = null;

  /** Special variables and the environment belong to the main module, and show through. */
  constructor(private readonly shared: (name: string) => Cell | undefined = () => undefined) {}

  /** From now on, the module forgets the names of unset variables that no code refers to. */
  forgetUnsetNames(isInUse: (cell: Cell) => boolean): void {
    this.retirement = new Retirement(this.cells, {
      retire(cell) {
        if (cell.exists || cell.watcher !== null || isInUse(cell)) return false;
        cell.stamp = retiredStamp;
        return true;
      },
    });
  }

  fixed(name: string): Cell {
    const known = this.cells.get(name);
    if (known !== undefined) return known;
    const cell = this.retirement?.recall(name) ?? this.shared(name) ?? new Cell(name);
    if (cell.stamp === retiredStamp) cell.stamp = 0;
    this.cells.set(name, cell);
    return cell;
  }

  reader(name: string): () => Stored {
    const cell = this.fixed(name);
    return () => cell.value;
  }
}
