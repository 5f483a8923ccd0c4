// Makes the archive that is published: the executable, and the licences of all that is in it.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { manifest } from './licenses.ts';
import { executablePath, licencesPath, root, run, workFolder } from './workspace.ts';

const sameEveryTime = ['--sort=name', '--mtime=@0', '--owner=0', '--group=0', '--numeric-owner'];

export async function release(): Promise<void> {
  const name = `oils-for-unix-${manifest(root).version}-linux-${process.arch}`;
  const folder = join(workFolder, name);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });

  fs.copyFileSync(executablePath, join(folder, 'oils-for-unix'));
  fs.copyFileSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));
  fs.copyFileSync(licencesPath, join(folder, 'licenses.txt'));

  const archive = join(dirname(executablePath), `${name}.tar.xz`);
  await run('tar', [...sameEveryTime, '-C', workFolder, '-cJf', archive, name]);
  fs.rmSync(folder, { recursive: true });
  const checksum = createHash('sha256').update(fs.readFileSync(archive)).digest('hex');
  fs.writeFileSync(`${archive}.sha256`, `${checksum}  ${name}.tar.xz\n`);
  console.error(`build: wrote ${archive} and its checksum`);
}
