/** Decides when a utility may run in the shell's process, in the place of the program that PATH leads to. */

import { Access, FileType, Open, Signal } from '../os/constants.ts';
import { door, type Doorkeeper } from '../os/door.ts';
import { type Stat, ungated } from '../os/sys.ts';
import { childEnvironment } from '../state/environment.ts';
import { compareModified, hasType, isSameFile } from '../utilities/files/status.ts';
import type { UtilityName } from '../utilities/names.ts';
import type { Regex } from '../utilities/regex.ts';
import { Attempt, type PeekedInput, type Setting } from '../utilities/stand-in.ts';
import { utilities } from '../utilities/table.ts';
import type { ShellProcess } from './shell-process.ts';
import { deliver, discardsErrors, outputKind, peekInput, takeInput } from './stand-in-streams.ts';
import type { Subshell } from './subshell.ts';

/** The kernel may refuse to start a program with more than this in its arguments or in one variable. */
const MOST_ARGUMENT_BYTES = 100_000;

/** The variables that a stand-in may ask for. */
const wanted = /^(?:LC_[A-Z]+|LANG|TZ|TZDIR|TMPDIR)=/;
/** These change what a program does, or who watches it. */
const disturbing =
  /^(?:LD_(?!LIBRARY_PATH|RUN_PATH)\w+|POSIXLY_CORRECT|_POSIX2_VERSION|GREP_OPTIONS|LOCPATH)=|^OILS_REWRITE_EXTERN=0$/;

type Origin = 'ours' | 'system' | 'other';

/** A link to busybox, and a script that wraps the program, are not the system's own copy. */
function originOf(path: string, name: string, stat: Stat): Origin {
  const real = ungated.realpath(path);
  if (typeof real === 'number' || !hasType(stat, FileType.Regular) || (stat.mode & 0o6000) !== 0)
    return 'other';
  if (ungated.access(path, Access.Execute) < 0) return 'other';
  const isOurs =
    real.endsWith('/oils-for-unix') || isSameFile(stat, ungated.stat('/proc/self/exe'));
  if (!isOurs && real !== `/usr/bin/${name}` && real !== `/bin/${name}`) return 'other';
  const fd = ungated.open(real, Open.Read | Open.CloseOnExec, 0);
  if (fd < 0) return 'other';
  const start = ungated.read(fd, 4);
  ungated.close(fd);
  return start !== '\x7fELF' ? 'other' : isOurs ? 'ours' : 'system';
}

/** While an attempt runs, a system call that would make a subshell fork makes the attempt give up. */
class AttemptKeeper implements Doorkeeper {
  readonly opened: number[] = [];

  constructor(
    private readonly attempt: Attempt,
    private readonly subshell: Subshell | null,
  ) {}

  get mustReturn(): boolean {
    return this.subshell?.mustReturn === true;
  }

  separate(): void {
    this.attempt.doubt();
  }

  beforeEffect(): void {
    if (this.subshell?.allowsEffects === false) this.attempt.doubt();
  }

  keepDirectory(): void {
    this.attempt.doubt();
  }

  onLeaving(): void {
    // A utility that changes the umask puts it back at once.
  }

  adopt(fd: number): number {
    this.opened.push(fd);
    return fd;
  }
}

/** All that this holds is a cache, so a subshell may share it. */
export class StandIns implements Setting {
  readonly regexes = new Map<string, Regex>();
  readonly variables = new Map<string, string>();
  private readonly programs = new Map<string, { stat: Stat; origin: Origin }>();
  /** The environment that `variables` and `isDisturbed` describe. */
  private environment: readonly string[] | null = null;
  private isDisturbed = false;

  constructor(private readonly shell: ShellProcess) {}

  /**
   * Gives the status, or null if the program must be started. `typed` is the command's first word.
   * With `isLast`, the process or the subshell ends with the command.
   */
  run(
    name: UtilityName,
    path: string,
    typed: string,
    args: readonly string[],
    isLast: boolean,
  ): number | null {
    const { shell } = this;
    const utility = utilities[name];
    if (
      !utility.canStandIn ||
      this.isWatched() ||
      !this.leadsToUtility(path, name) ||
      !this.acceptsEnvironment()
    )
      return null;
    if (args.reduce((bytes, arg) => bytes + arg.length + 9, 0) > MOST_ARGUMENT_BYTES) return null;
    const attempt = new Attempt(this, utility, typed);
    const outer = door.keeper;
    const keeper = new AttemptKeeper(attempt, shell.inPlace);
    door.keeper = keeper;
    try {
      if (!attempt.run(args)) return null;
    } finally {
      door.keeper = outer;
      for (const fd of keeper.opened) ungated.close(fd);
    }
    const isSilent = attempt.output === '' && attempt.errors === '';
    if (isSilent && attempt.isCommitted) return attempt.status;
    const kind = outputKind(shell, attempt);
    if (kind === 'odd' && !attempt.isCommitted && (!isSilent || attempt.filesRead.length > 0))
      return null;
    takeInput(shell, attempt.inputTaken);
    const mayMeetPipe = !isSilent && (kind !== 'plain' || attempt.errors !== '');
    return deliver(shell, attempt, mayMeetPipe && !isLast);
  }

  peekInput(): PeekedInput | null {
    return peekInput(this.shell);
  }

  discardsErrors(): boolean {
    return discardsErrors(this.shell);
  }

  /** Whether the script could notice that no child came and went. */
  private isWatched(): boolean {
    const { observers, jobs, traps, setup } = this.shell;
    const isObserved =
      observers.tracer !== null || observers.onSpawn !== null || traps.actions.has(Signal.CHLD);
    return isObserved || jobs.control !== null || setup.alwaysFork || jobs.hasTightLimits();
  }

  private leadsToUtility(path: string, name: string): boolean {
    const stat = ungated.stat(path);
    if (typeof stat === 'number') return false;
    let known = this.programs.get(path);
    if (
      known === undefined ||
      !isSameFile(known.stat, stat) ||
      compareModified(known.stat, stat) !== 0 ||
      known.stat.mode !== stat.mode
    ) {
      known = { stat, origin: originOf(path, name, stat) };
      this.programs.set(path, known);
    }
    return (
      known.origin === 'ours' || (known.origin === 'system' && this.shell.options.rewrite_extern)
    );
  }

  private acceptsEnvironment(): boolean {
    const environment = childEnvironment(this.shell);
    if (environment === this.environment) return !this.isDisturbed;
    this.environment = environment;
    this.variables.clear();
    this.isDisturbed = false;
    for (const entry of environment) {
      if (entry.length > MOST_ARGUMENT_BYTES || disturbing.test(entry)) this.isDisturbed = true;
      else if (wanted.test(entry))
        this.variables.set(entry.slice(0, entry.indexOf('=')), entry.slice(entry.indexOf('=') + 1));
    }
    return !this.isDisturbed;
  }
}
