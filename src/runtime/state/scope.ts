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

/** The global variables of the main script, or of one file loaded with `use`. */
export class Module implements Scope {
  readonly cells = new Map<string, Cell>();

  /** Special variables and the environment belong to the main module, and show through. */
  constructor(private readonly shared: (name: string) => Cell | undefined = () => undefined) {}

  fixed(name: string): Cell {
    let cell = this.cells.get(name);
    if (cell === undefined) this.cells.set(name, (cell = this.shared(name) ?? new Cell(name)));
    return cell;
  }

  reader(name: string): () => Stored {
    const cell = this.fixed(name);
    return () => cell.value;
  }
}
