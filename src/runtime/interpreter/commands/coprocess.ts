import type { Coproc } from '../../../lang/syntax/commands.ts';
import { notAnIdentifier } from '../../../lang/text/message.ts';
import { Fcntl } from '../../os/constants.ts';
import { sys } from '../../os/sys.ts';
import { Job } from '../../process/jobs.ts';
import { Role, Subshell } from '../../process/subshell.ts';
import { Attr, isName } from '../../state/cell.ts';
import type { Run } from '../../state/flow.ts';
import { contained, fail } from '../../value/errors.ts';
import type { Compiler } from '../compiler.ts';
import { statusOfFailure } from '../evaluate.ts';
import type { Shell } from '../shell.ts';
import { exposeDescriptor } from '../words/substitutions.ts';
import { compileWord } from '../words/words.ts';
import { compileWhole } from './pipelines.ts';

function startCoprocess(shell: Shell, name: string, job: Job, body: Run): void {
  const { fds, vars } = shell;
  const [fromChild, childOutput] = fds.pipe();
  const [childInput, toChild] = fds.pipe();
  new Subshell(shell, Role.Background, job).start(body, childInput, childOutput);
  // bash's two pipes take the four highest numbers that are free, of which these are the outer two.
  const ends = [exposeDescriptor(shell, fromChild), exposeDescriptor(shell, toChild, 2)];
  for (const fd of ends) sys.fcntl(fd, Fcntl.SetFd, 1);
  const earlier = shell.observers.onClose;
  const forget = (fd: number): void => {
    const index = ends.indexOf(fd);
    if (index < 0) return earlier?.(fd);
    ends[index] = -1;
    vars.setArray(name, [...ends]);
  };
  shell.observers.onClose = forget;
  // bash does this as soon as the process ends, and so may lose its last output.
  job.onRemoved = () => {
    if (shell.observers.onClose === forget) shell.observers.onClose = earlier;

    const pid = vars.find(`${name}_PID`);
    const isReadOnly = (pid.flags & Attr.ReadOnly) !== 0;
    // A later coprocess may have taken the name.
    if (!job.done || (!isReadOnly && vars.textOf(pid.value) !== `${job.last.pid}`)) return;
    const stillOpen = vars.listOf(vars.find(name).value).map(Number);
    for (const fd of ends)
      if (stillOpen.includes(fd) && sys.fcntl(fd, Fcntl.GetFd, 0) === 1 && fds.isOpen(fd))
        sys.close(fd);
    // bash removes the process id even if it is readonly, but not the descriptors.
    vars.willChange(pid);
    pid.flags &= ~Attr.ReadOnly;
    for (const cell of [vars.resolve(vars.find(name)), vars.resolve(pid)])
      if ((cell.flags & Attr.ReadOnly) === 0) vars.unset(cell);
    ends.fill(-1);
  };
  shell.jobs.leaveRunning(job, true);
  contained(() => {
    vars.setArray(name, [...ends]);
    vars.set(`${name}_PID`, job.last.pid);
  });
}

export function compileCoproc(c: Compiler, node: Coproc): Run {
  const { shell } = c;
  const site = c.commandSite(node);
  const nameOf = node.name && compileWord(c, node.name).text;
  const body = compileWhole(c, node.body);
  shell.current.loneCommands.add(node.body);
  return () =>
    statusOfFailure(shell, () => {
      shell.separate();
      shell.current.site = site;
      const name = nameOf?.() ?? 'COPROC';
      if (!isName(name)) fail(notAnIdentifier(name));
      startCoprocess(shell, name, new Job(site, true), body);
    });
}
