import type { Command } from '../../lang/syntax/commands.ts';
import type { Site } from '../../lang/text/source.ts';
import { Rule, type Rules } from './subshell-rules.ts';

/** Where a command stands in its source. */
export interface CommandSite extends Site {
  readonly node: Command;
  /** Gives what BASH_COMMAND shows for a compound command, which is its first line. */
  readonly header?: () => string;
  readonly substitution: Substitution | null;
}

/** The lines of a `$(…)` count on from the line of the command that it is `within`. */
export interface Substitution {
  readonly within: Site | null;
  /** The offset of the substitution's first command. */
  readonly start: number;
}

/** What is known of the running command, for messages and special variables. */
export class CurrentCommand {
  site: Site | null = null;
  builtinName = '';
  /** The count of top-level commands, which `\#` shows in a prompt. */
  commandNumber = 0;
  /** The command that last reported an error. errexit need not quote that command again. */
  explained: Site | null = null;
  /** The simple command that is all this subshell runs, in a pipeline or in the background. */
  stage: Command | null = null;
  /** Whether `stage` is one of several in a pipeline. */
  isPiped = false;
  /** The commands that are all that their parentheses, or their coprocess, hold. */
  readonly loneCommands = new WeakSet<Command>();

  static readonly rules: Rules<CurrentCommand> = {
    site: Rule.Position,
    builtinName: Rule.Restored,
    commandNumber: Rule.Fixed,
    explained: Rule.Restored,
    stage: Rule.Restored,
    isPiped: Rule.Restored,
    loneCommands: Rule.Derived,
  };
}
