import type { Site } from '../../lang/text/source.ts';
import { lineIn } from './line-numbers.ts';
import type { ShellState } from './shell-state.ts';
import { Rule, type Rules } from './subshell-rules.ts';

/** How deep functions may call each other, whatever FUNCNEST says. */
export const deepestCalls = 20_000;

/** One running function, proc or sourced file. */
export interface CallFrame {
  /** The function's name, or `source`. */
  readonly name: string;
  /** A `block` is YSH's `io->eval()`, which FUNCNAME and its like do not show. */
  readonly kind: 'function' | 'source' | 'proc' | 'block';
  /** The file that holds the running code. */
  readonly file: string;
  /** The command that made the call. */
  readonly site: Site | null;
  readonly args: readonly string[];
  readonly caller: CallFrame | null;
}

export class CallStack {
  /** The innermost running function, proc or sourced file. */
  frame: CallFrame | null = null;
  functionDepth = 0;
  /** The greatest depth that FUNCNEST allows. */
  functionLimit = deepestCalls;

  static readonly rules: Rules<CallStack> = {
    frame: Rule.Balanced,
    functionDepth: Rule.Balanced,
    functionLimit: Rule.Restored,
  };
}

/** A row of FUNCNAME, BASH_SOURCE and BASH_LINENO. */
export interface StackEntry {
  name: string;
  file: string;
  line: number;
}

export function listFrames(top: CallFrame | null): CallFrame[] {
  const frames: CallFrame[] = [];
  for (let frame = top; frame !== null; frame = frame.caller) frames.push(frame);
  return frames;
}

/** Gives the calls, innermost first. A script run from a file is the last entry, `main`. */
export function stackEntries(shell: ShellState): StackEntry[] {
  const { script } = shell.setup;
  const shown = listFrames(shell.calls.frame).filter(({ kind }) => kind !== 'block');
  const entries = shown.map(({ name, file, site, caller }) => ({
    name,
    file,
    line: lineIn(shell, caller, site),
  }));
  if (script !== null) entries.push({ name: 'main', file: script, line: 0 });
  return entries;
}
