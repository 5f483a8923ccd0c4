import { Rule, type Rules } from './subshell-rules.ts';

/** The parameters `$0`, `$1` and so on, and `$_`. */
export class Positionals {
  zero = 'osh';
  /** The parameters are these, from index `shifted` on. The array is replaced, never changed. */
  args: readonly string[] = [];
  shifted = 0;
  /** The last word of the previous command, which `$_` gives. */
  lastArg = '';
  /** How far `getopts` is into the argument that OPTIND names. */
  optionOffset = 0;

  static readonly rules: Rules<Positionals> = {
    zero: Rule.Restored,
    args: Rule.Restored,
    shifted: Rule.Restored,
    lastArg: Rule.Position,
    optionOffset: Rule.Restored,
  };

  list(): readonly string[] {
    return this.shifted === 0 ? this.args : this.args.slice(this.shifted);
  }

  set(args: readonly string[]): void {
    this.args = args;
    this.shifted = 0;
  }
}
