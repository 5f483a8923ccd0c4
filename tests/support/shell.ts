// Runs the built executable as a user would, in a directory of its own.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

export const projectRoot = resolve(import.meta.dirname, '../..');
export const executable = join(projectRoot, 'dist/oils-for-unix');

export type Files = Record<string, string | Buffer>;

export interface RunOptions {
  stdin?: string | Buffer;
  /** Written into the directory first. One that starts with `#!` is made executable. */
  files?: Files;
  env?: Record<string, string>;
  /** A directory from `tempDirectory`, to look at afterwards. By default a new one. */
  cwd?: string;
  /** How output is decoded; 'latin1' shows each byte. */
  encoding?: 'utf8' | 'latin1';
  timeout?: number;
}

export interface ShellOptions extends RunOptions {
  code: string;
  shell?: 'osh' | 'ysh' | 'bash' | 'sh';
  /** Become `$0`, `$1` and so on. */
  args?: string[];
}

export interface ShellCase extends ShellOptions {
  stdout: string | RegExp;
  status?: number;
  /** A pattern or a part of the text. Not checked if absent. */
  stderr?: string | RegExp;
}

export interface Outcome {
  stdout: string;
  stderr: string;
  /** Minus the signal's number if a signal ended the process. */
  status: number;
}

/** Every shortcut must behave like the long way, so each case runs under all of these. */
const modes: Record<string, Record<string, string>> = {
  default: { OILS_CHECK_SUBSHELLS: '1' },
  closures: { OILS_TIER: 'closures', OILS_FORK_SUBSHELLS: '1' },
  compiled: { OILS_TIER: 'compiled' },
};

export function shellTest(name: string, shellCase: ShellCase): void {
  test(name, async () => {
    for (const [mode, env] of Object.entries(modes)) {
      const actual = await runShell({ ...shellCase, env: { ...env, ...shellCase.env } });
      const context = `mode ${mode}, stderr ${JSON.stringify(actual.stderr)}`;
      const { stdout, stderr, status = 0 } = shellCase;
      if (typeof stdout === 'string') expect(actual.stdout, context).toBe(stdout);
      else expect(actual.stdout, context).toMatch(stdout);
      expect(actual.status, context).toBe(status);
      if (stderr === '') expect(actual.stderr, context).toBe('');
      else if (stderr !== undefined) expect(actual.stderr, context).toMatch(stderr);
    }
  });
}

/** Runs `SHELL -c CODE ARGS...` once. */
export function runShell({ code, shell = 'osh', args = [], ...rest }: ShellOptions) {
  return runApplet([shell, '-c', code, ...args], rest);
}

/** Runs `oils-for-unix ARGS...`. */
export function runApplet(args: string[], options: RunOptions = {}) {
  return runProgram(executable, args, options);
}

export async function runProgram(program: string, args: string[], options: RunOptions = {}) {
  const cwd = options.cwd ?? makeDirectory();
  try {
    writeFiles(cwd, options.files ?? {});
    return await supervise(program, args, cwd, options);
  } finally {
    if (!options.cwd) rmSync(cwd, { recursive: true, force: true });
  }
}

/** A directory that lasts until the end of the current test. */
export function tempDirectory(files: Files = {}): string {
  const directory = makeDirectory();
  // A shell that has just lost its terminal may still be saving its history there.
  onTestFinished(() => rmSync(directory, { recursive: true, force: true, maxRetries: 5 }));
  writeFiles(directory, files);
  return directory;
}

function makeDirectory(): string {
  return realpathSync(mkdtempSync(join(tmpdir(), 'oils-test-')));
}

function writeFiles(directory: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    const path = join(directory, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode: content.toString().startsWith('#!') ? 0o755 : 0o644 });
  }
}

function supervise(program: string, args: string[], cwd: string, options: RunOptions) {
  const { stdin = '', encoding = 'utf8', timeout = 20_000 } = options;
  const env = {
    PATH: process.env.PATH,
    HOME: cwd,
    LC_ALL: 'C.UTF-8',
    OILS: executable,
    ...options.env,
  };
  // In a session of its own, a script's `kill 0` cannot reach the test runner.
  const child = spawn(program, args, { cwd, env, detached: true });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding(encoding).on('data', (text: string) => (output.stdout += text));
  child.stderr.setEncoding(encoding).on('data', (text: string) => (output.stderr += text));
  child.stdin.on('error', () => undefined).end(stdin); // it need not read its input

  return new Promise<Outcome>((done, fail) => {
    const timer = setTimeout(() => {
      fail(new Error(`still running after ${timeout} ms: ${JSON.stringify(output)}`));
      if (child.pid) process.kill(-child.pid, 'SIGKILL');
    }, timeout);
    child.on('error', fail);
    child.on('close', (status, signal) => {
      clearTimeout(timer);
      done({ ...output, status: signal ? -constants.signals[signal] : Number(status) });
    });
  });
}

/** Where a program is on PATH. CI installs those that tests look for, so there it must be found. */
export function findProgram(name: string): string | undefined {
  const folders = process.env.PATH?.split(':') ?? [];
  const path = folders.map((folder) => join(folder, name)).find((each) => existsSync(each));
  if (!path && process.env.OILS_TEST_EVERYTHING) throw new Error(`${name} is not installed`);
  return path;
}
