import type { Coproc } from '../../lang/syntax/commands.ts';
import { fail } from '../errors.ts';
import { Fcntl } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import { Job } from '../process/jobs.ts';
import { Role, Subshell } from '../process/subshell.ts';
import type { Shell } from '../shell.ts';
import { isName } from '../state/cell.ts';
import type { Compiler } from './compiler.ts';
import { statusOfFailure } from './evaluate.ts';
import type { Run } from './flow.ts';
import { exposeDescriptor } from './substitutions.ts';
import { compileWord } from './words.ts';

function startCoprocess(shell: Shell, name: string, job: Job, body: Run): void {
  const { fds, vars } = shell;
  const [fromChild, childOutput] = fds.pipe();
  const [childInput, toChild] = fds.pipe();
  const { mark } = fds;
  try {
    fds.connect(childInput, 0);
    fds.connect(childOutput, 1);
    new Subshell(shell, Role.Background, job).start(body);
  } finally {
    fds.restore(mark);
    fds.discard(childInput);
    fds.discard(childOutput);
  }
  const ends = [fromChild, toChild].map((end) => exposeDescriptor(shell, end));
  for (const fd of ends) sys.fcntl(fd, Fcntl.SetFd, 1);
  vars.setArray(name, ends);
  vars.set(`${name}_PID`, job.last.pid);
  shell.jobs.leaveRunning(job, true);
}

export function compileCoproc(c: Compiler, node: Coproc): Run {
  const { shell } = c;
  const site = c.commandSite(node);
  const nameOf = node.name && compileWord(c, node.name).text;
  const body = c.later(node.body, true);
  return () =>
    statusOfFailure(shell, () => {
      shell.separate();
      shell.site = site;
      const name = nameOf?.() ?? 'COPROC';
      if (!isName(name)) fail(`'${name}': not a valid identifier`);
      startCoprocess(shell, name, new Job(site, true), body);
    });
}
