import { PatternCache } from '../expand/pattern-cache.ts';
import type { Run } from '../state/flow.ts';
import type { Subscript } from '../state/variables.ts';
import type { Int } from '../value/int.ts';
import { ScopedCache } from '../value/text-cache.ts';

export interface Evaluated {
  readonly run: Run;
  readonly syntaxVersion: number;
}

/** What has been compiled from text that was met at run time. */
export class Caches {
  readonly expressions = new ScopedCache<() => Int>();
  readonly subscripts = new ScopedCache<Subscript>();
  /** These are kept by text and then by line, since a DEBUG trap runs one text at every line. */
  readonly commands = new ScopedCache<Map<number, Evaluated>>();
  readonly patterns = new PatternCache();
}
