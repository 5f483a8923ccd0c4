// Runs a shell on a real pseudo-terminal, and reads its screen through a terminal emulator.
import { execFileSync, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import xterm from '@xterm/headless';
import { expect, onTestFinished } from 'vitest';
import { executable, tempDirectory, type Files } from './shell.ts';

export const keys = {
  up: '\x1b[A',
  down: '\x1b[B',
  right: '\x1b[C',
  left: '\x1b[D',
  escape: '\x1b',
  backspace: '\x7f',
};
export const ctrl = (letter: string) => String.fromCharCode(letter.charCodeAt(0) & 0x1f);
export const alt = (key: string) => `\x1b${key}`;

export interface TerminalOptions {
  /** The arguments of the executable, as shell words. */
  args?: string;
  /** The start-up file. */
  rc?: string;
  /** Signals that the shell is started ignoring, as `trap` names them. */
  ignoring?: string;
  files?: Files;
  env?: Record<string, string>;
  columns?: number;
  rows?: number;
}

const patience = { timeout: Number(process.env.PATIENCE ?? 15_000), interval: 15 };

/** The prompt is `$ `. Everything is cleaned up when the test ends. */
export async function openTerminal(options: TerminalOptions = {}) {
  const { args = 'osh --rcfile .rc', rc = '', columns = 60, rows = 20 } = options;
  const home = tempDirectory({ '.rc': `PS1='$ '\n${rc}\n`, ...options.files });
  const emulator = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  const env = { PATH: process.env.PATH, HOME: home, TERM: 'xterm', LC_ALL: 'C.UTF-8' };
  // util-linux's `script` provides the pseudo-terminal.
  const ignore = options.ignoring ? `trap '' ${options.ignoring}; ` : '';
  const start = `tty >.tty; stty rows ${rows} cols ${columns}; ${ignore}exec "$OILS" ${args}`;
  const child = spawn('script', ['-qefc', start, '/dev/null'], {
    cwd: home,
    env: { ...env, SHELL: '/bin/sh', OILS: executable, INPUTRC: '.inputrc', ...options.env },
  });
  const exited = new Promise<number | null>((done) => child.on('close', done));
  let received = '';
  child.stdout.on('data', (data: Buffer) => {
    received += data.toString('latin1');
    emulator.write(data);
  });
  child.stdin.on('error', () => undefined);
  emulator.onData((reply) => child.stdin.write(reply));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });

  const buffer = () => emulator.buffer.active;
  const row = (y: number) => buffer().getLine(buffer().baseY + y);
  const read = (name: string) => readFileSync(join(home, name), 'utf8');
  const text = () =>
    Array.from({ length: emulator.rows }, (_, y) => row(y)?.translateToString().trimEnd())
      .join('\n')
      .trimEnd();
  const terminal = {
    home,
    emulator,
    exited,
    read,
    text,
    /** Every byte that the terminal has been sent. */
    received: () => received,
    cell: (y: number, x: number) => row(y)?.getCell(x),
    cursor: () => [buffer().cursorY, buffer().cursorX],
    type: (...input: string[]) => void child.stdin.write(input.join('')),
    /** Waits until the whole screen is `wanted`, or matches it. */
    async shows(wanted: string | RegExp) {
      const screen = expect.poll(text, patience);
      await (typeof wanted === 'string' ? screen.toBe(wanted) : screen.toMatch(wanted));
    },
    until: <T>(value: () => T) => expect.poll(value, patience),
    resize(width: number) {
      emulator.resize(width, rows);
      execFileSync('stty', ['-F', read('.tty').trim(), 'cols', `${width}`]);
    },
  };
  await terminal.shows(/\S/);
  return terminal;
}
