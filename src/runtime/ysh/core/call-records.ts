import type { Site } from '../../../lang/text/source.ts';
import type { Shell } from '../../interpreter/shell.ts';
import type { CallFrame } from '../../state/call-stack.ts';

const MOST_KEPT = 6;

/**
 * Makes the call stack's entries for one proc, func or block. A loop makes the same few calls again and
 * again, and so can use the same entries.
 */
export class CallRecords {
  last: CallFrame;
  private readonly recent: CallFrame[];
  private replaced = 0;

  constructor(name: string, kind: CallFrame['kind'], file: string) {
    this.last = { name, kind, file, site: null, args: [], caller: null };
    this.recent = [this.last];
  }

  of(site: Site | null, caller: CallFrame | null): CallFrame {
    const { last } = this;
    return last.site === site && last.caller === caller ? last : this.another(site, caller);
  }

  another(site: Site | null, caller: CallFrame | null): CallFrame {
    const { name, kind, file, args } = this.last;
    // Recursion makes too many different calls to keep.
    if (caller?.name === name && kind !== 'block') return { name, kind, file, site, args, caller };
    const { recent } = this;
    let at = 0;
    while (at < recent.length && (recent[at].site !== site || recent[at].caller !== caller)) at++;
    this.last =
      at < recent.length ? recent[at] : this.keep({ name, kind, file, site, args, caller });
    return this.last;
  }

  private keep(record: CallFrame): CallFrame {
    this.replaced = (this.replaced + 1) % MOST_KEPT;
    if (this.recent.length < MOST_KEPT) this.recent.push(record);
    else this.recent[this.replaced] = record;
    return record;
  }
}

/** Runs code with an entry of its own in `vm.getDebugStack()`. */
export function onStack(shell: Shell, name: string, site: Site | null, run: () => number): number {
  const { frame: caller } = shell.calls;
  shell.calls.frame = { name, kind: 'block', file: '', site, args: [], caller };
  try {
    return run();
  } finally {
    shell.calls.frame = caller;
  }
}
