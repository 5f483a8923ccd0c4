import type { Dialect } from '../../lang/parse/context.ts';
import { Rule, type Rules } from './subshell-rules.ts';

/** How the shell was started. */
export class Setup {
  dialect: Dialect = 'osh';
  /** Whether this process takes commands from a user. Its subshells do not. */
  interactive = false;
  /** Whether this is an interactive shell, or a subshell of one. */
  hasUser = false;
  restricted = false;
  /** Whether the effective user or group was not the real one when the shell started. */
  hasBorrowedIds = false;
  /** The file that the shell was started to run. */
  script: string | null = null;
  /** The positional parameters that the shell started with. */
  scriptArgs: readonly string[] = [];
  /** The letters of `$-` that say where commands come from. */
  inputFlags = '';
  /** The process of the main shell, which `$$` gives. */
  pid = 0;
  /** The time of the start, in seconds since the epoch. */
  startedAt = 0;
  /** The environment that the process started with. */
  firstEnvironment: readonly string[] = [];
  /** These entries of the environment cannot be variables, but children still get them. */
  readonly foreignEnvironment: string[] = [];
  /** How many times code runs before it is turned into JavaScript. */
  hotAfter = 600;
  alwaysFork = false;
  /** Whether the whole state is compared around each subshell, to find what leaks out. */
  checksSubshells = false;

  static readonly rules: Rules<Setup> = {
    dialect: Rule.Fixed,
    interactive: Rule.Restored,
    hasUser: Rule.Fixed,
    restricted: Rule.ForksFirst,
    hasBorrowedIds: Rule.ForksFirst,
    script: Rule.Fixed,
    scriptArgs: Rule.Fixed,
    inputFlags: Rule.Fixed,
    pid: Rule.Fixed,
    startedAt: Rule.Fixed,
    firstEnvironment: Rule.Fixed,
    foreignEnvironment: Rule.Fixed,
    hotAfter: Rule.Fixed,
    alwaysFork: Rule.Fixed,
    checksSubshells: Rule.Fixed,
  };
}
