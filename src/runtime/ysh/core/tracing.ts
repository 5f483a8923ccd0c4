/** `xtrace_rich`: a trace that shows nesting, kinds of command, and processes. */

import { quoteBash } from '../../../lang/data/quote.ts';
import { perShell } from '../../interpreter/per-shell.ts';
import type { Shell } from '../../interpreter/shell.ts';
import { expandPs4 } from '../../interpreter/trace.ts';
import { sys } from '../../os/sys.ts';
import type { Job } from '../../process/jobs.ts';
import type { RichTracer } from '../../process/observers.ts';
import { writeAll } from '../../process/output.ts';
import { Role } from '../../process/subshell.ts';
import { setting } from '../../state/environment.ts';
import type { Run } from '../../state/flow.ts';

export const richPs4 = '${SHX_indent}${SHX_punct}${SHX_pid_str} ';

function spell(words: readonly string[]): string {
  const isPlain = (word: string): boolean => /^(?!true$|false$|null$)[\w./-]+$/.test(word);
  return words.map((word) => ` ${isPlain(word) ? word : quoteBash(word)}`).join('');
}

function roleName(role: Role, job: Job): string {
  if (role === Role.Document) return 'here doc';
  if (role === Role.Background)
    return job.background ? (job.processes.length > 1 ? 'part' : 'fork') : 'proc sub';
  return role === Role.Captured ? 'command sub' : role === Role.Stage ? 'part' : 'forkwait';
}

class Tracer implements RichTracer {
  private indent = '';
  /** Empty in the main shell. */
  private pid = '';
  private lastArguments: string[] | null = null;

  constructor(private readonly shell: Shell) {}

  line(mark: string, text: string): void {
    const { shell, indent, pid } = this;
    if (shell.observers.tracer === null) return;
    const ps4 = setting(shell, 'PS4') ?? richPs4;
    const prefix = ps4 === richPs4 ? `${indent}${mark}${pid} ` : this.expand(ps4, mark);
    writeAll(shell, shell.observers.traceFile?.fd ?? 2, `${prefix}${text}\n`);
  }

  /** Indents what `run` does, between two lines. */
  nested(label: string, args: readonly string[], run: Run): number {
    const { indent } = this;
    this.line('>', label + spell(args));
    this.indent += '  ';
    try {
      return run();
    } finally {
      this.indent = indent;
      this.line('<', label.startsWith('source') ? label + spell(args.slice(0, 1)) : label);
    }
  }

  /** A signal has no `hook`. */
  trap(hook: string | undefined, run: Run): number {
    return this.nested(hook === undefined ? 'trap' : `trap ${hook.toUpperCase()}`, [], run);
  }

  /** Whether this call of a builtin has yet to be traced. */
  isFresh(args: string[]): boolean {
    return args !== this.lastArguments;
  }

  builtin(name: string, args: string[], run: Run): number {
    this.lastArguments = args;
    const traits = this.shell.commands.builtin(name);
    if (traits?.nests === true)
      return this.nested(name, name === 'eval' || name === 'wait' ? [] : args, run);
    const fallback = name === 'break' || name === 'continue' ? 1 : this.shell.status.last;
    if (traits?.controlsFlow === true) this.line('+', `${name} ${args.at(0) ?? fallback}`);
    else this.line('.', `builtin${spell([name, ...args])}`);
    return run();
  }

  /** Called in both processes. */
  forked(pid: number, role: Role, job: Job): void {
    if (pid !== 0) return this.line('|', `${roleName(role, job)} ${pid}`);
    this.indent += '  ';
    this.pid = ` ${sys.getpid()}`;
  }

  spawned(pid: number, argv: readonly string[]): void {
    this.line('|', `command ${pid}:${spell(argv)}`);
  }

  replacing(argv: readonly string[]): void {
    this.line('.', `exec${spell(argv)}`);
  }

  ended(pid: number, status: number): void {
    this.line(';', `process ${pid}: status ${status}`);
  }

  private expand(ps4: string, mark: string): string {
    const { vars } = this.shell;
    const values = { SHX_indent: this.indent, SHX_punct: mark, SHX_pid_str: this.pid };
    for (const [name, value] of Object.entries(values)) vars.module.fixed(name).value = value;
    return expandPs4(this.shell, ps4);
  }
}

export const tracerOf = perShell((shell): RichTracer => new Tracer(shell));
