// Makes the archive that is published: the executable, and the licences of all that is in it.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { searchLibrary } from './embedded.ts';
import { toolInputsPath } from './tools.ts';
import { BuildError, executablePath, root, run, workFolder } from './workspace.ts';

/** Where Debian, Fedora and Arch keep the licences of the libraries that are linked in. */
const systemLicences = {
  'glibc-LGPL-2.1.txt': [
    '/usr/share/common-licenses/LGPL-2.1',
    '/usr/share/licenses/glibc/COPYING.LIB',
    '/usr/share/licenses/spdx/LGPL-2.1-or-later.txt',
  ],
  'glibc-notices.txt': ['/usr/share/doc/libc6/copyright', '/usr/share/licenses/glibc/LICENSES'],
  'libstdc++-and-libgcc.txt': [
    '/usr/share/doc/libstdc++6/copyright',
    '/usr/share/licenses/libgcc/COPYING.RUNTIME',
    '/usr/share/licenses/gcc-libs/RUNTIME.LIBRARY.EXCEPTION',
  ],
};

const sameEveryTime = ['--sort=name', '--mtime=@0', '--owner=0', '--group=0', '--numeric-owner'];

export async function release(): Promise<void> {
  const name = `oils-for-unix-${manifest(root).version}-linux-${process.arch}`;
  const folder = join(workFolder, name);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(join(folder, 'licenses'), { recursive: true });

  fs.copyFileSync(executablePath, join(folder, 'oils-for-unix'));
  fs.copyFileSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));
  fs.copyFileSync(join(root, 'build/third-party.md'), join(folder, 'licenses/README.md'));
  for (const [file, text] of licences()) fs.writeFileSync(join(folder, 'licenses', file), text);

  const archive = join(dirname(executablePath), `${name}.tar.xz`);
  await run('tar', [...sameEveryTime, '-C', workFolder, '-cJf', archive, name]);
  fs.rmSync(folder, { recursive: true });
  const checksum = createHash('sha256').update(fs.readFileSync(archive)).digest('hex');
  fs.writeFileSync(`${archive}.sha256`, `${checksum}  ${name}.tar.xz\n`);
  console.error(`build: wrote ${archive} and its checksum`);
}

function licences(): [file: string, text: string][] {
  const system = Object.entries(systemLicences).map(([file, places]): [string, string] => {
    const found = places.find((place) => fs.existsSync(place));
    if (!found) throw new BuildError(`cannot find ${file}; looked at ${places.join(', ')}`);
    return [file, fs.readFileSync(found, 'utf8')];
  });
  const node = licenceOf(dirname(dirname(process.execPath)));
  return [
    ...system,
    ['node.txt', node],
    ['npm-packages.txt', bundledPackages().map(licenceOf).join('\n')],
  ];
}

/** The shell itself reads YAML and TOML with these packages. */
const shellLibraries = ['yaml', 'toml-eslint-parser', 'eslint-visitor-keys']
  .map((name) => `node_modules/${name}`)
  .join('\n');

function bundledPackages(): string[] {
  const inputs = `${fs.readFileSync(toolInputsPath, 'utf8')}\n${searchLibrary}\n${shellLibraries}`;
  const folders = inputs.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/gm);
  return [...new Set(folders)].sort().map((folder) => join(root, folder));
}

function licenceOf(folder: string): string {
  const { name, version, license, main } = manifest(folder);
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const texts = files.map((file) => fs.readFileSync(join(folder, file), 'utf8'));
  if (texts.length === 0) texts.push(bannerOf(join(folder, main)));
  return [`==== ${name} ${version} (${license})`, ...texts, ''].join('\n\n');
}

/** A package with no licence file may state its copyright at the top of its code. */
function bannerOf(path: string): string {
  return /^\/\*!([^]*?)\*\//.exec(fs.readFileSync(path, 'utf8'))?.[1].trim() ?? '';
}

function manifest(folder: string): Record<'name' | 'version' | 'license' | 'main', string> {
  return JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'));
}
