import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runApplet, tempDirectory, type Files } from './shell.ts';

/** Runs `doc build` on these files, which go in a folder called src. */
export async function buildSite(files: Files, ...flags: string[]) {
  const inFolder = Object.entries(files).map(([name, text]) => [`src/${name}`, text]);
  const cwd = tempDirectory(Object.fromEntries(inFolder));
  const outcome = await runApplet(['doc', 'build', 'src', '-o', 'out', ...flags], { cwd });
  const out = join(cwd, 'out');
  return { ...outcome, out, read: (path: string) => readFileSync(join(out, path), 'utf8') };
}
