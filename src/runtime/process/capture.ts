import { Signal } from '../os/constants.ts';
import { sys } from '../os/sys.ts';
import type { Run } from '../state/flow.ts';
import { Job } from './jobs.ts';
import type { ShellProcess } from './shell-process.ts';
import { Role, Subshell } from './subshell.ts';

/** Runs `body` in a subshell, and collects what it prints. */
export function captureOutput(shell: ShellProcess, body: Run): { output: string; status: number } {
  const job = new Job(null);
  const subshell = new Subshell(shell, Role.Captured, job);
  subshell.start(body);
  subshell.drain();
  shell.jobs.waitFor(job);
  // A substitution that dies of Ctrl-C takes the shell with it.
  if (job.last.signal === Signal.INT && !shell.setup.interactive) {
    shell.separate();
    sys.kill(sys.getpid(), Signal.INT);
  }
  return { output: subshell.capture?.text ?? '', status: job.statuses()[0] };
}
