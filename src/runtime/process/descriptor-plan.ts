import type { SpawnPlan } from '../os/sys.ts';
import type { PrivateFd } from './descriptors.ts';

/** The output of a command substitution that has no pipe yet. */
export class Capture {
  text = '';
}

/** What a descriptor leads to. A number is a descriptor of the script, and null is closed. */
export type Target = number | PrivateFd | Capture | null;

/** A redirect that has not touched the real descriptors. It owns a PrivateFd that it leads to. */
export interface Planned {
  readonly fd: number;
  target: Target;
  /** Whether the redirect lasts as long as its process, so that nothing need be saved. */
  readonly isLasting: boolean;
  /** How a program can open the file for itself, so that the shell need not hold it meanwhile. */
  origin: Origin | null;
}

export interface Origin {
  readonly path: string;
  readonly flags: number;
}

const nextFile = -2;

export function isPrivate(target: Target): target is PrivateFd {
  return typeof target === 'object' && target !== null && !(target instanceof Capture);
}

/** Gives the real descriptor, or -1 if there is none. */
export function numberOf(target: Target): number {
  if (typeof target === 'number') return target;
  return isPrivate(target) ? target.fd : -1;
}

/**
 * The redirects of unforked subshells, oldest first. The shell's own descriptors stay as they are:
 * builtins look here to find where their input and output go, and a child applies the plan.
 */
export class DescriptorPlan {
  readonly steps: Planned[] = [];

  /** A number in the result is a real descriptor. */
  resolve(fd: number): Target {
    for (let i = this.steps.length - 1; i >= 0; i--) {
      const step = this.steps[i];
      if (step.fd !== fd) continue;
      if (typeof step.target !== 'number') return step.target;
      fd = step.target;
    }
    return fd;
  }

  changes(fd: number): boolean {
    return this.steps.some((step) => step.fd === fd);
  }

  givePipe(capture: Capture, writer: PrivateFd): void {
    for (const step of this.steps) if (step.target === capture) step.target = writer;
  }

  /** Gives the plan in the form that `sys.spawn` takes. */
  forSpawn(): Pick<SpawnPlan, 'dups' | 'files' | 'fileFlags'> {
    const dups: number[] = [];
    const files: string[] = [];
    const fileFlags: number[] = [];
    for (const { fd, target, origin } of this.steps) {
      const opens = origin !== null && target === null;
      dups.push(opens ? nextFile : numberOf(target), fd);
      if (opens) files.push(origin.path);
      if (opens) fileFlags.push(origin.flags);
    }
    return { dups, files, fileFlags };
  }
}
