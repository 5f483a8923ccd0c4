import type { Dict } from '../../value/value.ts';

/** Scripts catch errors in tight loops, where a WeakMap would be slow. */
const MOST_KEPT = 64;

/** Remembers what was thrown for each recent `_error`, so that `rethrow` can say where it arose. */
export class Causes {
  private readonly errors: Dict[] = [];
  private readonly thrown: unknown[] = [];
  private next = 0;

  note(error: Dict, thrown: unknown): void {
    this.errors[this.next] = error;
    this.thrown[this.next] = thrown;
    this.next = (this.next + 1) % MOST_KEPT;
  }

  of(error: Dict): unknown {
    return this.thrown[this.errors.indexOf(error)];
  }
}
