// Where the build reads and writes, and how it avoids doing a step twice.
import { spawn, type SpawnOptions } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';

export const root = dirname(import.meta.dirname);
export const executablePath = join(root, 'dist/oils-for-unix');
export const licencesPath = join(root, 'dist/licenses.txt');

/** Results that belong to this checkout. */
export const workFolder = join(root, '.cache');

/** Results named by their inputs, which several checkouts can share. */
const cacheFolder = resolve(process.env.OILS_BUILD_CACHE ?? workFolder);

/** A failure that its message explains in full. */
export class BuildError extends Error {}

export function digest(inputs: Iterable<string | Buffer>): string {
  const hash = createHash('sha1');
  for (const input of inputs) hash.update(`${input.length}:`).update(input);
  return hash.digest('hex').slice(0, 16);
}

/** The path of a cached file. If it is missing, `make` first writes it to the path that it is given. */
export async function cached(
  name: string,
  inputs: Iterable<string | Buffer>,
  make: (output: string) => Promise<void>,
): Promise<string> {
  const path = join(cacheFolder, `${digest(inputs)}-${name}`);
  if (existsSync(path)) return path;
  mkdirSync(cacheFolder, { recursive: true });
  const unfinished = join(cacheFolder, `unfinished-${process.pid}-${name}`);
  try {
    await make(unfinished);
    if (cacheFolder === workFolder) removeOlder(name);
    renameSync(unfinished, path);
  } finally {
    rmSync(unfinished, { force: true });
  }
  return path;
}

function removeOlder(name: string): void {
  for (const file of readdirSync(cacheFolder)) {
    if (file.replace(/^[0-9a-f]+-/, '') === name) rmSync(join(cacheFolder, file));
  }
}

/** Some steps leave their folder's path in the executable, so they work outside the checkout. */
export async function inScratchFolder<Result>(
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'oils-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Every file below a folder of the project, by its path from there. */
export function readTree(folder: string): Map<string, Buffer> {
  const top = resolve(root, folder);
  if (!existsSync(top)) return new Map();
  const paths = readdirSync(top, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return new Map(paths.sort().map((path) => [relative(top, path), readFileSync(path)]));
}

/** Runs a program, and shows what it printed only if it fails. */
export function run(program: string, args: string[], options: SpawnOptions = {}): Promise<void> {
  return new Promise((done, fail) => {
    const child = spawn(program, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (data: Buffer) => {
        output += data.toString();
      });
    }
    child.on('error', fail);
    child.on('close', (status, signal) => {
      if (status === 0) done();
      else fail(new BuildError(`${program} failed (${signal ?? status})\n${output.trimEnd()}`));
    });
  });
}
