import { Rule, type Rules } from './subshell-rules.ts';

/** The exit statuses that a script can ask about. */
export class Status {
  /** The status of the last command, which `$?` gives. */
  last = 0;
  /** PIPESTATUS holds these. A single command has a number in place of a list. */
  stages: number | readonly number[] = 0;
  /** `_pipeline_status` holds these. Commands other than pipelines leave it alone. */
  lastPipeline: readonly number[] = [];
  /** The exit status of the running command's last $(…), or 0 if it had none. */
  substitution = 0;
  /** The status that the running `[[ ]]` gives if it is false: 2 after an invalid regex, else 1. */
  whenFalse = 1;

  static readonly rules: Rules<Status> = {
    last: Rule.Position,
    stages: Rule.Position,
    lastPipeline: Rule.Restored,
    substitution: Rule.Position,
    whenFalse: Rule.Position,
  };

  /** Records the status of a command that is not a pipeline. */
  set(status: number): void {
    this.last = status;
    this.stages = status;
  }
}
