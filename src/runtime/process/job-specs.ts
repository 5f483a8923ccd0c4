import { printCommand } from '../../lang/syntax/print-bash.ts';
import { fail } from '../value/errors.ts';
import type { Job } from './jobs.ts';
import type { ShellProcess } from './shell-process.ts';

export function jobText({ site }: Job): string {
  return site === null ? '' : printCommand(site.node, site.source);
}

/** The current job first, then the previous one: stopped jobs come before running ones. */
export function jobsByRecency({ jobs }: ShellProcess): Job[] {
  const isStopped = (job: Job): number => (job.done || job.running ? 0 : 1);
  return jobs.table
    .toReversed()
    .sort((a, b) => isStopped(b) - isStopped(a) || b.touched - a.touched);
}

/** The job that `%1`, `%%`, `%-`, `%name` or `%?text` means, or undefined. */
export function findJob(shell: ShellProcess, spec: string): Job | undefined {
  const text = spec.replace(/^%/, '');
  const recent = jobsByRecency(shell);
  if (text === '' || text === '%' || text === '+') return recent.at(0);
  if (text === '-') return recent.at(1) ?? recent.at(0);
  if (/^\d+$/.test(text)) return recent.find((job) => job.id === Number(text));
  const matches = recent.filter((job) =>
    text.startsWith('?') ? jobText(job).includes(text.slice(1)) : jobText(job).startsWith(text),
  );
  return matches.length > 1 ? fail(`${text}: ambiguous job spec`) : matches.at(0);
}
