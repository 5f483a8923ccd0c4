import { Rule, type Rules } from './subshell-rules.ts';

/** Which constructs enclose the running command. */
export class Nesting {
  loopDepth = 0;
  /** How many more loops a `break N` or `continue N` has to leave. */
  loopsLeft = 0;
  /** This is above zero while a failure is being tested, so that errexit does not apply. */
  conditionDepth = 0;
  /** How much of that depth only shields the shell from a start-up file or a prompt. */
  shieldDepth = 0;
  /** This is above zero inside YSH's `try`, where errexit throws. */
  tryDepth = 0;
  /** The depth of command substitutions and evals, which xtrace shows. */
  traceDepth = 0;
  /** How many variables' values are being evaluated as arithmetic, one within another. */
  arithmeticDepth = 0;
  /** How many of the redirects of standard input that are in force belong to simple commands. */
  inputsOfCalls = 0;
  /**
   * Whether this top-level command has redirected the input of a compound command. bash forgets to
   * undo that, and from then on lets jobs have the input of a call.
   */
  hasFedCompound = false;
  subshellDepth = 0;
  /** What an assignment to BASH_SUBSHELL has added to `subshellDepth`. */
  subshellOffset = 0;
  /** Whether nothing follows the running code in this process, so a program may replace it. */
  ending = false;
  /** Whether this subshell exists only to apply the redirects of a program, and start it. */
  isProgram = false;
  /** Whether the innermost subshell is a command or process substitution. */
  isSubstitution = false;

  static readonly rules: Rules<Nesting> = {
    loopDepth: Rule.Position,
    loopsLeft: Rule.Restored,
    conditionDepth: Rule.Position,
    shieldDepth: Rule.Balanced,
    tryDepth: Rule.Position,
    traceDepth: Rule.Position,
    arithmeticDepth: Rule.Balanced,
    inputsOfCalls: Rule.Restored,
    hasFedCompound: Rule.Restored,
    subshellDepth: Rule.Restored,
    subshellOffset: Rule.Restored,
    ending: Rule.Position,
    isProgram: Rule.Restored,
    isSubstitution: Rule.Restored,
  };
}
