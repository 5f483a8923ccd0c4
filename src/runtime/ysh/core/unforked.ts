/**
 * YSH in a subshell that has not forked. The core journals variables, and this adds the rest.
 * Only closures run there, since generated code keeps no journal.
 */

import type { Shell } from '../../interpreter/shell.ts';
import type { Subshell } from '../../process/subshell.ts';
import { Obj } from '../../value/entities.ts';
import { Dict, dictOf, type List, type Value } from '../../value/value.ts';

/** So many turns and calls cost the closures about as much as a fork, which frees the generated code. */
const MOST_RUNS = 3000;
/** To copy more items than this would cost too much, if every subshell did it. */
const MOST_COPIED = 2000;

export class Unforked {
  /** The other fields are about this one. */
  private subshell: Subshell | null = null;
  private runs = 0;
  private copied: Set<List | Dict> | null = null;

  constructor(private readonly shell: Shell) {}

  /** Each turn and each call, of builtin funcs too, comes here, so that long work ends up in a child. */
  count(): void {
    const { inPlace } = this.shell;
    if (inPlace === null) return;
    this.follow(inPlace);
    // One call of a builtin func may take long, and no other work should have to wait for it.
    if (++this.runs > MOST_RUNS || inPlace.isConcurrent) inPlace.separate();
    else inPlace.tick();
  }

  /** Call this before changing a List, Dict or Obj. */
  willChange(value: Value): void {
    const { inPlace } = this.shell;
    if (inPlace === null) return;
    const container = value instanceof Obj ? value.props : value;
    if (!Array.isArray(container) && !(container instanceof Dict)) return inPlace.separate();
    this.follow(inPlace);
    this.copied ??= new Set();
    if (this.copied.has(container)) return;
    const size = Array.isArray(container) ? container.length : container.size;
    if (size > MOST_COPIED) return inPlace.separate();
    this.copied.add(container);
    inPlace.onLeaving(restorerOf(container));
  }

  private follow(subshell: Subshell): void {
    if (subshell === this.subshell) return;
    this.subshell = subshell;
    this.runs = 0;
    this.copied = null;
  }
}

function restorerOf(container: List | Dict): () => void {
  if (container instanceof Dict) {
    const entries = dictOf(container);
    return () => container.takeFrom(entries);
  }
  const items = container.slice();
  return () => void container.splice(0, container.length, ...items);
}
