// Runs the commands of a page in one of our shells, and tells their outputs apart.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ShellName } from './sessions.ts';

/** Stands for the temporary directory in outputs, so that they are the same every time. */
const shownDirectory = '/home/user';
const outputLimit = 16 << 20;
const linkedApplets = ['oils-for-unix', 'osh', 'ysh', 'json'];

export interface Transcript {
  /** One for each command that ran to its end, and one for the command that the shell ended in. */
  outputs: string[];
  /** Why the shell was stopped, if it was. */
  trouble: string | null;
}

/** A clean directory, which is also HOME, with our commands first on PATH. */
export class Sandbox {
  private readonly top = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'oils-doc-')));
  private readonly home = join(this.top, 'user');
  private readonly bin = join(this.top, 'bin');

  constructor() {
    for (const folder of [this.home, this.bin]) fs.mkdirSync(folder);
    for (const name of linkedApplets) fs.symlinkSync(process.execPath, join(this.bin, name));
  }

  remove(): void {
    fs.rmSync(this.top, { recursive: true, force: true });
  }

  async replay(shell: ShellName, commands: string[], seconds: number): Promise<Transcript> {
    const [script, separator] = [join(this.top, 'commands'), randomUUID()];
    fs.writeFileSync(script, commands.join('\0'));
    const child = spawn(process.execPath, ['--tool', 'replay', script, separator], {
      argv0: shell,
      cwd: this.home,
      env: {
        PATH: `${this.bin}:${process.env.PATH}`,
        HOME: this.home,
        LC_ALL: 'C.UTF-8',
        TZ: 'UTC',
      },
      stdio: ['ignore', 'pipe', 'ignore'],
      detached: true,
    });

    let output = '';
    let trouble: string | null = null;
    const stop = (reason: string | null): void => {
      trouble ??= reason;
      killGroup(child.pid);
    };
    const timer = setTimeout(() => {
      stop(`still running after ${seconds} seconds`);
      child.stdout.destroy();
    }, seconds * 1000);
    child.stdout.setEncoding('utf8').on('data', (text: string) => {
      if (output.length > outputLimit) stop('too much output');
      else output += text;
    });
    child.on('exit', () => stop(null)); // background jobs would hold the pipe open
    await once(child, 'close');
    clearTimeout(timer);
    return { outputs: output.replaceAll(this.home, shownDirectory).split(separator), trouble };
  }
}

function killGroup(leader: number | undefined): void {
  try {
    if (leader !== undefined) process.kill(-leader, 'SIGKILL');
  } catch {
    // The group is already empty.
  }
}
