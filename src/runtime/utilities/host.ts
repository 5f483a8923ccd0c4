/** What a utility needs from whoever runs it: a process of its own, or a shell. */

import { Errno, Open, Poll, Seek } from '../os/constants.ts';
import { type Failure, sys } from '../os/sys.ts';
import type { Regex } from './regex.ts';

export interface Source {
  /** The descriptor that is read, or -1 if the bytes are in memory. */
  readonly fd: number;
  /** Up to `limit` bytes; empty at the end. */
  read(limit: number): string | Failure;
  /** Ends the reading, and hands the last `unused` bytes back if the source can take them. */
  close(unused: number): void;
}

export interface Host {
  /** Only a stand-in's `doubt` does anything, so others can skip the checks that lead to it. */
  readonly isStandIn: boolean;
  /** The expressions that have been compiled, which a shell keeps from run to run. */
  readonly regexes: Map<string, Regex>;
  variable(name: string): string | undefined;
  /** Every variable, as `NAME=VALUE`. */
  environment(): readonly string[];
  standardInput(): Source;
  open(path: string): Source | Failure;
  /** Gives 0, or a negated errno. */
  write(text: string): number;
  writeError(text: string): void;
  /** The next step might differ from the system's program. A stand-in gives up here. */
  doubt(): void;
  /** A file has been changed, so it is too late to give up. */
  commit(): void;
}

/** A utility that meets this much at once has work enough to repay optimising. */
const MUCH = 1 << 15;

export function writeFully(fd: number, text: string): number {
  for (let offset = 0; offset < text.length;) {
    const written = sys.write(fd, text, offset);
    if (written >= 0) offset += written;
    else if (written === -Errno.EAGAIN) sys.poll([fd], Poll.Out, -1);
    else if (written !== -Errno.EINTR) return written;
  }
  return 0;
}

export class DescriptorSource implements Source {
  constructor(
    readonly fd: number,
    /** Others may read on from where the utility stops. */
    private readonly isShared: boolean,
  ) {}

  read(limit: number): string | Failure {
    for (;;) {
      const chunk = sys.read(this.fd, limit);
      if (typeof chunk === 'string' && chunk.length >= MUCH) sys.wakeOptimisers();
      if (chunk === -Errno.EAGAIN) sys.poll([this.fd], Poll.In, -1);
      else if (chunk !== -Errno.EINTR) return chunk;
    }
  }

  close(unused: number): void {
    if (!this.isShared) sys.close(this.fd);
    else if (unused > 0) sys.lseek(this.fd, -unused, Seek.Current);
  }
}

/** The host of an applet, which has the process to itself. */
export class ProcessHost implements Host {
  readonly isStandIn = false;
  readonly regexes = new Map<string, Regex>();

  constructor(private readonly variables: readonly string[]) {}

  variable(name: string): string | undefined {
    return this.variables.find((entry) => entry.startsWith(`${name}=`))?.slice(name.length + 1);
  }

  environment(): readonly string[] {
    return this.variables;
  }

  standardInput(): Source {
    return new DescriptorSource(0, true);
  }

  open(path: string): Source | Failure {
    const fd = sys.open(path, Open.Read | Open.CloseOnExec, 0);
    return fd < 0 ? fd : new DescriptorSource(fd, false);
  }

  write(text: string): number {
    if (text.length >= MUCH) sys.wakeOptimisers();
    return writeFully(1, text);
  }

  writeError(text: string): void {
    writeFully(2, text);
  }

  doubt(): void {
    // An applet has no other program to leave the work to.
  }

  commit(): void {
    // An applet never gives up.
  }
}
