import type { Site } from '../../lang/text/source.ts';
import type { Shell } from '../interpreter/shell.ts';

/** Where the shell stands between two commands: what a subshell or a trap must leave as it was. */
export class Registers {
  private readonly status: number;
  private readonly stages: Shell['stages'];
  private readonly substitutionStatus: number;
  private readonly site: Site | null;
  private readonly lastArg: string;
  private readonly ending: boolean;
  private readonly depths: number[];

  constructor(private readonly shell: Shell) {
    this.status = shell.status;
    this.stages = shell.stages;
    this.substitutionStatus = shell.substitutionStatus;
    this.site = shell.site;
    this.lastArg = shell.lastArg;
    this.ending = shell.ending;
    this.depths = [shell.conditionDepth, shell.loopDepth, shell.tryDepth, shell.traceDepth];
  }

  restoreStatus(): void {
    this.shell.status = this.status;
    this.shell.stages = this.stages;
  }

  restorePlace(): void {
    const { shell, depths } = this;
    shell.substitutionStatus = this.substitutionStatus;
    shell.site = this.site;
    shell.lastArg = this.lastArg;
    shell.ending = this.ending;
    shell.conditionDepth = depths[0];
    shell.loopDepth = depths[1];
    shell.tryDepth = depths[2];
    shell.traceDepth = depths[3];
  }
}
