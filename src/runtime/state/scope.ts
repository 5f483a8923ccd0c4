import { Cell, type Stored } from './cell.ts';

/** How the compiler turns a name into a variable. */
export interface Scope {
  /** The cell that `name` always means here, or null if that is decided as the code runs. */
  fixed(name: string): Cell | null;
  /** Gives what the variable holds at that moment. */
  reader(name: string): () => Stored;
}

/** The variables of a running YSH proc, func or block, for code that reaches them by name. */
export interface LocalFrame {
  /** Code that is compiled while this is the running frame gets this scope. */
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

/** A module with fewer variables than this never forgets a name. */
const fewNames = 2048;

/** The global variables of the main script, or of one file loaded with `use`. */
export class Module implements Scope {
  readonly cells = new Map<string, Cell>();
  /** The cells that no compiled code holds, and which can therefore go once they are unset. */
  private readonly loose = new Set<Cell>();

  /** Special variables and the environment belong to the main module, and show through. */
  constructor(private readonly shared: (name: string) => Cell | undefined = () => undefined) {}

  get hasManyNames(): boolean {
    return this.cells.size >= fewNames;
  }

  /** Gives the cell for good, so the caller may keep it. */
  fixed(name: string): Cell {
    const cell = this.current(name);
    if (this.loose.size > 0) this.loose.delete(cell);
    return cell;
  }

  /** Gives the cell for use now. The name may have another cell after it has been unset. */
  current(name: string): Cell {
    const known = this.cells.get(name);
    if (known !== undefined) return known;
    const cell = this.shared(name) ?? new Cell(name);
    this.cells.set(name, cell);
    if (this.cells.size > fewNames) this.loose.add(cell);
    return cell;
  }

  /** Gives what a variable holds, without making a cell for it. */
  valueIn(name: string): Stored {
    return (this.cells.get(name) ?? this.shared(name))?.value;
  }

  /** This keeps a script that goes through endless names small. */
  forgetIfLoose(cell: Cell): void {
    if (!cell.exists && this.loose.delete(cell)) this.cells.delete(cell.name);
  }

  reader(name: string): () => Stored {
    const cell = this.fixed(name);
    return () => cell.value;
  }
}

/** Code that will run only once looks each name up as it goes, and so holds no cell. */
export function passingScope(module: Module): Scope {
  return { fixed: () => null, reader: (name) => () => module.valueIn(name) };
}
