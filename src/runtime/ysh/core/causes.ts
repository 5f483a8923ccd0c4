import { asShellError } from '../../process/reports.ts';
import { ErrExit } from '../../value/errors.ts';
import { Dict } from '../../value/value.ts';
import { StructuredError } from './errors.ts';

/** Scripts catch errors in tight loops, where a WeakMap would be slow. */
const MOST_KEPT = 64;

/** Remembers what was thrown for each recent `_error`, so that `rethrow` can say where it arose. */
export class Causes {
  constructor(
    private readonly errors: Dict[] = [],
    private readonly thrown: unknown[] = [],
    private next = 0,
  ) {}

  copy(): Causes {
    return new Causes(this.errors.slice(), this.thrown.slice(), this.next);
  }

  note(error: Dict, thrown: unknown): void {
    this.errors[this.next] = error;
    this.thrown[this.next] = thrown;
    this.next = (this.next + 1) % MOST_KEPT;
  }

  /** Gives an error with the fields of one that was caught, and the place where that arose. */
  revive(caught: Dict, code: number, message: string): StructuredError {
    const fields = new Dict();
    for (const name of caught.keys())
      if (name !== 'code' && name !== 'message') fields.set(name, caught.get(name) ?? null);
    const error = new StructuredError(message, code, fields);
    const cause = this.thrown[this.errors.indexOf(caught)];
    if (cause instanceof ErrExit) error.site = cause.site;
    const first = asShellError(cause);
    if (first !== null) {
      error.site = first.site;
      error.hint = first.hint;
      error.calls = first.calls && first.calls.slice();
    }
    return error;
  }
}
