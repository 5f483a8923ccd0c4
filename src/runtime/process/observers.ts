import type { Run } from '../state/flow.ts';
import { Rule, type Rules } from '../state/subshell-rules.ts';
import type { ShellError } from '../value/errors.ts';
import type { PrivateFd } from './descriptors.ts';
import type { Job } from './jobs.ts';
import type { Role } from './subshell.ts';

/** The trace of `xtrace_rich`, which shows nesting, kinds of command, and processes. */
export interface RichTracer {
  line(mark: string, text: string): void;
  /** Indents what `run` does, between two lines. */
  nested(label: string, args: readonly string[], run: Run): number;
  /** A signal has no `hook`. */
  trap(hook: string | undefined, run: Run): number;
  /** Whether this call of a builtin has yet to be traced. */
  isFresh(args: string[]): boolean;
  builtin(name: string, args: string[], run: Run): number;
  /** Both processes call this. */
  forked(pid: number, role: Role, job: Job): void;
  spawned(pid: number, argv: readonly string[]): void;
  replacing(argv: readonly string[]): void;
  ended(pid: number, status: number): void;
}

/** The code that has asked to be told what the shell does. */
export class Observers {
  /** The main shell runs these after its EXIT trap. */
  readonly atExit: ((status: number) => void)[] = [];
  /** An interactive shell asks this before `exit` ends it. */
  mayExit: (() => boolean) | null = null;
  /** This is told of each error that is reported, and of a failure that errexit acts on. */
  onError: ((error: ShellError) => void) | null = null;
  onSpawn: ((argv: readonly string[]) => void) | null = null;
  /** This is told of each descriptor that a redirect closes, since it may be a coprocess's. */
  onClose: ((fd: number) => void) | null = null;
  /** This is told of the pipe and the process of a `$(…)` before the shell waits for the output. */
  beforeCapture: ((fd: number, pid: number) => void) | null = null;
  /** While the start-up files run, this says whether `source` should pass over a file. */
  skipsSource: ((path: string) => boolean) | null = null;
  tracer: RichTracer | null = null;
  /** While a traced program runs, this collects the processes that write its here-documents. */
  documentWriters: Job[] | null = null;
  /** This file takes the trace in place of stderr. */
  traceFile: PrivateFd | null = null;

  static readonly rules: Rules<Observers> = {
    atExit: Rule.ForksFirst,
    mayExit: Rule.Fixed,
    onError: Rule.Fixed,
    onSpawn: Rule.Fixed,
    onClose: Rule.ForksFirst,
    beforeCapture: Rule.Balanced,
    skipsSource: Rule.Balanced,
    tracer: Rule.Derived,
    documentWriters: Rule.Balanced,
    traceFile: Rule.Fixed,
  };
}
