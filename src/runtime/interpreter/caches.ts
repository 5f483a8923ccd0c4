import { PatternCache } from '../expand/pattern-cache.ts';
import type { Run } from '../state/flow.ts';
import type { Subscript } from '../state/variables.ts';
import { hashOf } from '../value/hash-order.ts';
import type { Int } from '../value/int.ts';
import { ScopedCache } from '../value/text-cache.ts';

export interface Evaluated {
  readonly run: Run;
  readonly syntaxVersion: number;
}

const sightings = 8192;

/** Remembers texts by their hashes alone, so that those that never come again leave no garbage. */
export class SeenLately {
  private hashes: Int32Array | null = null;

  /** Notes the text, and says whether it had been noted before. A wrong answer costs only time. */
  note(text: string): boolean {
    const hash = hashOf(text);
    this.hashes ??= new Int32Array(sightings);
    const isKnown = this.hashes[hash & (sightings - 1)] === hash;
    this.hashes[hash & (sightings - 1)] = hash;
    return isKnown;
  }
}

/** What has been compiled from text that was met at run time. */
export class Caches {
  readonly expressions = new ScopedCache<() => Int>();
  readonly subscripts = new ScopedCache<Subscript>();
  /** These are kept by text and then by line, since a DEBUG trap runs one text at every line. */
  readonly commands = new ScopedCache<Map<number, Evaluated>>();
  readonly evaluated = new SeenLately();
  readonly patterns = new PatternCache();
}
