import type { FileStatus } from '../../os/sys.ts';
import type { Io } from '../io.ts';

/** A file that the walk has reached. */
export interface Found {
  readonly path: string;
  /** The operand that the walk started from. */
  readonly root: string;
  readonly depth: number;
  readonly status: FileStatus;
  isPruned: boolean;
}

export type Test = (found: Found) => boolean;

/** What the parts of an expression share, and what they tell the walk. */
export class Quest {
  follows: 'all' | 'operands' | 'none' = 'none';
  minDepth = 0;
  maxDepth = Infinity;
  childrenFirst = false;
  staysOnDevice = false;
  regexSyntax: 'emacs' | 'basic' | 'extended' = 'emacs';
  /** The expression prints or runs something, so no -print is added to it. */
  hasAction = false;
  hasQuit = false;
  /** What is left to do when the walk is over. */
  readonly finishers: (() => void)[] = [];

  constructor(readonly io: Io) {}
}

/** A word of the expression. `next` takes the argument after it. */
export type Primary = (next: () => string, quest: Quest) => Test;
