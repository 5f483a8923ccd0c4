/** How a utility is declared and run. */

import {
  type Arguments,
  describeFlags,
  FlagReader,
  type FlagTable,
  Question,
  type Syntax,
} from './flags.ts';
import type { Host } from './host.ts';
import { Fatal, Io, usage, UsageError } from './io.ts';
import { quote } from './quoting.ts';

export interface Declaration<Table extends FlagTable> extends Syntax {
  readonly summary: string;
  /** As the help shows them. */
  readonly operands: string;
  readonly flags: Table;
  /** Further help, after the flags. */
  readonly notes?: string;
  /** The fewest and the most operands. */
  readonly arity?: readonly [least: number, most: number];
  /** The status after an error; 1 unless given. */
  readonly errorStatus?: number;
  /** The status when the output cannot be written, if that is another. */
  readonly writeErrorStatus?: number;
  /**
   * The flags with which it may stand in for the system's program. Without this list it never does.
   * Such a utility passes each change of a file through `io.changed`, and never waits.
   */
  readonly standsInWith?: readonly NoInfer<keyof Table>[];
  run(io: Io, args: Arguments<Table>): void;
}

export class Utility {
  private readonly reader: FlagReader;
  private readonly trusted: ReadonlySet<string>;

  constructor(readonly declaration: Declaration<FlagTable>) {
    this.reader = new FlagReader(declaration.flags, declaration);
    this.trusted = new Set(declaration.standsInWith);
  }

  get canStandIn(): boolean {
    return this.declaration.standsInWith !== undefined;
  }

  get writeErrorStatus(): number {
    return this.declaration.writeErrorStatus ?? this.declaration.errorStatus ?? 1;
  }

  /** Gives the exit status. */
  run(name: string, args: readonly string[], host: Host): number {
    const io = new Io(name, host, this.writeErrorStatus);
    const errorStatus = this.declaration.errorStatus ?? 1;
    try {
      this.perform(io, args);
      io.flush();
      return io.status ?? (io.failed ? errorStatus : 0);
    } catch (error) {
      host.doubt();
      return this.explain(io, error) ?? errorStatus;
    }
  }

  private perform(io: Io, args: readonly string[]): void {
    const { arity } = this.declaration;
    const parsed = this.reader.read(args, () => io.host.doubt());
    for (const { key } of parsed.given) if (!this.trusted.has(key)) io.host.doubt();
    const { operands } = parsed;
    if (arity && operands.length < arity[0]) {
      usage(
        `missing operand${operands.length > 0 ? ` after ${quote(operands[operands.length - 1])}` : ''}`,
      );
    }
    if (arity && operands.length > arity[1]) usage(`extra operand ${quote(operands[arity[1]])}`);
    this.declaration.run(io, parsed);
  }

  private explain(io: Io, error: unknown): number | undefined {
    if (error instanceof Question) {
      const text = error.message === '--help' ? this.help(io.name) : `${io.name} (oils-for-unix)\n`;
      return io.host.write(text) < 0 ? undefined : 0;
    }
    // The engine throws a RangeError for a string that is too long, and for too deep a recursion.
    if (!(error instanceof Fatal || error instanceof RangeError)) throw error;
    try {
      io.flush();
    } catch {
      // The first error is the one to report.
    }
    const hint =
      error instanceof UsageError ? `\nTry '${io.name} --help' for more information.` : '';
    io.warn(error instanceof Fatal ? error.message + hint : 'memory exhausted');
    return error instanceof Fatal ? error.status : undefined;
  }

  private help(name: string): string {
    const { summary, operands, flags, notes } = this.declaration;
    const rows = describeFlags(flags);
    const synopsis = `Usage: ${name} ${rows === '' ? '' : '[FLAG...] '}${operands}`.trimEnd();
    const parts = [`${synopsis}\n${summary}\n`, rows, notes === undefined ? '' : `${notes}\n`];
    return parts.filter((part) => part !== '').join('\n');
  }
}

export function utility<Table extends FlagTable>(declaration: Declaration<Table>): Utility {
  return new Utility(declaration as unknown as Declaration<FlagTable>);
}
