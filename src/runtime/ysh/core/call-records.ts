import type { Site } from '../../../lang/text/source.ts';
import type { CallFrame } from '../../state/call-stack.ts';

/**
 * Makes the call stack's entries for one proc, func or block. A loop makes the same call again and
 * again, and so can use the same entry.
 */
export class CallRecords {
  private last: CallFrame;

  constructor(name: string, kind: CallFrame['kind'], file: string) {
    this.last = { name, kind, file, site: null, args: [], caller: null };
  }

  of(site: Site | null, caller: CallFrame | null): CallFrame {
    const { last } = this;
    if (last.site === site && last.caller === caller) return last;
    const { name, kind, file, args } = last;
    this.last = { name, kind, file, site, args, caller };
    return this.last;
  }
}
